"""The debrief for a room: one screen for the answer, one for each lesson, and what went well."""

from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from core.debriefing.assumptions import assumptions_of, worth_asking
from core.debriefing.lessons.lesson import Lesson
from core.debriefing.notes import ToldLesson
from core.formats.samples import sample_text
from dashboard.app.templates import render
from dashboard.app.text.assumptions import worded
from dashboard.app.text.language import _
from dashboard.app.text.style import TRIAGE_COLOURS
from dashboard.debrief import answer, debrief_text, lesson_text
from dashboard.debrief.lanes import lanes_html
from dashboard.debrief.lesson_pictures import picture_of
from dashboard.debrief.replay import replay_data
from dashboard.debrief.reviewed import Reviewed
from dashboard.widgets.map.scripts import as_script_data
from dashboard.widgets.map.standalone import inline_assets

MOST_LATE_NAMED = 3
# A lesson's stretch of the replay has this many minutes to spare at either end.
MARGIN_MIN = 3
_FILES = ("handout.css", "replay.css", "projector.css", "replay.js", "projector.js")


class _Screen(NamedTuple):
    """A lesson of the trainer's own has words only. `stretch` is from one minute to another."""

    told: ToldLesson
    cost: str = ""
    picture: Markup = Markup()
    legend: str = ""
    colours: tuple[tuple[str, str], ...] = ()
    stretch: tuple[float, float] | None = None


def projector_html(shown: Reviewed) -> str:
    """One page with everything inside, which needs no internet. The review must be there."""
    assert shown.review
    team, incident = shown.team, shown.incident
    replay: dict[str, Any] = replay_data(incident, shown.plans)
    replay["backdrop"]["tiles"] = False
    words = {"replay": _("Replay this"), "picture": _("Back to the lesson")}
    page = render(
        "debrief/projector.html",
        assets=inline_assets(*(Path(__file__).with_name(name) for name in _FILES)),
        name=sample_text(incident.name),
        team=team.scored.title,
        in_time=answer.in_time(team, shown.best),
        late=answer.late_lines(team, MOST_LATE_NAMED),
        counts=answer.counts(team),
        deadlines=answer.deadlines(team),
        times_note=debrief_text.TIMES_NOTE,
        assumed=worded(incident, worth_asking(assumptions_of(incident, [team]), [])),
        screens=[_screen(shown, told) for told in shown.lessons],
        no_lessons="" if shown.review.lessons else lesson_text.NO_LESSONS,
        notes=team.log.debrief,
        went_well=shown.review.went_well,
        data=Markup(as_script_data({"replay": replay, "words": words})),
    )
    return str(page)


def _screen(shown: Reviewed, told: ToldLesson) -> _Screen:
    if told.lesson is None:
        return _Screen(told)
    lanes, legend = picture_of(shown.incident, shown.team.outcome, told.lesson)
    used = {mark.colour for lane in lanes for mark in lane.marks}
    colours = tuple(pair for pair in TRIAGE_COLOURS.items() if pair[1] in used)
    picture = lanes_html(shown.incident, lanes)
    cost = lesson_text.cost_of(told.lesson)
    return _Screen(told, cost, picture, legend, colours, _stretch(shown, told.lesson))


def _stretch(shown: Reviewed, lesson: Lesson) -> tuple[float, float] | None:
    """From the first decision that shows the habit, until its patients are in care."""
    patients = set(lesson.patients)
    # A wrong tag has no minute of its own.
    minutes = [slip.minute for slip in lesson.slips if slip.minute]
    for trip in shown.team.outcome.trips:
        if trip.patient in patients:
            minutes += [trip.depart_min, trip.care_min or trip.arrive_min]
    if not minutes:
        return None
    return max(0, min(minutes) - MARGIN_MIN), max(minutes) + MARGIN_MIN
