"""A workbook for one's own region, with a small example to type over."""

from collections.abc import Sequence
from typing import Any

from core.formats.spreadsheets import xlsx_bytes
from core.importing.tables.fields import SHEET_TITLES, Kind, field_named
from core.text import joined, msg
from core.text.catalogue import ENGLISH, said

# Positions are left empty: one that stayed behind a retyped town would overrule that town.
_BASES = (
    ("Enschede", None, None, 3, 4),
    ("Hengelo", None, None, 2, 4),
    ("Almelo", None, None, 2, 4),
    ("Oldenzaal", None, None, 1, 2),
    ("Goor", None, None, 0, 2),
    ("Nijverdal", None, None, 0, 2),
)
_DEMAND = (
    ("Enschede", None, None, 160_000),
    ("Hengelo", None, None, 80_000),
    ("Almelo", None, None, 73_000),
    ("Oldenzaal", None, None, 32_000),
    ("Rijssen", None, None, 28_000),
    ("Nijverdal", None, None, 25_000),
    ("Borne", None, None, 23_000),
    ("Goor", None, None, 12_000),
    ("Delden", None, None, 7000),
)
_TRAVEL = (("Goor", "Delden", 9), ("Nijverdal", "Rijssen", 10))


def _header(kind: Kind, *names: str) -> list[str]:
    fields = (field_named(kind, name) for name in names)
    return [joined((f.label, "(min)")) if f.form == "duration" else f.label for f in fields]


def template_bytes(language: str = ENGLISH) -> bytes:
    """The workbook, with the titles of its sheets and columns in this language."""
    sheets: dict[str, Sequence[Sequence[Any]]] = {
        SHEET_TITLES["bases"]: [
            _header("bases", "town", "lat", "lon", "vehicles", "max_vehicles"),
            *_BASES,
        ],
        msg("Demand", context="sheet"): [
            _header("demand", "town", "lat", "lon", "population"),
            *_DEMAND,
        ],
        SHEET_TITLES["travel"]: [_header("travel", "from", "to", "ambulance_min"), *_TRAVEL],
    }
    return xlsx_bytes(
        {
            said(name, language): [[said(title, language) for title in header], *rows]
            for name, (header, *rows) in sheets.items()
        }
    )
