"""Putting the tables that were read into an incident."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from core.importing.log_additions import USUAL_DRIVE_MIN
from core.importing.names import Names
from core.importing.tables.fields import KINDS
from core.importing.tables.reading import Reading, Row
from core.importing.tables.rows import SCENE, record_of
from core.model import Incident, InputError, Leg, Place
from core.model.edits import PLACE_PARTS, followed, fresh_ids
from core.model.errors import quoted
from core.model.parts import LIMITS
from core.model.record import plain
from core.places.towns import Position
from core.text import msg

PARTS = KINDS[: KINDS.index("events") + 1]
# An incident's lists while they need not yet agree with each other.
Parts = dict[str, list[Any]]
# Which fields name a row of which part. "places" is any of the three kinds of place.
_REFERENCES = {
    "hospitals": {"excludes": "hospitals"},
    "vehicles": {"base": "places", "home_hospital": "hospitals", "only_to": "hospitals"},
    "patients": {"station": "stations"},
    "travel": {"from": "places", "to": "places"},
    "events": {"hospital": "hospitals", "vehicle": "vehicles", "patient": "patients"},
}
_SCENE_WORDS = (
    "scene incident pi plaatsincident einsatzstelle einsatzort schadensort unfallort rampterrein"
)
_NOT_REPLACED = {
    "stations": msg("the present stations cannot be replaced"),
    "bases": msg("the present bases cannot be replaced"),
    "hospitals": msg("the present hospitals cannot be replaced"),
    "vehicles": msg("the present vehicles cannot be replaced"),
    "patients": msg("the present patients cannot be replaced"),
}
# What a row takes for granted if it has none of these fields.
_ASSUMED: dict[str, dict[str, tuple[str, ...]]] = {
    "hospitals": {"capacity_unknown": LIMITS, "level_unknown": ("level",)},
    "vehicles": {"vehicle_times_unknown": ("ready_min", "base")},
    "patients": {"ready_times_unknown": ("ready_min",)},
}


def unplaced_stations(base: Incident, readings: Iterable[Reading]) -> list[str]:
    """Stations that patients wait at, and that neither the incident nor a table knows."""
    labels, wanted = {station.id: station.label for station in base.stations}, []
    for reading in readings:
        if reading.kind == "stations":
            labels |= {row["id"]: row.get("name") or row["id"] for _, row in reading.rows}
        if reading.kind == "patients":
            wanted += [r["station"] for _, r in reading.rows if r["station"] not in reading.places]
    known = Names("station", labels, loose=True)
    return [
        name
        for name in dict.fromkeys(wanted)
        if not known.candidates(name) and not (name == SCENE and labels)
    ]


def assemble(
    base: Incident,
    readings: Sequence[Reading],
    positions: Mapping[str, Position | None] | None = None,
    *,
    replace: bool = False,
) -> Incident:
    """A row with a known id takes that row's place; with `replace`, the rows not named go.

    `positions` adds the stations that `unplaced_stations` lists, with or without a position. Rows
    that name something unknown are added to their reading's problems, and left out. A travel time
    that is needed and cannot be estimated is made up, and marked as assumed.
    """
    parts: Parts = {part: list(getattr(base, part)) for part in PARTS}
    by_kind = {kind: [one for one in readings if one.kind == kind] for kind in PARTS}
    drives: list[Row] = []
    for kind in PARTS:
        rows: list[Row] = []
        for reading in by_kind[kind]:
            if kind in PLACE_PARTS:
                _avoid_other_places(parts, reading)
            _add(rows, reading, _resolved(parts, reading))
        if by_kind[kind]:
            _take(parts, kind, rows, replace=replace)
        if kind == "hospitals":
            drives = rows
            given = {name: at for one in by_kind["patients"] for name, at in one.places.items()}
            _add_stations(parts, {**(positions or {}), **given})
    _add_drives(parts, drives)
    start = base.start or next((reading.start for reading in readings if reading.start), None)
    return base.replace(start=start, **parts)


def _add(rows: list[Row], reading: Reading, new: list[Row]) -> None:
    """A second table of hospitals, such as one of drives, adds to the rows of the first."""
    earlier = {row["id"]: row for row in rows if reading.kind == "hospitals"}
    labels = {name: row.get("name", name) for name, row in earlier.items()}
    aliases = {name: row.get("aliases") or () for name, row in earlier.items()}
    known = Names("hospital", labels, loose=True, aliases=aliases)
    for row in new:
        same = (
            known.candidates(row.get("name") or row["id"])
            if earlier and not reading.has("lat", "position")
            else []
        )
        if len(same) == 1:
            _prefer_given_offers(earlier[same[0]], row)
            earlier[same[0]] |= {k: v for k, v in row.items() if k not in earlier[same[0]]}
        else:
            rows.append(row | {"exact": reading.verbatim})


def _prefer_given_offers(first: Row, second: Row) -> None:
    code = "offers_from_register"
    if (
        code in first.get("assumed", ())
        and "offers" in second
        and code not in second.get("assumed", ())
    ):
        first["offers"] = second["offers"]
        first["assumed"] = [one for one in first["assumed"] if one != code]


def _take(parts: Parts, kind: str, rows: list[Row], *, replace: bool) -> None:
    new: list[Any] = [record_of(kind, _marked(kind, row)) for row in rows]
    old = parts[kind]
    if kind == "events":
        parts[kind] = new if replace else old + new
    elif kind == "travel":
        legs = {(leg.origin, leg.destination): leg for leg in (new if replace else old + new)}
        parts[kind] = list(legs.values())
    else:
        by_id = {row.id: row for row in (new if replace else old + new)}
        removed = dict.fromkeys(row.id for row in old if row.id not in by_id)
        try:
            parts |= followed(parts, kind, list(by_id.values()), removed)
        except InputError as error:
            raise error.within(_NOT_REPLACED[kind]) from None


def _marked(kind: str, row: Row) -> Row:
    if row["exact"]:
        return row
    lacking = (
        code for code, fields in _ASSUMED.get(kind, {}).items() if not row.keys() & {*fields}
    )
    return row | {"assumed": list(dict.fromkeys((*row.get("assumed", ()), *lacking)))}


def _places(parts: Parts) -> list[Place]:
    return [place for part in PLACE_PARTS for place in parts[part]]


def _avoid_other_places(parts: Parts, reading: Reading) -> None:
    others = {place.id for part in PLACE_PARTS if part != reading.kind for place in parts[part]}
    taken = {place.id for place in _places(parts)} | {row["id"] for _, row in reading.rows}
    fresh = fresh_ids(reading.kind, taken)
    for number, row in reading.rows:
        if row["id"] in others:
            text = msg("Another kind of place has its code, so it has a new one")
            reading.remark(text, number, row["id"])
            row |= {"id": next(fresh), "name": row.get("name", row["id"])}


def _add_stations(parts: Parts, positions: Mapping[str, Position | None]) -> None:
    known, added = Names.of("station", parts["stations"], loose=False), set[str]()
    taken = {place.id for place in _places(parts)}
    fresh = fresh_ids("stations", taken | {*positions})
    for name, at in positions.items():
        if not known.candidates(name) and (plain(name) or name) not in added:
            added.add(plain(name) or name)
            lat, lon = at or (None, None)
            code = next(fresh) if name in taken else name[:200]
            parts["stations"].append(Place(id=code, name=name, lat=lat, lon=lon))


def _add_drives(parts: Parts, hospitals: list[Row]) -> None:
    """A hospital's own drive and flight hold from every station, unless a table says otherwise."""
    legs = {(leg.origin, leg.destination): leg for leg in parts["travel"]}
    own = {row["id"]: row for row in hospitals if row.keys() & {"drive_min", "flight_min"}}
    homes = {vehicle.base for vehicle in parts["vehicles"]}
    needed = [
        *parts["hospitals"],
        *(p for p in (*parts["stations"], *parts["bases"]) if p.id in homes),
    ]
    lacking = [place for place in needed if place.id in own or not place.position]
    for station in parts["stations"]:
        for place in lacking if station.position else needed:
            key = (station.id, place.id)
            there = legs.get(key) or legs.get(key[::-1])
            if place is station or (there and not there.assumed):
                continue
            leg = {"from": station.id, "to": place.id}
            if row := own.get(place.id):
                leg |= {
                    "ambulance_min": row.get("drive_min"),
                    "helicopter_min": row.get("flight_min"),
                }
            elif there:
                continue
            else:
                leg |= {"ambulance_min": USUAL_DRIVE_MIN, "assumed": ["drives_unknown"]}
            legs[key] = Leg.from_dict(leg)
    parts["travel"] = list(legs.values())


