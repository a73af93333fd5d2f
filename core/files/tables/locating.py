"""A position for each row: from two columns, one column or a town's name, and checked."""

from collections import Counter
from statistics import median

from core.files.tables.reading import Choices, Reading, Row
from core.model import InputError
from core.model.errors import quoted
from core.travel.positions import parse_position
from core.travel.times import distance_km
from core.travel.towns import NEARBY_KM, Position, has_town_near, towns_named

FAR_KM = 1500


def locate(reading: Reading, rows: list[tuple[int, Row]], choices: Choices) -> None:
    """Afterwards a row has both `lat` and `lon`, or neither."""
    for number, row in rows:
        _from_coordinates(reading, number, row, choices)
    known = [(row["lat"], row["lon"]) for _, row in rows if "lat" in row]
    middle = (median(p[0] for p in known), median(p[1] for p in known)) if known else None
    if choices.axes == "check":
        _check_axes(reading, rows, choices.near or middle, choices)
    _from_towns(reading, [(n, row) for n, row in rows if "lat" not in row], choices.near or middle)


def _from_coordinates(reading: Reading, number: int, row: Row, choices: Choices) -> None:
    lat, lon, text = row.pop("lat", None), row.pop("lon", None), row.pop("position", None)
    name = "lat"
    if text and lat is None:
        try:
            name, found = "position", parse_position(text)
        except InputError as error:
            return reading.refuse(f"{error}; are these metres, or swapped?", number, "position")
        if found is None:
            row.setdefault("town", text)
        lat, lon = found or (None, None)
    if lat is None or lon is None or (lat == lon == 0 and not choices.verbatim):
        return None
    if choices.axes == "swap":
        lat, lon = lon, lat
    if max(abs(lat), abs(lon)) > 360:
        cause = "looks like metres on a national grid, or has lost its decimal mark; give degrees"
        reading.refuse(f"{lat:.10g}, {lon:.10g} {cause}, such as 52.24, 6.58", number, name)
    elif abs(lat) > 90 or abs(lon) > 180:
        cause = "is not on the globe; latitude and longitude are probably swapped"
        reading.refuse(f"{lat:.10g}, {lon:.10g} {cause}", number, name)
    else:
        row["lat"], row["lon"] = lat, lon
    return None


def _check_axes(
    reading: Reading, rows: list[tuple[int, Row]], near: Position | None, choices: Choices
) -> None:
    for number, row in rows:
        if "lat" not in row or abs(row["lon"]) > 90:
            continue
        given, turned = (row["lat"], row["lon"]), (row["lon"], row["lat"])
        nowhere = not has_town_near(given, 1) and has_town_near(turned, 0)
        astray = near is not None and abs(given[0] - near[0]) + abs(given[1] - near[1]) > 10
        if near is not None and astray:
            astray = bool(distance_km(*near, *given) > FAR_KM > 5 * distance_km(*near, *turned))
        if nowhere or astray:
            cause = f"lies far from {'the other places' if astray else 'any town'}"
            cause += "; latitude and longitude are probably swapped"
            if choices.verbatim:
                reading.remark(f"The position {cause}", number, row.get("name"))
            else:
                column = "lat" if reading.has("lat") else "position"
                reading.refuse(f"{given[0]:g}, {given[1]:g} {cause}", number, column)


def _from_towns(reading: Reading, rows: list[tuple[int, Row]], near: Position | None) -> None:
    """Without other positions to go by, the country that has most of the names settles doubts."""
    names = {row["town"] for _, row in rows if "town" in row}
    found = {name: towns_named(name, near) for name in names}
    countries = Counter(c for towns in found.values() for c in {town.country for town in towns})
    for number, row in rows:
        if not (towns := found.get(row.get("town"))):
            continue
        if near is None:
            towns = sorted(towns, key=lambda town: -countries[town.country])
        town, label = towns[0], row.get("name") or row["town"]
        row["lat"], row["lon"] = town.lat, town.lon
        reading.remark("Placed at the middle of its town", number, label)
        rivals = [t for t in towns[1:] if countries[t.country] >= countries[town.country]]
        if near is not None:
            rivals = [t for t in towns[1:] if distance_km(*near, t.lat, t.lon) <= NEARBY_KM]
        if rivals:
            where = f"{town} at {town.lat:.2f}, {town.lon:.2f}"
            reading.remark(f"Several towns are called {quoted(town.name)}; took {where}", number)
