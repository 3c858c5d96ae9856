"""CFD-Post's CSV, in which sections such as [Name] and [Data] repeat for each line or plane."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from tpdf._input.layout import Layout, Line, delimited_layouts

_SECTION = re.compile(r'"?\[([A-Za-z][A-Za-z ]*)\]"?[\s,;]*')


def is_format_of(text: str) -> bool:
    return bool(re.search(r'(?m)^"?\[Data\]"?[ \t,;]*$', text))


def layouts(path: Path, lines: list[Line], known: Collection[str]) -> list[Layout]:
    """The other sections, such as [Faces], join the points and hold no values."""
    sections: list[tuple[str, list[Line]]] = [("Name", [])]
    for number, line in lines:
        if heading := _SECTION.fullmatch(line):
            sections.append((heading[1], []))
        else:
            sections[-1][1].append((number, line))
    found: list[Layout] = []
    titles: list[Line] = []
    for name, content in sections:
        if name == "Name":
            titles += [(number, line) for number, line in content if line.strip(" \t,;")]
        elif name == "Data":
            found += [replace(it, notes=titles + it.notes) for it in delimited_layouts(path, content, known)]
            titles = []
    return found
