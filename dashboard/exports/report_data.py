"""The debrief as plain data, for `report --json`."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from core import Incident
from core.analysis.assumptions import assumptions_of
from core.analysis.debrief import Review
from core.analysis.lessons.lesson import ADVICE, Lesson
from core.analysis.logs import Logged
from core.files.logs import Remark
from core.model.incident import FORMAT
from dashboard.text.assumptions import worded
from dashboard.text.debrief_text import Team
from dashboard.text.shown import Shown

Data = dict[str, Any]


def report_data(
    incident: Incident, teams: Sequence[tuple[Team, Review | None]], best: Shown
) -> Data:
    assumptions = worded(incident, assumptions_of(incident, [team.logged for team, _ in teams]))
    return {
        "incident": incident.to_dict() | {"format": FORMAT},
        "assumptions": [{"code": one.assumption.code, "text": one.text} for one in assumptions],
        "best": best.result.to_dict(),
        "logs": [_log(team.logged, review) for team, review in teams],
    }


def _log(logged: Logged, review: Review | None) -> Data:
    trips = [
        {
            "patient": trip.patient,
            "hospital": trip.hospital,
            "vehicle": trip.vehicle if logged.log.in_order else trip.planned.vehicle,
            "ride": trip.planned.ride,
            "depart_min": trip.depart_min,
            "arrive_min": trip.arrive_min,
            "care_min": trip.care_min,
            "survival": trip.survival,
            "estimated": logged.estimated(trip.patient),
        }
        for trip in logged.outcome.trips
    ]
    return {
        "name": logged.log.name,
        "trips": trips,
        "stayed": logged.stayed,
        "set_aside": [_row(remark) for remark in logged.set_aside],
        "questions": [_row(remark) for remark in logged.questions],
        "warnings": list(logged.log.warnings),
        "breaches": [asdict(breach) for breach in logged.outcome.breaches],
        "kpis": asdict(logged.outcome.kpis),
        "lessons": [_lesson(lesson) for lesson in review.lessons] if review else [],
        "went_well": review.went_well if review else [],
    }


def _row(remark: Remark) -> Data:
    return {"sheet": remark.row.sheet, "row": remark.row.line, "reason": remark.text}


def _lesson(lesson: Lesson) -> Data:
    return {
        "kind": lesson.kind,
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
