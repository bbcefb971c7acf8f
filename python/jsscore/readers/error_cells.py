"""Turns a workbook's error cells, and formulas saved without a value, into text.

The library would return them as empty, and an empty release date or weight means its default.
"""

import io
import re
import zipfile

from jsscore.readers.cells import NO_VALUE

_REWRITES = (
    (re.compile(rb' t="e"'), b' t="str"'),
    (
        re.compile(
            rb'<c (r="\w+")(?: s="\d+")?(?: t="n")?><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
        ),
        rb'<c \1 t="str"><v>' + NO_VALUE.encode() + b"</v></c>",
    ),
    (re.compile(rb' office:string-value=""(?= calcext:value-type="error")'), b""),
)


def with_errors_as_text(archive: zipfile.ZipFile) -> io.BytesIO:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            content = archive.read(name)
            for pattern, replacement in _REWRITES if name.endswith(".xml") else ():
                content = pattern.sub(replacement, content)
            copy.writestr(name, content)
    buffer.seek(0)
    return buffer
