"""Checks that span rows: ids are unique, references lead somewhere, events make sense."""

from collections.abc import Collection, Iterator
from typing import Protocol

from core.model.errors import InputError, Problem, no_such, quoted
from core.model.parts import Event, Hospital, Inject, Leg, Patient, Place, Vehicle
from core.model.record import Record
from core.text import msg


class Lists(Protocol):
    """An incident's lists."""

    @property
    def stations(self) -> tuple[Place, ...]: ...
    @property
    def hospitals(self) -> tuple[Hospital, ...]: ...
    @property
    def places(self) -> tuple[Place, ...]: ...
    @property
    def vehicles(self) -> tuple[Vehicle, ...]: ...
    @property
    def patients(self) -> tuple[Patient, ...]: ...
    @property
    def travel(self) -> tuple[Leg, ...]: ...
    @property
    def events(self) -> tuple[Event, ...]: ...
    @property
    def injects(self) -> tuple[Inject, ...]: ...


def problems_in(incident: Lists) -> Iterator[Problem]:
    """Every fault between rows. Each row is taken to be valid by itself."""
    yield from _duplicates(incident, "stations", "bases", "hospitals")
    yield from _duplicates(incident, "vehicles")
    yield from _duplicates(incident, "patients")
    yield from _references(incident)
    yield from _legs(incident)
    yield from _unreachable(incident)
    yield from _events(incident)
    yield from _duplicates(incident, "injects")
    yield from _injects(incident)


def _duplicates(incident: Lists, *parts: str) -> Iterator[Problem]:
    first: dict[str, str] = {}
    for part in parts:
        for row, item in enumerate(getattr(incident, part), 1):
            if item.id in first:
                cause = msg(
                    "{name} is already used in {place}", name=quoted(item.id), place=first[item.id]
                )
                yield Problem(cause, part, row, item.id, "id")
            else:
                first[item.id] = msg("{part}, row {row}", part=part, row=row)


def _unknown(
    incident: Lists, part: str, field: str, known: Collection[str], noun: str
) -> Iterator[Problem]:
    for row, item in enumerate(getattr(incident, part), 1):
        value = getattr(item, field)
        for name in value if isinstance(value, tuple) else (value,):
            if name is not None and name not in known:
                shown = type(item).model_fields[field].alias or field
                cause = no_such(noun, name)
                yield Problem(cause, part, row, getattr(item, "id", None), shown)


def _references(incident: Lists) -> Iterator[Problem]:
    hospitals = {hospital.id for hospital in incident.hospitals}
    places = {place.id for place in incident.places}
    for part, field, known, noun in (
        ("patients", "station", {station.id for station in incident.stations}, "station"),
        ("hospitals", "excludes", hospitals, "hospital"),
        ("vehicles", "base", places, "place"),
        ("vehicles", "home_hospital", hospitals, "hospital"),
        ("vehicles", "only_to", hospitals, "hospital"),
        ("travel", "origin", places, "place"),
        ("travel", "destination", places, "place"),
        ("events", "hospital", hospitals, "hospital"),
        ("events", "vehicle", {vehicle.id for vehicle in incident.vehicles}, "vehicle"),
        ("events", "patient", {patient.id for patient in incident.patients}, "patient"),
    ):
        yield from _unknown(incident, part, field, known, noun)
    for row, hospital in enumerate(incident.hospitals, 1):
        if hospital.id in hospital.excludes:
            cause = msg("a hospital cannot exclude itself")
            yield Problem(cause, "hospitals", row, hospital.id, "excludes")


def _legs(incident: Lists) -> Iterator[Problem]:
    first: dict[tuple[str, str], int] = {}
    for row, leg in enumerate(incident.travel, 1):
        earlier = first.setdefault((leg.origin, leg.destination), row)
        if earlier != row:
            cause = msg(
                "{origin} to {destination} is already given in row {row}",
                origin=leg.origin,
                destination=leg.destination,
                row=earlier,
            )
            yield Problem(cause, "travel", row)


def _unreachable(incident: Lists) -> Iterator[Problem]:
    """Without positions, a time is needed between each station and wherever vehicles come from."""
    if all(place.position for place in incident.places):
        return
    given = {
        frozenset((leg.origin, leg.destination))
        for leg in incident.travel
        if leg.ambulance_min is not None or leg.helicopter_min is not None
    }
    homes = {vehicle.base for vehicle in incident.vehicles}
    for part in ("stations", "bases", "hospitals"):
        for row, place in enumerate(getattr(incident, part), 1):
            if part != "hospitals" and place.id not in homes:
                continue
            for station in incident.stations:
                known = place is station or {place.id, station.id} in given
                if not known and not (place.position and station.position):
                    cause = msg(
                        "needs a travel time from {station}, or lat and lon for both",
                        station=station.label,
                    )
                    yield Problem(cause, part, row, place.id)
                    break


def _events(incident: Lists) -> Iterator[Problem]:
    if not incident.events:
        return
    current: dict[tuple[str, str], Record] = {
        (kind, item.id): item
        for kind in ("hospital", "vehicle", "patient")
        for item in getattr(incident, kind + "s")
    }
    for row, event in sorted(enumerate(incident.events, 1), key=lambda pair: pair[1].at_min):
        if event.subject in current:
            try:
                current[event.subject] = current[event.subject].replace(**event.set)
            except InputError as error:
                for problem in error.problems:
                    yield Problem(problem.cause, "events", row, event.subject[1], problem.field)


def _injects(incident: Lists) -> Iterator[Problem]:
    for row, inject in enumerate(incident.injects, 1):
        if inject.subject and inject.lacks_event(incident.events):
            cause = msg(
                "it goes with an event for {name}, but there is none at that time",
                name=quoted(inject.subject[1]),
            )
            yield Problem(cause, "injects", row, inject.id, "at_min")