def _resolved(parts: Parts, reading: Reading) -> list[Row]:
    references = _REFERENCES.get(reading.kind, {})
    names = {
        part: Names.of(part[:-1], _places(parts) if part == "places" else parts[part])
        for part in {*references.values()}
    }
    if reading.kind == "hospitals":
        own = {row["id"]: row.get("name") or row["id"] for _, row in reading.rows}
        names["hospitals"] = Names("hospital", {h.id: h.label for h in parts["hospitals"]} | own)
    if reading.kind == "vehicles":  # A post called Zwolle is not the hospital Isala Zwolle.
        names["places"] = Names.of("place", _places(parts), loose=False)
    scene = [station.id for station in parts["stations"][:1]]
    rows = []
    for number, row in reading.rows:
        found = dict(row)
        for field in references.keys() & row.keys():
            known, word = names[references[field]], row[field]
            try:
                if isinstance(word, list):
                    found[field] = [*map(known.find, word)]
                elif (
                    scene
                    and field in ("station", "from", "base")
                    and plain(word) in _SCENE_WORDS.split()
                ):
                    found[field] = (known.candidates(word) or scene)[0]
                else:
                    found[field] = known.find(word)
            except InputError as error:
                if not _goes_on(reading, number, field, found, error, scene):
                    break
        else:
            rows.append(found)
    return rows


def _goes_on(
    reading: Reading, number: int, field: str, row: Row, error: InputError, scene: list[str]
) -> bool:
    """Report a name that leads nowhere, and say whether the row can do without it."""
    if reading.kind == "travel":  # A matrix often covers more than the incident does.
        reading.warn(msg("Times were left out, as {cause}.", cause=str(error)))
        return False
    if field == "base" and not reading.verbatim:
        text = msg(
            "Its post is not a place of this incident, so it is at the scene when it is ready"
        )
        reading.warn(text, number, row.pop(field))
        return True
    if field == "station":
        reading.refuse(
            msg("station {name} is not in the table of stations", name=quoted(row[field])),
            number,
            field,
        )
        row[field] = scene[0] if scene else None
        return bool(scene)
    reading.refuse(str(error), number, field)
    del row[field]
    return reading.kind != "events"
