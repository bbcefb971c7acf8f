"""Reading a page of report.html as a user sees it."""

import io

from PIL import Image

DESKTOP = {"viewport": {"width": 1200, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 800}, "is_mobile": True, "has_touch": True}


def texts(page, selector):
    return [text.replace("\xa0", " ") for text in page.locator(selector).all_text_contents()]


def column(page, heading, table="#orders"):
    place = texts(page, f"{table} th").index(heading) + 1
    return texts(page, f"{table} td:nth-child({place})")


def place_in_chart(page, row, time):
    """On the canvas, as read from the row labels and from a time axis of plain numbers."""
    canvas = page.locator("#gantt").bounding_box()
    label = page.locator("#row-labels").get_by_title(row, exact=True).bounding_box()
    (first, left), *_, (last, right) = (
        (float(mark.text_content()), mark.bounding_box()["x"])
        for mark in page.locator("#ticks span").all()
    )
    x = left + (right - left) * (time - first) / (last - first)
    return {"x": x - canvas["x"], "y": label["y"] + label["height"] / 2 - canvas["y"]}


def colours_around(page, place, reach=0):
    picture = Image.open(io.BytesIO(page.locator("#gantt").screenshot())).convert("RGB")
    x, y, near = round(place["x"]), round(place["y"]), range(-reach, reach + 1)
    return {picture.getpixel((x + across, y + down)) for across in near for down in near}
