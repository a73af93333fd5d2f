"""Further readings of a timeline that is already scored."""

from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise
from math import fsum

from core.clinical.survival import survival
from core.model import Incident, Kpis, Outcome, Triage
from core.referee.kpis import kpis
from core.referee.scene import scene_of
from core.text import msg

STAGES = (msg("Until ready"), msg("At the scene"), msg("On the way"), msg("Queueing"))


def truly_tagged(incident: Incident, only: Collection[str] | None = None) -> Incident:
    """With the true triage as the tag from the start, for everyone who has one or `only` some."""
    true = {p.id for p in incident.patients if p.true_triage and (only is None or p.id in only)}
    patients = [p.replace(triage=p.true_triage) if p.id in true else p for p in incident.patients]
    events = []
    for event in incident.events:
        if event.patient in true:
            event = event.replace(set={k: v for k, v in event.set.items() if k != "triage"})
        events.append(event)
    return incident.replace(patients=patients, events=events)


def by_true_triage(incident: Incident, outcome: Outcome) -> Kpis:
    """The KPIs of the same times, with each patient counted as what they really were."""
    return as_really(incident, outcome).kpis


def as_really(incident: Incident, outcome: Outcome, only: Collection[str] | None = None) -> Outcome:
    """Everyone keeps their times, and all or `only` some are scored as what they really were."""
    scene = scene_of(truly_tagged(incident, only))
    trips = [
        replace(
            trip,
            triage=scene.patients[trip.patient].triage,
            survival=survival(scene.patients[trip.patient], trip.care_min, scene.settings),
        )
        for trip in outcome.trips
    ]
    return replace(outcome, trips=tuple(trips), kpis=kpis(scene, trips, outcome.loads))


def mean_stages(incident: Incident, outcome: Outcome, triage: Triage) -> list[float] | None:
    """The mean minutes from injury to care of a class's placed patients, split into `STAGES`."""
    patients, rows = scene_of(incident).patients, []
    for trip in outcome.trips:
        if trip.triage == triage and trip.care_min is not None:
            p = patients[trip.patient]
            marks = (p.injured_min, p.ready_min, trip.depart_min, trip.arrive_min, trip.care_min)
            rows.append([max(b, marks[0]) - max(a, marks[0]) for a, b in pairwise(marks)])
    if not rows:
        return None
    return [fsum(stage) / len(rows) for stage in zip(*rows, strict=True)]


def minutes_to_care(incident: Incident, outcome: Outcome, only: Triage | None = None) -> float:
    """From injury to care, summed over all who are due. No care counts as the horizon."""
    care = {trip.patient: trip.care_min for trip in outcome.trips if trip.care_min is not None}
    horizon = incident.settings.horizon_min
    return fsum(
        care[p.id] - p.injured_min if p.id in care else horizon
        for p in scene_of(incident).due
        if only in (None, p.triage)
    )
