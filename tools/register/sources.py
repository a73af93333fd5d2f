"""Reading the sources' files."""

import csv
import json
from pathlib import Path
from typing import Any

Row = dict[str, Any]


def csv_rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def geojson_rows(path: Path) -> list[Row]:
    """Each point's properties, with its `lat` and `lon`."""
    rows = []
    for feature in json.loads(path.read_text("utf-8"))["features"]:
        lon, lat = feature["geometry"]["coordinates"]
        rows.append(feature["properties"] | {"lat": lat, "lon": lon})
    return rows


def position_of(row: Row) -> tuple[float, float]:
    """To four decimals, which is about ten metres."""
    return round(float(row["lat"]), 4), round(float(row["lon"]), 4)
