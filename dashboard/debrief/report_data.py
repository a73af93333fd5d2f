"""The debrief as plain data, for `report --json`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from core import Incident, Result
from core.debriefing.assumptions import assumptions_of
from core.debriefing.lessons.lesson import ADVICE, Lesson
from core.debriefing.logs import TeamLog
from core.debriefing.review import Review
from core.importing.logs import Remark
from dashboard.app.text.assumptions import worded

Data = dict[str, Any]


def report_data(
    incident: Incident, teams: Sequence[tuple[TeamLog, Review | None]], bests: Sequence[Result]
) -> Data:
    """Other programs rely on its keys. Messages in it are not yet translated.

    `incident` has what all teams used, and `bests` holds each team's own best plan.
    """
    logs = [_log(team, review, best) for (team, review), best in zip(teams, bests, strict=True)]
    return {
        "incident": _incident(incident),
        "assumptions": _assumptions(incident, [team for team, _ in teams]),
        "best": logs[0]["best"],
        "logs": logs,
    }


def _incident(incident: Incident) -> Data:
    return incident.to_dict() | {"format": incident.format_with_logs}


def _assumptions(incident: Incident, teams: Sequence[TeamLog]) -> list[Data]:
    found = worded(incident, assumptions_of(incident, teams))
    return [{"code": one.assumption.code, "text": one.text} for one in found]


def _log(team: TeamLog, review: Review | None, best: Result) -> Data:
    trips = [
        {
            "patient": trip.patient,
            "triage": trip.triage,
            "hospital": trip.hospital,
            "vehicle": trip.vehicle if team.log.in_order else trip.planned.vehicle,
            "ride": trip.planned.ride,
            "depart_min": trip.depart_min,
            "arrive_min": trip.arrive_min,
            "care_min": trip.care_min,
            "survival": trip.survival,
            "estimated": team.unlogged_times(trip.patient),
        }
        for trip in team.outcome.trips
    ]
    return {
        "name": team.log.name,
        "incident": _incident(team.incident),
        "assumptions": _assumptions(team.incident, [team]),
        "best": _best(best),
        "trips": trips,
        "stayed": team.stayed,
        "set_aside": [_row(remark) for remark in team.set_aside],
        "questions": [_row(remark) for remark in team.questions],
        "warnings": list(team.log.warnings),
        "breaches": [asdict(breach) for breach in team.outcome.breaches],
        "kpis": asdict(team.outcome.kpis),
        "lessons": [_lesson(lesson) for lesson in review.lessons] if review else [],
        "went_well": review.went_well if review else [],
    }


def _best(result: Result) -> Data:
    """As `solve` prints it, with the tag that each trip was planned by."""
    data, tags = result.to_dict(), {trip.patient: trip.triage for trip in result.outcome.trips}
    return data | {"trips": [trip | {"triage": tags[trip["patient"]]} for trip in data["trips"]]}


def _row(remark: Remark) -> Data:
    return {"sheet": remark.row.sheet, "row": remark.row.line, "reason": remark.text}


def _lesson(lesson: Lesson) -> Data:
    return {
        "kind": lesson.kind,
        "key": lesson.key,
        "title": lesson.title,
        "firm": lesson.firm,
        "rests_on": list(lesson.rests_on),
        "effect": lesson.effect,
        "text": lesson.text,
        "advice": ADVICE[lesson.kind],
        "assumes": list(lesson.assumes),
        "survivors": lesson.survivors,
        "minutes": lesson.minutes,
        "t1_minutes": lesson.t1_minutes,
        "in_time": lesson.in_time,
        "patients": lesson.patients,
        "hospitals": lesson.hospitals,
        "vehicles": lesson.vehicles,
    }
