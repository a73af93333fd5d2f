"""Changes to an incident that a planner wants to try. The incident itself stays as it is."""

from collections.abc import Callable
from typing import Any, Literal

from pydantic import Field

from core.model import Event, Incident, InputError, Vehicle
from core.model.edits import add_rows
from core.model.errors import quoted
from core.model.parts import LIMITS
from core.model.record import Id, Minutes, Record, Said, Triage
from core.referee import scene_of
from core.text import msg
from core.what_if.casualties import resized, urgent
from core.what_if.fleet import busiest_station, with_more

ChangeKind = Literal[
    "close", "capacity", "ambulances", "helicopters", "roads", "casualties", "level1", "home_only",
    "scale", "keep_nearest",
]  # fmt: skip


class Change(Record):
    """`amount` is a percentage for `capacity`, `roads`, `level1` and `scale`, minutes for
    `keep_nearest`, and otherwise a count.

    `place` is a hospital (none is all of them) or, for `casualties`, a station.
    """

    kind: ChangeKind
    amount: int = 0
    place: Id | None = None
    at_min: Minutes = 0
    triage: Triage = "T2"


class Variation(Record):
    """`lost_names` holds the name of each of its places that was deleted since, by its id."""

    name: Said
    changes: tuple[Change, ...] = ()
    lost_names: dict[Id, str] = Field(default_factory=dict)

    @property
    def from_min(self) -> float:
        """Trips that left before this minute stay as they were."""
        return min((c.at_min for c in self.changes if c.kind == "close"), default=0.0)

    def applied_to(self, incident: Incident) -> Incident:
        """The incident after each change in turn. Raises `InputError` if one no longer fits."""
        for change in self.changes:
            places = incident.stations if change.kind == "casualties" else incident.hospitals
            if change.place and all(place.id != change.place for place in places):
                name = quoted(self.lost_names.get(change.place, change.place))
                raise InputError(msg("the incident no longer has the place {place}", place=name))
            incident = _APPLY[change.kind](incident, change)
        return incident


def _percent_of(count: int, percent: int) -> int:
    """Rounded to a whole number, with halves going up."""
    return (count * percent + 50) // 100


def _without_availability(event: Event) -> Event:
    return event.replace(set={name: new for name, new in event.set.items() if name != "available"})


def _close(incident: Incident, change: Change) -> Incident:
    """It does not open again, whatever later events say."""
    events: list[Any] = []
    for event in incident.events:
        if event.hospital == change.place and event.at_min >= change.at_min:
            events.append(_without_availability(event))
        else:
            events.append(event)

    events.append({"at_min": change.at_min, "hospital": change.place, "set": {"available": False}})
    return incident.replace(events=events)


def _capacity(incident: Incident, change: Change) -> Incident:
    def scaled(values: dict[str, Any]) -> dict[str, Any]:
        limits = (name for name in LIMITS if values.get(name) is not None)
        return {name: _percent_of(values[name], change.amount) for name in limits}

    return incident.replace(
        hospitals=[
            h.replace(**scaled(dict(h))) if change.place in (None, h.id) else h
            for h in incident.hospitals
        ],
        events=[
            e.replace(set=e.set | scaled(e.set)) if change.place in (None, e.hospital) else e
            for e in incident.events
        ],
    )


def _ambulances(incident: Incident, change: Change) -> Incident:
    return with_more(incident, "ambulance", change.amount)


def _helicopters(incident: Incident, change: Change) -> Incident:
    return with_more(incident, "helicopter", change.amount)


def slowed(incident: Incident, factor: float) -> Incident:
    """With every ambulance time, given or estimated, multiplied."""
    settings = incident.settings
    return incident.replace(
        settings=settings.replace(
            ambulance_start_min=settings.ambulance_start_min * factor,
            ambulance_min_per_km=settings.ambulance_min_per_km * factor,
        ),
        travel=[
            leg.replace(ambulance_min=leg.ambulance_min * factor) if leg.ambulance_min else leg
            for leg in incident.travel
        ],
    )


def _roads(incident: Incident, change: Change) -> Incident:
    return slowed(incident, 1 + change.amount / 100)


