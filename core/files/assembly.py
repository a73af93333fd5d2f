"""Putting the tables that were read into an incident."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from core.files.names import Names
from core.files.tables.fields import KINDS
from core.files.tables.reading import Reading, Row
from core.files.tables.rows import SCENE, record_of
from core.model import Incident, InputError
from core.model.edits import PLACE_PARTS, fresh_ids, replace_rows
from core.model.errors import quoted
from core.travel.towns import Position

# Which fields name a row of which part. "places" is any of the three kinds of place.
_REFERENCES = {
    "hospitals": {"excludes": "hospitals"},
    "vehicles": {"base": "places", "home_hospital": "hospitals", "only_to": "hospitals"},
    "patients": {"station": "stations"},
    "travel": {"from": "places", "to": "places"},
    "events": {"hospital": "hospitals", "vehicle": "vehicles", "patient": "patients"},
}


def names_in(incident: Incident, part: str, *, loose: bool = False) -> Names:
    labels = {row.id: getattr(row, "label", row.id) for row in getattr(incident, part)}
    return Names(part[:-1], labels, loose=loose)


def unplaced_stations(base: Incident, readings: Iterable[Reading]) -> list[str]:
    """Stations that patients wait at, and that neither the incident nor a table can place."""
    labels, wanted = {station.id: station.label for station in base.stations}, []
    for reading in readings:
        if reading.kind == "stations":
            labels |= {row["id"]: row.get("name") or row["id"] for _, row in reading.rows}
        if reading.kind == "patients":
            wanted += [r["station"] for _, r in reading.rows if r["station"] not in reading.places]
    known = Names("station", labels)
    return [
        name
        for name in dict.fromkeys(wanted)
        if not known.candidates(name) and not (name == SCENE and len(labels) == 1)
    ]


def assemble(
    base: Incident,
    readings: Sequence[Reading],
    positions: Mapping[str, Position] | None = None,
    *,
    replace: bool = False,
) -> Incident:
    """A row with a known id takes that row's place; with `replace`, the rows not named go.

    `positions` places the stations that `unplaced_stations` lists. Rows that name something
    unknown are added to their reading's problems, and left out.
    """
    incident = base.replace(start=base.start or next((r.start for r in readings if r.start), None))
    for kind in KINDS[: KINDS.index("events") + 1]:
        own = [reading for reading in readings if reading.kind == kind]
        rows: list[Row] = []
        for reading in own:
            if kind == "patients":
                incident = _with_stations(
                    incident, reading, {**(positions or {}), **reading.places}
                )
            if kind in PLACE_PARTS:
                _avoid_other_places(incident, reading)
            rows += _resolved(incident, reading)
        if own:
            incident = _with_rows(incident, kind, rows, replace=replace)
    return incident


def _with_rows(incident: Incident, kind: str, rows: list[Row], *, replace: bool) -> Incident:
    new: list[Any] = [record_of(kind, row) for row in rows]
    old = list(getattr(incident, kind))
    if kind == "events":
        return incident.replace(events=new if replace else old + new)
    if kind == "travel":
        legs = {(leg.origin, leg.destination): leg for leg in (new if replace else old + new)}
        return incident.replace(travel=list(legs.values()))
    by_id = {row.id: row for row in (new if replace else old + new)}
    removed = dict.fromkeys(row.id for row in old if row.id not in by_id)
    try:
        return replace_rows(incident, kind, list(by_id.values()), removed)
    except InputError as error:
        raise error.within(f"the present {kind} cannot be replaced") from None


def _avoid_other_places(incident: Incident, reading: Reading) -> None:
    others = {p.id for part in PLACE_PARTS if part != reading.kind for p in getattr(incident, part)}
    taken = {place.id for place in incident.places} | {row["id"] for _, row in reading.rows}
    fresh = fresh_ids(reading.kind, taken)
    for number, row in reading.rows:
        if row["id"] in others:
            reading.remark(
                "Another kind of place has its code, so it has a new one", number, row["id"]
            )
            row |= {"id": next(fresh), "name": row.get("name", row["id"])}


def _with_stations(incident: Incident, reading: Reading, at: Mapping[str, Position]) -> Incident:
    known, new = names_in(incident, "stations"), list[Row]()
    taken = {place.id for place in incident.places}
    fresh = fresh_ids("stations", taken | {*at})
    for name in dict.fromkeys(row["station"] for _, row in reading.rows):
        twin = Names("station", {row["id"]: row["name"] for row in new[:200]}).candidates(name)
        if name in at and not known.candidates(name) and not twin:
            code = next(fresh) if name in taken else name
            new.append({"id": code, "name": name, "lat": at[name][0], "lon": at[name][1]})
    return incident.replace(stations=[*incident.stations, *new]) if new else incident


def _resolved(incident: Incident, reading: Reading) -> list[Row]:
    references = _REFERENCES.get(reading.kind, {})
    names = {part: names_in(incident, part, loose=True) for part in {*references.values()}}
    if reading.kind == "hospitals":
        own = {row["id"]: row.get("name") or row["id"] for _, row in reading.rows}
        names["hospitals"] = Names("hospital", {h.id: h.label for h in incident.hospitals} | own)
    rows = []
    for number, row in reading.rows:
        if row.get("station") == SCENE and len(incident.stations) == 1:
            row = row | {"station": incident.stations[0].id}
        found = dict(row)
        for field in references.keys() & row.keys():
            find, word = names[references[field]].find, row[field]
            try:
                found[field] = [*map(find, word)] if isinstance(word, list) else find(word)
            except InputError as error:
                if reading.kind == "travel":  # A matrix often covers more than the incident does.
                    reading.remark(f"Times were left out, as {error}.")
                elif field == "station":
                    cause = f"station {quoted(word)} has no position; add a table of stations"
                    reading.refuse(cause, number, field)
                else:
                    reading.refuse(str(error), number, field)
                break
        else:
            rows.append(found)
    return rows
