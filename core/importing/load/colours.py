"""The colours of an Excel sheet's cells: the fill, or else that of the letters."""

import re
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

# Excel's old palette, as far as it is not black, white or grey.
_INDEXED = {
    2: "FF0000", 3: "00FF00", 4: "0000FF", 5: "FFFF00", 10: "FF0000", 11: "00FF00", 12: "0000FF",
    13: "FFFF00", 16: "800000", 17: "008000", 42: "CCFFCC", 43: "FFFF99", 50: "99CC00",
    51: "FFCC00", 52: "FF9900", 53: "FF6600", 57: "339966",
}  # fmt: skip
_FIRST_ACCENT = 4
_THEME = "xl/theme/theme1.xml"
NO_COLOUR, BLACK = "FFFFFF", "000000"


def style_colours(archive: ZipFile) -> dict[bytes, str]:
    """By style number, as RRGGBB. Plain black on white has none."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles, accents = fromstring(archive.read("xl/styles.xml")), _accents(archive)
    fills = {
        str(number): _rgb(fill.find("{*}patternFill[@patternType='solid']/{*}fgColor"), accents)
        for number, fill in enumerate(styles.iterfind("{*}fills/{*}fill"))
    }
    fonts = {
        str(number): _rgb(font.find("{*}color"), accents)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
    }
    found = {}
    for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        colour = shown(fills.get(style.get("fillId", "")), fonts.get(style.get("fontId", "")))
        if colour:
            found[str(number).encode()] = colour
    return found


def shown(fill: str | None, font: str | None) -> str | None:
    """The one of the two that a reader would call the cell's colour."""
    if fill and fill != NO_COLOUR:
        return fill
    return font if font not in (NO_COLOUR, BLACK) else None


def _accents(archive: ZipFile) -> dict[int, str]:
    theme = archive.read(_THEME).decode(errors="replace") if _THEME in archive.namelist() else ""
    found = re.findall(r'accent([1-6])>\s*<\w+:srgbClr val="([0-9A-Fa-f]{6})"', theme)
    return {_FIRST_ACCENT + int(number) - 1: rgb.upper() for number, rgb in found}


def _rgb(colour: Element | None, accents: dict[int, str]) -> str | None:
    if colour is None:
        return None
    if re.fullmatch(r"[0-9A-Fa-f]{6,8}", colour.get("rgb", "")):
        return colour.get("rgb", "")[-6:].upper()
    for name, palette in (("theme", accents), ("indexed", _INDEXED)):
        if colour.get(name, "").isdecimal():
            return palette.get(int(colour.get(name, "")))
    return None
