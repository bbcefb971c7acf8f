"""Names in scripts that Matplotlib's own font lacks. The fonts are made here."""

import io
import warnings

import matplotlib
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text

import jsscore
from jsscore.writers.pictures import fonts

from .pictures import gantt


def font(family, chars):
    """Each of its glyphs is a filled square."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in ((0, 900), (900, 900), (900, 0)):
        pen.lineTo(corner)
    pen.closePath()
    builder = FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "square"])
    builder.setupCharacterMap(dict.fromkeys(map(ord, chars), "square"))
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "square": pen.glyph()})
    builder.setupHorizontalMetrics(dict.fromkeys([".notdef", "square"], (1000, 0)))
    builder.setupHorizontalHeader(ascent=900, descent=-100)
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    return builder.font


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The system's only folder of fonts. Matplotlib's cache knows just those that it comes with."""
    manager, own = font_manager.fontManager, matplotlib.get_data_path()
    monkeypatch.setattr(manager, "ttflist", [e for e in manager.ttflist if e.fname.startswith(own)])
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: list(map(str, tmp_path.iterdir())))
    return tmp_path


@pytest.fixture(scope="module")
def result():
    names = {"name": "车间", "job_names": ["轴"], "machine_names": ["车床 é"]}
    return jsscore.solve(jsscore.Instance([[(0, 1)]], **names), seed=1)


def front(result, **options):
    return jsscore.plots.front(result, ax=Figure().add_subplot(), **options)


def drawn(ax):
    """Its pixels. Matplotlib warns of any glyph that it lacks."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        ax.figure.savefig(buffer := io.BytesIO(), format="rgba", dpi=100)
    return np.frombuffer(buffer.getvalue(), np.uint8).reshape(480, 640, 4)[::-1]


@pytest.mark.filterwarnings("error")
def test_new_fonts_and_collections_share_the_characters_between_them(installed, result):
    font("Lathes", "车床").save(installed / "lathes.ttf")
    collection = TTCollection()
    collection.fonts = [font("Shafts", "轴间"), font("Shafts Too", "轴间")]
    collection.save(installed / "shafts.ttc")
    (installed / "damaged.ttf").write_text("not a font")
    settings = dict(matplotlib.rcParams.copy().find_all("font"))
    for ax in (gantt(result.front[0]), front(result, labels=["轴"])):
        pixels = drawn(ax)
        [title] = [text for text in ax.findobj(Text) if text.get_text() == "车间"]
        left, bottom, right, top = title.get_window_extent().extents.astype(int)
        assert (pixels[bottom:top, left:right, 0] < 50).mean() > 0.55  # two filled squares
    assert dict(matplotlib.rcParams.find_all("font")) == settings


def test_without_a_font_there_is_one_warning_with_the_characters_and_the_cure(installed, result):
    font("Only Lathes", "车床").save(installed / "lathes.ttf")
    with pytest.warns(UserWarning, match="fonts-noto-cjk") as caught:
        ax = gantt(result.front[0])
    [warning] = caught
    assert "has 轴 (U+8F74), 间 (U+95F4), so" in str(warning.message)
    assert (ax.get_title("left"), ax.get_yticklabels()[0].get_text()) == ("车□", "车床 é")
    drawn(ax)


def test_a_font_that_is_installed_after_the_warning_is_used(installed, result):
    with pytest.warns(UserWarning, match="车"):
        front(result)
    font("Workshops", "车间").save(installed / "workshops.ttf")
    assert front(result).get_title("left") == "车间"


def test_names_that_the_usual_font_has_need_no_search(monkeypatch):
    monkeypatch.delattr(font_manager, "findSystemFonts")
    assert fonts.Lettering(["Fräse", "Токарный"]).families == matplotlib.rcParams["font.family"]
