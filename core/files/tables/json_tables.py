"""JSON as a table: GeoJSON, a FüSim Digital export, a plan, or a plain list of rows."""

import json
import math
from collections import Counter
from statistics import fmean
from typing import Any

from core.files.tables.sheet import Cell, Sheet, check_cells
from core.model import InputError

Row = dict[str, Any]
_MERCATOR_RADIUS_M = 6_378_137
_FUESIM_TAGS = {"white": "unknown", "blue": "T4"}


def json_sheet(data: Any) -> Sheet:
    name, notes = "", []
    try:
        if isinstance(data, list):
            rows = data
        elif data.get("type") in ("FeatureCollection", "Feature"):
            rows = [_feature(feature) for feature in data.get("features", [data])]
        elif "currentState" in data:
            name, rows = "patients", _fuesim(data["currentState"])
            notes = ["From FüSim Digital: triage is the tag given, true triage the real status."]
        elif "trips" in data:
            name, rows = "plan", data["trips"]
        else:
            raise InputError("this JSON is not GeoJSON, a FüSim export, a plan or a list of rows")
        header = list(dict.fromkeys(key for row in rows for key in row.keys()))  # noqa: SIM118
        check_cells(len(header) * len(rows))
        cells = [[_cell(row.get(key)) for key in header] for row in rows]
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError):
        raise InputError("this JSON does not have the layout of its kind of file") from None
    return Sheet(name, [header, *cells], notes, first_row=0)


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


def _fuesim(state: Row) -> list[Row]:
    """Each simulated region is a station; patients outside any share one."""
    regions = state.get("simulatedRegions") or {}
    repeats = Counter(region.get("name") for region in regions.values())
    names = {
        key: region["name"] + (f" {number}" if repeats[region["name"]] > 1 else "")
        for number, (key, region) in enumerate(regions.items(), 1)
    }
    rows = []
    for patient in state["patients"].values():
        region = patient["position"].get("simulatedRegionId")
        row = {
            "id": patient.get("identifier") or None,
            "station": names.get(region, "Scene"),
            "triage": _FUESIM_TAGS.get(patient["pretriageStatus"], patient["pretriageStatus"]),
            "true_triage": _FUESIM_TAGS.get(patient["realStatus"], patient["realStatus"]),
            "age": patient.get("biometricInformation", {}).get("age"),
            "walking": patient.get("pretriageInformation", {}).get("isWalkable"),
            "notes": patient.get("remarks"),
        }
        if at := regions.get(region, patient)["position"].get("coordinates"):
            row["lat"] = math.degrees(math.atan(math.sinh(at["y"] / _MERCATOR_RADIUS_M)))
            row["lon"] = math.degrees(at["x"] / _MERCATOR_RADIUS_M)
        rows.append(row)
    return rows
