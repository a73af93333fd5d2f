"""A run's entries as an ordinary log, such as a scribe could have typed."""

from collections.abc import Collection, Iterator

from core.debriefing.scorecard import INDICATORS
from core.model import Incident
from core.model.log import Log, LogRow
from core.model.trainer_notes import FULL_SCORE, Observation, Rating, TrainerNotes
from core.text import joined, msg
from core.text.catalogue import ENGLISH, said
from core.training.whiteboard.entries import RunEntry, calls_of, standing, tags_of

# The id that the notes give to what the trainer added, so that it can be edited and deleted there.
_OWN = "own-{number}"


def team_log(
    name: str, incident: Incident, entries: Collection[RunEntry], language: str = ENGLISH
) -> Log:
    """With the observations and the scorecard. Our own words in it are in `language`."""
    notes = TrainerNotes(
        scorecard=(*_indicators(entries), *_responses(incident, entries)),
        observations=tuple(_observations(incident, entries, language)),
    )
    return Log(name=name, rows=log_rows(entries, language), debrief=notes)


def log_rows(entries: Collection[RunEntry], language: str = ENGLISH) -> tuple[LogRow, ...]:
    """Departures in time order, then those who stay, then those who only have a tag.

    A row has the team's latest tag, as one entered after the departure is the scribe catching up.
    A vehicle's call stands as `dispatch_min` on its first ride.
    """
    tags, calls = tags_of(entries), calls_of(entries)
    first_rides: dict[str, float] = {}
    rows: list[dict[str, object]] = []
    for one in standing(entries, "departure"):
        vehicle = one.vehicle or ""
        row: dict[str, object] = {"patient": one.patient, "hospital": one.hospital}
        row |= {"vehicle": vehicle, "depart_min": one.at_min}
        is_first_ride = first_rides.setdefault(vehicle, one.at_min) == one.at_min
        if is_first_ride and vehicle in calls and calls[vehicle] <= one.at_min:
            row["dispatch_min"] = calls[vehicle]
        rows.append(row)

    gone = {row["patient"] for row in rows}
    staying = [str(one.patient) for one in standing(entries, "stay")]
    for patient in dict.fromkeys([*staying, *tags]):
        if patient not in gone:
            where = said(msg("stays"), language) if patient in staying else ""
            rows.append({"patient": patient, "hospital": where})

    for line, row in enumerate(rows, 1):
        given = tags.get(str(row["patient"]), [""])
        row |= {"line": line, "triage": given[-1]}
        if given[0] != given[-1]:
            row["first_triage"] = given[0]
    return tuple(map(LogRow.from_dict, rows))


def _indicators(entries: Collection[RunEntry]) -> list[Rating]:
    """The first time counts. Where a minute is the standard, the scorecard scores that time."""
    ratings: dict[str, Rating] = {}
    for one in standing(entries, "indicator"):
        name = str(one.subject)
        score = FULL_SCORE if INDICATORS[name].within_min is None else None
        ratings.setdefault(name, Rating(id=name, at_min=one.at_min, score=score))
    return list(ratings.values())


def _responses(incident: Incident, entries: Collection[RunEntry]) -> Iterator[Rating]:
    """Each inject that was told, and that expects something, is a criterion of the trainer's."""
    told = {one.subject: one for one in standing(entries, "inject")}
    for number, inject in enumerate(incident.injects, 1):
        if inject.id in told and inject.response:
            met = told[inject.id].met
            yield Rating(
                id=_OWN.format(number=number),
                title=inject.response,
                text=inject.text,
                score=None if met is None else FULL_SCORE * met,
            )


def _observations(
    incident: Incident, entries: Collection[RunEntry], language: str
) -> Iterator[Observation]:
    """Calls are among them, as no row tells of a vehicle that was called and never used."""
    hospitals = {hospital.id: hospital.label for hospital in incident.hospitals}
    for number, one in enumerate(standing(entries, "observation", "call", "phone"), 1):
        text = one.text
        if one.kind == "call":
            text = said(msg("Called: {vehicles}", vehicles=joined(one.called, ", ")), language)
        elif one.kind == "phone":
            name = hospitals.get(str(one.hospital), one.hospital)
            text = said(msg("Phoned {hospital}", hospital=name), language)
        yield Observation(id=_OWN.format(number=number), text=text, at_min=one.at_min)
