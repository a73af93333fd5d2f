"""Taking a user's own lists, or those of an old incident, into a region."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from core.editing.corrections import (
    LASTING_FIELDS,
    Correction,
    same_place,
)
from core.editing.region_actions import keep_corrections
from core.editing.row_actions import delete_rows
from core.editing.work import Done, StoredWork
from core.importing.assembly import assemble
from core.importing.region_names import hospitals_meant
from core.importing.tables.reading import Reading, Row
from core.importing.tables.rows import TYPE_NAME, record_of
from core.model import Hospital, Incident, Place, Vehicle, practice
from core.model.assumed import FILLS, LIMITS, Code
from core.model.record import plain
from core.places.register import site_of
from core.text import msg

_PLACE_PARTS = ("hospitals", "bases")
_LANDINGS = "helicopters_per_hour"
_MADE_UP: frozenset[Code] = frozenset(("post_invented", "vehicle_invented"))
# What a new hospital takes for granted if its list has none of these fields.
_UNSAID: dict[Code, tuple[str, ...]] = {"capacity_unknown": LIMITS, "level_unknown": ("level",)}


class Lists(NamedTuple):
    """What `files` hold: tables as they were read, or else an old incident, as a region."""

    files: Sequence[str]
    readings: Sequence[Reading] = ()
    incident: Incident | None = None


def take_lists(work: StoredWork, lists: Lists, *, keep_made_up: bool = False) -> Done[StoredWork]:
    """A row that the region has gets the values that the lists give, and any other is added.

    Unless to `keep_made_up`, the user's vehicles replace those of their kind that we made up.
    """
    for part in _PLACE_PARTS:
        for table in _tables_of_places(lists, part):
            known = _known_as([listed.place for listed in table], work.incident, part)
            corrections = [_correction(part, *pair) for pair in zip(table, known, strict=True)]
            work = keep_corrections(work, corrections).state
    vehicles = _listed_vehicles(lists, work.incident)
    by_id = {vehicle.id: vehicle for vehicle in (*work.incident.vehicles, *vehicles)}
    work = work.with_incident(work.incident.replace(vehicles=list(by_id.values())))
    if any(vehicle.kind == "ambulance" for vehicle in vehicles):
        settings = work.incident.settings.replace(unlimited_ambulances=False)
        work = work.with_incident(work.incident.replace(settings=settings))
    if vehicles and not keep_made_up:
        work = _without_made_up(work, {vehicle.kind for vehicle in vehicles})
    return Done(work, msg("{files} imported", files=list(lists.files)), stands_alone=True)


class _Listed(NamedTuple):
    """A place, and the fields that its list speaks of."""

    place: Any
    given: Collection[str]


def _tables_of_places(lists: Lists, part: str) -> list[list[_Listed]]:
    if lists.incident is None:
        readings = [reading for reading in lists.readings if reading.kind == part]
        return [[_as_listed(part, row) for _, row in reading.rows] for reading in readings]
    table = []
    for place in getattr(lists.incident, part):
        if _MADE_UP.isdisjoint(place.assumed):
            table.append(_Listed(place, _given_in(place)))
    return [table]


def _given_in(place: Place) -> list[str]:
    """An incident has the usual number of landings wherever its tables gave none."""
    given = {name: value for name, value in place if value not in (None, ())}
    if given.get(_LANDINGS) == Hospital.model_fields[_LANDINGS].default:
        del given[_LANDINGS]
    return list(given)


def _as_listed(part: str, row: Row) -> _Listed:
    place: Any = record_of(part, row)
    for code, fields in _UNSAID.items():
        if part == "hospitals" and row.keys().isdisjoint(fields):
            place = place.assuming(code)
    return _Listed(place, row.keys())


def _correction(part: str, listed: _Listed, known: Place | None) -> Correction:
    """The region keeps its name for a hospital, and learns the list's as an alias."""
    place, given = listed
    if known is None:
        return Correction(part, None, _with_registered_level(place))
    guesses = {field for code in place.assumed for field in FILLS[code]}
    fields = [name for name in LASTING_FIELDS[part] if name in given and name not in guesses]
    fields = [name for name in fields if name not in ("name", "aliases")]
    if isinstance(known, Hospital):
        names: dict[str, str] = {}
        for name in (known.label, *known.aliases, place.label, *place.aliases):
            names.setdefault(plain(name), name)
        place = place.replace(aliases=list(names.values())[1:])
        fields.append("aliases")
        if "capacity_invented" in known.assumed and not set(fields).isdisjoint(LIMITS):
            # A limit of ours would pass for the user's, and might contradict theirs.
            fields = list(dict.fromkeys((*fields, *LIMITS)))
    return Correction(part, known.id, place, tuple(fields))