def _casualties(incident: Incident, change: Change) -> Incident:
    station = change.place or busiest_station(incident)
    row = {"station": station, "triage": change.triage, "ready_min": change.at_min}
    return add_rows(incident, "patients", [row] * change.amount)


def _level1(incident: Incident, change: Change) -> Incident:
    """That share of the T1s needs level 1, starting with those who did already."""
    t1s = [p for p in scene_of(incident).patients.values() if p.triage == "T1"]
    t1s.sort(key=lambda patient: not patient.needs_level1)
    wanted = _percent_of(len(t1s), change.amount)
    needs = {patient.id: i < wanted for i, patient in enumerate(t1s)}
    return incident.replace(
        patients=[
            p.replace(needs_level1=needs.get(p.id, p.needs_level1)) for p in incident.patients
        ],
        events=[
            e.replace(set=e.set | {"needs_level1": needs[e.patient]}) if e.patient in needs else e
            for e in incident.events
        ],
    )


def _nearest_hospital(incident: Incident, place: str, *, level1: bool = False) -> str | None:
    travel = scene_of(incident).travel
    hospitals = (h for h in incident.hospitals if h.available)
    ranked = sorted(hospitals, key=lambda h: (level1 and h.level != 1, travel.minutes(place, h.id)))
    return ranked[0].id if ranked else None


def nearest_to_scene(incident: Incident) -> str | None:
    """The id of the available hospital with the shortest drive from the busiest station."""
    return _nearest_hospital(incident, busiest_station(incident))


def _keep_nearest(incident: Incident, change: Change) -> Incident:
    """No vehicle leaves for it in the first minutes. Those who come by themselves do not count."""
    name = nearest_to_scene(incident)
    if name is None:
        raise InputError(msg("the incident has no open hospital"))
    then = scene_of(incident).hospital_history[name].at(change.amount).available
    events: list[Any] = []
    for event in incident.events:
        if event.hospital == name and event.at_min <= change.amount:
            events.append(_without_availability(event))
        else:
            events.append(event)
    for minute, available in ((0, False), (change.amount, then)):
        events.append({"at_min": minute, "hospital": name, "set": {"available": available}})
    return incident.replace(events=events)


def _scale(incident: Incident, change: Change) -> Incident:
    return resized(incident, max(1, _percent_of(len(urgent(incident)), change.amount)))


def _home_only(incident: Incident, _: Change) -> Incident:
    """A helicopter without a home hospital takes the level 1 hospital nearest its base."""

    def homebound(vehicle: Vehicle) -> Vehicle:
        base = vehicle.base or busiest_station(incident)
        home = vehicle.home_hospital or _nearest_hospital(incident, base, level1=True)
        return vehicle.replace(only_to=[home]) if home else vehicle

    vehicles = [homebound(v) if v.kind == "helicopter" else v for v in incident.vehicles]
    return incident.replace(vehicles=vehicles)


_APPLY: dict[ChangeKind, Callable[[Incident, Change], Incident]] = {
    "close": _close,
    "capacity": _capacity,
    "ambulances": _ambulances,
    "helicopters": _helicopters,
    "roads": _roads,
    "casualties": _casualties,
    "level1": _level1,
    "home_only": _home_only,
    "scale": _scale,
    "keep_nearest": _keep_nearest,
}


def draijer_scenarios(incident: Incident) -> list[Variation]:
    """Scenarios II to VI of section 5.8; the first is the incident as it is."""
    changes = {
        msg("No helicopters"): Change(kind="helicopters", amount=-max(1, len(incident.vehicles))),
        msg("One more helicopter"): Change(kind="helicopters", amount=1),
        msg("Helicopters fly only home"): Change(kind="home_only"),
        msg("All T1s to level 1"): Change(kind="level1", amount=100),
    }
    if nearest := nearest_to_scene(incident):
        closed = msg("{place} closed", place=scene_of(incident).label(nearest))
        changes[closed] = Change(kind="close", place=nearest)
    return [Variation(name=name, changes=(change,)) for name, change in changes.items()]
