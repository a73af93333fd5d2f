"""JSON as a table: GeoJSON, a FüSim Digital export, a plan, or a plain list of rows."""

import json
from statistics import fmean
from typing import Any

from core.importing.load.fuesim import fuesim_tables
from core.importing.load.sheet import Cell, Sheet, check_cells
from core.model import InputError
from core.text import msg

Row = dict[str, Any]


def json_sheets(data: Any) -> list[Sheet]:
    try:
        if isinstance(data, list):
            return [_sheet("", data)]
        if data.get("type") in ("FeatureCollection", "Feature"):
            return [_sheet("", [_feature(feature) for feature in data.get("features", [data])])]
        if "currentState" in data:
            sheets = [_sheet(*table) for table in fuesim_tables(data["currentState"]).items()]
            sheets[0].notes.append(
                msg(
                    "From FüSim Digital: triage is what its users see, true triage the real status."
                )
            )
            return sheets
        if "trips" in data:
            return [_sheet("plan", data["trips"])]
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError):
        raise InputError(msg("this JSON does not have the layout of its kind of file")) from None
    raise InputError(msg("this JSON is not GeoJSON, a FüSim export, a plan or a list of rows"))


def _sheet(name: str, rows: list[Row]) -> Sheet:
    header = list(dict.fromkeys(key for row in rows for key in row.keys()))  # noqa: SIM118
    check_cells(len(header) * len(rows))
    return Sheet(
        name, [[*header], *([_cell(row.get(key)) for key in header] for row in rows)], first_row=0
    )


def _cell(value: Any) -> Cell:
    if isinstance(value, list | dict):
        return json.dumps(value) if value else None
    cell: Cell = value
    return cell


def _feature(feature: Row) -> Row:
    row = {"id": feature.get("id"), **(feature.get("properties") or {})}
    if points := _points(feature.get("geometry") or {}):
        corners = list(dict.fromkeys(points))
        lon, lat = (fmean(axis) for axis in zip(*corners, strict=True))
        row = {"lat": lat, "lon": lon} | {k: v for k, v in row.items() if k not in ("lat", "lon")}
    return {key: value for key, value in row.items() if value is not None}


def _points(shape: Any) -> list[tuple[float, float]]:
    """An outline counts as the middle of its corners."""
    if isinstance(shape, dict):
        return _points(shape.get("coordinates") or shape.get("geometries") or [])
    if shape and not isinstance(shape[0], list | dict):
        return [(float(shape[0]), float(shape[1]))]
    return [point for part in shape for point in _points(part)]
