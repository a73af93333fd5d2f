"""One small picture for each lesson, and a plan's timeline."""

from collections.abc import Iterable

from core import Incident, Outcome
from core.debriefing.lessons.lesson import Lesson
from core.model import ScoredTrip
from core.referee import scene_of
from dashboard.app.text.language import _
from dashboard.app.text.style import TRIAGE_COLOURS, triage_label
from dashboard.debrief.lanes import Lane, Mark

MOST_LANES = 3
# The lanes, and a line that says how to read them.
Picture = tuple[list[Lane], str]


def picture_of(incident: Incident, outcome: Outcome, lesson: Lesson) -> Picture:
    """The picture that suits the kind of lesson, of at most `MOST_LANES` lanes."""
    if lesson.kind == "overload":
        return _arrivals(incident, outcome, lesson)
    if lesson.vehicles:
        return _vehicles(outcome, lesson)
    if lesson.kind == "order":
        return _departures(outcome), _("Each dot is a departure.")
    return _put_right(incident, lesson)


def timeline_of(outcome: Outcome) -> list[Lane]:
    """Four lanes: when the T1s leave, when they are in care, and the same for the T2s."""
    lanes = []
    for triage in ("T1", "T2"):
        trips = [trip for trip in outcome.trips if trip.triage == triage]
        lanes += [
            Lane(_("{triage} leaves", triage=triage_label(triage)), _dots(trips, "depart_min")),
            Lane(_("{triage} in care", triage=triage_label(triage)), _dots(trips, "care_min")),
        ]
    return lanes


def _dots(trips: Iterable[ScoredTrip], time: str) -> list[Mark]:
    """T1s are drawn last, so that they lie on top."""
    timed = (trip for trip in trips if getattr(trip, time) is not None)
    return [
        Mark(getattr(trip, time), None, TRIAGE_COLOURS[trip.triage])
        for trip in sorted(timed, key=lambda trip: trip.triage == "T1")
    ]


def _departures(outcome: Outcome) -> list[Lane]:
    classes = sorted({trip.triage for trip in outcome.trips})[:MOST_LANES]
    return [
        Lane(triage_label(one), _dots((t for t in outcome.trips if t.triage == one), "depart_min"))
        for one in classes
    ]


def _arrivals(incident: Incident, outcome: Outcome, lesson: Lesson) -> Picture:
    scene, lanes = scene_of(incident), []
    example = lesson.slips[0]
    names = dict.fromkeys([example.hospital or "", example.other or "", *lesson.hospitals])
    for name in list(names)[:MOST_LANES]:
        trips = [trip for trip in outcome.trips if trip.hospital == name]
        waits = [Mark(trip.arrive_min, trip.care_min) for trip in trips if trip.wait_min]
        lanes.append(Lane(scene.label(name), [*waits, *_dots(trips, "arrive_min")]))
    return lanes, _("Dots are arrivals. Dark: patients queue.")


def _vehicles(outcome: Outcome, lesson: Lesson) -> Picture:
    lanes = []
    for name in lesson.vehicles[:MOST_LANES]:
        stands = [Mark(s.minute, s.minute + s.minutes) for s in lesson.slips if s.vehicle == name]
        rides = [
            Mark(trip.depart_min, trip.arrive_min, TRIAGE_COLOURS[trip.triage])
            for trip in outcome.trips
            if trip.vehicle == name and not trip.rides_along
        ]
        lanes.append(Lane(name, [*stands, *rides]))
    return lanes, _("Bars are rides. Dark: unused while patients waited.")


def _put_right(incident: Incident, lesson: Lesson) -> Picture:
    """The first patient's way to care, as it went and as it could have gone."""
    scene, name, lanes = scene_of(incident), lesson.patients[0], []
    for plan in (lesson.as_done, lesson.corrected):
        trip = next((trip for trip in plan.trips if trip.patient == name), None)
        if trip is None:
            lanes.append(Lane(_("No ride"), []))
            continue
        marks = [Mark(trip.depart_min, trip.arrive_min, TRIAGE_COLOURS[trip.triage])]
        if trip.wait_min:
            marks.append(Mark(trip.arrive_min, trip.care_min))
        lanes.append(Lane(scene.label(trip.hospital), marks))
    if _way(lesson.as_done, name) == _way(lesson.corrected, name):
        return lanes[:1], _("No. {who} as it went. Dark: wait or transfer.", who=name)
    return lanes, _("No. {who} as it went, and put right. Dark: wait or transfer.", who=name)


def _way(outcome: Outcome, patient: str) -> list[tuple[str, int, int]]:
    """To the minute, as a smaller difference does not show."""
    trips = (trip for trip in outcome.trips if trip.patient == patient)
    return [(trip.hospital, round(trip.depart_min), round(trip.care_min or 0)) for trip in trips]
