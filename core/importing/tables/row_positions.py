"""A position for each row: from two columns, one column, the register or a town, and checked."""

from statistics import median

from core.importing.tables.reading import Choices, Reading, Row
from core.importing.tables.specialties import TICKED
from core.model import InputError
from core.model.errors import quoted
from core.places.positions import not_there, parse_position, which_town
from core.places.register import Wanted, match
from core.places.times import distance_km
from core.places.towns import Position, Town, described, has_town_near, look_up
from core.text import msg

FAR_KM, ONE_REGION_KM = 1500, 60
_ASTRAY = msg(
    "{position} lies far from the other places; latitude and longitude are probably swapped"
)
_NOWHERE = msg("{position} lies far from any town; latitude and longitude are probably swapped")


def locate(reading: Reading, rows: list[tuple[int, Row]], choices: Choices) -> None:
    """Afterwards a row has both `lat` and `lon`, or neither."""
    for number, row in rows:
        _from_coordinates(reading, number, row, choices)
    known = [(row["lat"], row["lon"]) for _, row in rows if "lat" in row]
    middle = (median(p[0] for p in known), median(p[1] for p in known)) if known else None
    if choices.axes == "check":
        _check_axes(reading, rows, choices.near or middle, choices)
    if reading.kind == "hospitals" and not choices.verbatim:
        _from_register(reading, [(n, row) for n, row in rows if "lat" not in row], choices.near)
    known = [(row["lat"], row["lon"]) for _, row in rows if "lat" in row]
    middle = (median(p[0] for p in known), median(p[1] for p in known)) if known else None
    _from_towns(reading, [(n, row) for n, row in rows if "lat" not in row], choices.near or middle)


def _from_coordinates(reading: Reading, number: int, row: Row, choices: Choices) -> None:
    lat, lon, text = row.pop("lat", None), row.pop("lon", None), row.pop("position", None)
    name = "lat"
    if text and lat is None:
        try:
            name, found = "position", parse_position(text)
        except InputError as error:
            return reading.refuse(
                msg("{cause}; are these metres, or swapped?", cause=str(error)), number, "position"
            )
        if found is None:
            row.setdefault("town", text)
        lat, lon = found or (None, None)
    if lat is None or lon is None or (lat == lon == 0 and not choices.verbatim):
        return None
    if choices.axes == "swap":
        lat, lon = lon, lat
    at = f"{lat:.10g}, {lon:.10g}"
    if max(abs(lat), abs(lon)) > 360:
        reading.refuse(
            msg(
                "{at} looks like metres on a national grid, or has lost its decimal mark; give "
                "degrees, such as 52.24, 6.58",
                at=at,
            ),
            number,
            name,
        )
    elif abs(lat) > 90 or abs(lon) > 180:
        reading.refuse(
            msg("{at} is not on the globe; latitude and longitude are probably swapped", at=at),
            number,
            name,
            "axes",
        )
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
            cause = _ASTRAY if astray else _NOWHERE
            if choices.verbatim:
                reading.warn(cause.fill(position=msg("The position")), number, row.get("name"))
            else:
                column, at = (
                    "lat" if reading.has("lat") else "position",
                    f"{given[0]:g}, {given[1]:g}",
                )
                reading.refuse(cause.fill(position=at), number, column, "axes")


def _place(row: Row, position: Position, how: str) -> None:
    row["lat"], row["lon"] = position
    row["assumed"] = [*row.get("assumed", ()), how]


def _from_register(reading: Reading, rows: list[tuple[int, Row]], scene: Position | None) -> None:
    wanted = [
        Wanted(
            " ".join(filter(None, (row.get("name") or row.get("id"), row.get("site")))),
            row.get("town", ""),
            row.get("drive_min"),
        )
        for _, row in rows
    ]
    for (number, row), one, entry in zip(rows, wanted, match(wanted, scene), strict=True):
        if entry:
            _place(row, (entry.lat, entry.lon), "position_from_register")
            if entry.offers and not reading.has("offers", *TICKED):
                row["offers"] = list(entry.offers)
                row["assumed"].append("offers_from_register")
                reading.remark(msg("Its specialties are those of the register"), number, one.name)
            reading.remark(
                msg("{name} is taken to be {entry}", name=quoted(one.name), entry=str(entry)),
                number,
            )


def _from_towns(reading: Reading, rows: list[tuple[int, Row]], near: Position | None) -> None:
    """Without other positions to go by, the towns that have no namesake show the region."""
    names = {row["town"] for _, row in rows if "town" in row}
    if near is None and (sure := [f.towns[0] for f in map(look_up, names) if len(f.towns) == 1]):
        near = median(town.lat for town in sure), median(town.lon for town in sure)
    lookups = {name: look_up(name, near) for name in names}
    far_km = _far_km(reading, [found.towns[0] for found in lookups.values() if found.towns], near)
    for number, row in rows:
        if "town" not in row:
            continue
        found, label = lookups[row["town"]], row.get("name")
        towns = found.towns
        if len(towns) > 1 and reading.kind != "patients":
            reading.refuse(which_town(row["town"], towns), number, "town", "town")
        elif not towns and found.passed_over:
            reading.warn(not_there(row["town"], found), number, label)
        elif towns:
            _place(row, (towns[0].lat, towns[0].lon), "position_from_town")
            reading.remark(msg("Placed at the middle of its town"), number, label or row["town"])
            if found.unused or found.passed_over or len(towns) > 1:
                reading.remark(_taken(row["town"], towns[0]), number)
            if near and distance_km(*near, towns[0].lat, towns[0].lon) > far_km:
                reading.warn(
                    msg("{town} lies far from the other places", town=described(towns[0])),
                    number,
                    label,
                )


def _taken(text: str, town: Town) -> str:
    return msg("{name} is taken to be {entry}", name=quoted(text), entry=described(town))


def _far_km(reading: Reading, towns: list[Town], near: Position | None) -> float:
    """Beyond this a town is more likely the namesake of a village that the list lacks."""
    if near is None or len(towns) < 4 or reading.kind == "hospitals":
        return FAR_KM / 3
    usual = median(float(distance_km(*near, town.lat, town.lon)) for town in towns)
    return min(FAR_KM / 3, max(ONE_REGION_KM, 4 * usual))
