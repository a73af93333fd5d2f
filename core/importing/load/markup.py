"""What a workbook's XML says beyond its values: hidden rows, errors and number formats.

Calamine reads the values, and shows none of this. It also fills a whole grid in memory, so the
extent of each sheet is checked here first.
"""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from core.importing.load.colours import style_colours
from core.importing.load.sheet import MOST_CELLS, NO_RESULT, check_cells

# Row and column, both from 0.
At = tuple[int, int]
MOST_STRAYS = 5
_PERCENT_FORMATS = {"9": "0%", "10": "0.00%"}
_HIDDEN = rb"""<(?:\w+:)?(row|col)\b([^<>]*\shidden=["'](?:1|true)["'][^<>]*)"""
_FILLED = re.compile(rb'<(?:\w+:)?c\s[^<>]*?\br=["\']([A-Z]+)(\d+)["\'][^<>]*(?<!/)><(?!/)')
_NAMED = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"')
_SPECIAL = re.compile(rb"<((?:\w+:)?)c\s([^<>]*)(?<!/)>(.*?)</\1c>", re.DOTALL)


@dataclass
class Markup:
    """`texts` replace a cell's value; `formats` are those that change what a number means."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    texts: dict[At, str] = field(default_factory=dict)
    formats: dict[At, str] = field(default_factory=dict)
    colours: dict[At, str] = field(default_factory=dict)
    strays: list[str] = field(default_factory=list)
    merged: list[tuple[At, At]] = field(default_factory=list)


def excel_markup(archive: ZipFile) -> dict[str, Markup]:
    """By its sheet's path. Namespaces are ignored, so that Strict Open XML reads alike."""
    targets = {
        link.get("Id"): link.get("Target", "")
        for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    formats, colours, found = _telling_formats(archive), style_colours(archive), {}
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", targets[link]))[1:]
        found[path] = _of_sheet(sheet.get("name", ""), archive.read(path), formats, colours)
    return found


def _elements(archive: ZipFile, path: str, tag: str) -> Iterator[ElementTree.Element]:
    if path in archive.namelist():
        yield from ElementTree.fromstring(archive.read(path)).iterfind(f".//{{*}}{tag}")


def _telling_formats(archive: ZipFile) -> dict[bytes, str]:
    """By style number: a percentage, or the zeros that make 7 into 007."""
    codes = _PERCENT_FORMATS | {
        one.get("numFmtId", ""): one.get("formatCode", "")
        for one in _elements(archive, "xl/styles.xml", "numFmt")
    }
    styles = _elements(archive, "xl/styles.xml", "cellXfs/{*}xf")
    return {
        str(number).encode(): code
        for number, style in enumerate(styles)
        if re.fullmatch(r"00+|[0#.]+%", code := codes.get(style.get("numFmtId", ""), ""))
    }


def _attribute(attributes: bytes, name: bytes) -> bytes:
    found = re.search(rb"(?<![\w-])" + name + rb"=[\"']([^\"']*)", attributes)
    return found[1] if found else b""


def _column(letters: bytes) -> int:
    return sum(26**power * (letter - 64) for power, letter in enumerate(reversed(letters))) - 1


def _strays_among(title: str, filled: list[tuple[bytes, bytes]]) -> list[str]:
    """The few cells furthest out, if the sheet is too vast with them and not without."""

    def span(cells: list[tuple[bytes, bytes]]) -> int:
        width = 1 + max(map(_column, {letters for letters, _ in cells}))
        return width * max(map(int, {row for _, row in cells}))

    if span(filled) <= MOST_CELLS:
        return []
    ranked = sorted(filled, key=lambda at: -(1 + _column(at[0])) * int(at[1]))
    names = [b"".join(at).decode() for at in ranked[:MOST_STRAYS]]
    for count in range(1, min(MOST_STRAYS + 1, len(ranked))):
        if span(ranked[count:]) <= MOST_CELLS / 100:
            return names[:count]
    check_cells(span(filled), f"{title}!{names[0]}")
    return []


def without_cells(xml: bytes, names: list[str]) -> bytes:
    for name in names:
        cell = rb"""<((?:\w+:)?)c\s[^<>]*?\br=["']%s["'].*?</\1c>""" % name.encode()
        xml = re.sub(cell, b"", xml, count=1, flags=re.DOTALL)
    return xml


def _of_sheet(
    title: str, xml: bytes, formats: dict[bytes, str], colours: dict[bytes, str]
) -> Markup:
    # A sheet may be formatted down to its last row, far beyond the last cell that holds anything.
    xml = xml[: max(xml.rfind(b"</c>"), xml.rfind(b":c>")) + 4]
    markup, filled = Markup(), _FILLED.findall(xml)
    if filled:
        markup.strays = _strays_among(title, filled)
        xml = without_cells(xml, markup.strays)
    # Few cells have a colour, and looking for their styles is quicker than looking at each cell.
    for style in re.finditer(rb' s="(%s)"' % b"|".join(colours), xml) if colours else ():
        if cell := _NAMED.match(xml, xml.rfind(b"<", 0, style.start())):
            markup.colours[int(cell[2]) - 1, _column(cell[1])] = colours[style[1]]
    if b"hidden=" in xml:
        for tag, attributes in re.findall(_HIDDEN, xml):
            if tag == b"row":
                markup.hidden_rows.add(int(_attribute(attributes, b"r") or 0))
            else:
                first, last = (int(_attribute(attributes, end)) for end in (b"min", b"max"))
                markup.hidden_columns.update(range(first - 1, min(last, first + 1000)))
    if not formats and not re.search(rb"""<(?:\w+:)?f[ >/]|\st=["']e["']""", xml):
        return markup
    for _, attributes, body in _SPECIAL.findall(xml):
        if not (name := re.fullmatch(rb"([A-Z]+)(\d+)", _attribute(attributes, b"r"))):
            continue
        at, kind = (int(name[2]) - 1, _column(name[1])), _attribute(attributes, b"t")
        value = re.search(rb"<(?:\w+:)?v>([^<]+)", body)
        if kind == b"e":
            markup.texts[at] = value[1].decode() if value else "#N/A"
        elif not value and kind != b"str" and re.search(rb"<(?:\w+:)?f[ >/]", body):
            markup.texts[at] = NO_RESULT
        elif code := formats.get(_attribute(attributes, b"s")):
            markup.formats[at] = code
    return markup


def opendocument_markup(xml: bytes) -> list[Markup]:
    """In the order of the sheets. Rows and cells repeat by a count, so a tiny file can be vast."""
    found: list[Markup] = []
    row = rows = column = columns = widest = 0
    tags = rb"<table:(table|table-row|table-column|(?:covered-)?table-cell)(\s[^<>]*)?>"
    for tag, attributes in re.findall(tags, xml):
        count = int(_attribute(attributes, rb"number-\w+-repeated") or 1)
        hidden = _attribute(attributes, b"visibility") in (b"collapse", b"filter")
        if tag == b"table":
            found.append(Markup())
            rows = columns = widest = 0
        elif tag == b"table-column":
            if hidden:
                found[-1].hidden_columns.update(range(columns, columns + min(count, 1000)))
            columns += count
        elif tag == b"table-row":
            row, rows, column = rows, rows + count, 0
            if hidden:
                found[-1].hidden_rows.update(range(row + 1, row + 1 + min(count, 1000)))
        else:
            at, column = (row, column), column + count
            if re.search(rb"office:|table:formula", attributes):
                widest = max(widest, column)
                check_cells(rows * widest)
                _of_cell(found[-1], at, attributes)
    return found


def _of_cell(markup: Markup, at: At, attributes: bytes) -> None:
    if (span := int(_attribute(attributes, b"number-rows-spanned") or 1)) > 1:
        markup.merged.append((at, (at[0] + span - 1, at[1])))
    if b'value-type="error"' in attributes:
        markup.texts[at] = "#N/A"
    elif b"table:formula" in attributes and b"office:" not in attributes:
        markup.texts[at] = NO_RESULT
    elif b'value-type="percentage"' in attributes:
        markup.formats[at] = "0%"