def _with_registered_level(place: Any) -> Any:
    """For a new hospital whose list gives none."""
    if "level_unknown" in place.assumed and place.position:
        site = site_of(place.label, place.position)
        if site and site.level:
            return place.assuming("level_from_register", level=site.level)
    return place


def _known_as(places: Sequence[Place], region: Incident, part: str) -> list[Place | None]:
    """The region's place for each. Two rows of one list are two places, so one of them at most."""
    found = [same_place(place, getattr(region, part)) for place in places]
    if part == "hospitals":
        meant = hospitals_meant(region, [dict(place) for place in places])
        rivals = Counter(one.hospital.id for one in meant if one)
        for index, one in enumerate(meant):
            if (
                one
                and not found[index]
                and rivals[one.hospital.id] == 1
                and one.hospital not in found
            ):
                found[index] = one.hospital
    return [None if place in found[:index] else place for index, place in enumerate(found)]


def _listed_vehicles(lists: Lists, region: Incident) -> list[Vehicle]:
    """At the region's posts, which by now include those of the lists."""
    if lists.incident is None:
        readings = [_in_practice(one) for one in lists.readings if one.kind == "vehicles"]
        return list(assemble(region.replace(vehicles=(), events=()), readings).vehicles)
    ids: dict[str | None, str] = {}
    for part in _PLACE_PARTS:
        places = getattr(lists.incident, part)
        for place, known in zip(places, _known_as(places, region, part), strict=True):
            if known:
                ids[place.id] = known.id
    own = {plain(vehicle.id): vehicle for vehicle in region.vehicles}
    vehicles = []
    for vehicle in lists.incident.vehicles:
        if _MADE_UP.isdisjoint(vehicle.assumed):
            posted = vehicle.replace(
                base=ids.get(vehicle.base),
                home_hospital=ids.get(vehicle.home_hospital),
                only_to=[ids[name] for name in vehicle.only_to if name in ids],
                assumed=vehicle.assumed,
            )
            vehicles.append(_beyond_that_day(posted, own.get(plain(vehicle.id))))
    return vehicles


def _beyond_that_day(vehicle: Vehicle, known: Vehicle | None) -> Vehicle:
    """What an old incident tells of a vehicle, on top of what the region knows of it.

    Without a post, its ready time is when it reached that day's scene.
    """
    if known is None:
        if vehicle.base and "vehicle_times_unknown" not in vehicle.assumed:
            return vehicle
        return vehicle.replace(ready_min=0, assumed=vehicle.assumed)
    guesses = {field for code in vehicle.assumed for field in FILLS[code]}
    if "vehicle_times_unknown" in vehicle.assumed:
        guesses.add("kind")  # Only its call sign spoke of that.
    given = vehicle.model_dump(exclude_defaults=True).keys() - guesses - {"id"}
    fields = [name for name in LASTING_FIELDS["vehicles"] if name in given]
    taken = known.replace(**{name: getattr(vehicle, name) for name in fields})
    return taken.confirmed("vehicle_invented")


def _in_practice(reading: Reading) -> Reading:
    """A region is new work, so its vehicles get the practice values that their list leaves open."""
    rows = []
    for number, row in reading.rows:
        usual = dict(practice.VEHICLES[row.get(TYPE_NAME) or row["kind"]])
        if reading.has("carries"):
            usual.pop("carries", None)  # An empty cell there is any patient.
        rows.append((number, usual | row))
    return replace(reading, rows=rows)


def _without_made_up(work: StoredWork, kinds: Collection[str]) -> StoredWork:
    """Our vehicles of these kinds go, and with them our posts that are then empty."""
    ours = (one for one in work.incident.vehicles if "vehicle_invented" in one.assumed)
    work = delete_rows(work, "vehicles", [one.id for one in ours if one.kind in kinds]).state
    used = {vehicle.base for vehicle in work.incident.vehicles}
    posts = (post for post in work.incident.bases if "post_invented" in post.assumed)
    return delete_rows(work, "bases", [post.id for post in posts if post.id not in used]).state
