"""The tab with a team's learning goals, agreed actions and scorecard."""

from functools import partial

import streamlit as st

from core import Incident
from core.debriefing.logs import TeamLog
from core.debriefing.scorecard import OWN, Line, scorecard
from core.model.clock import parse_minute
from core.model.trainer_notes import FULL_SCORE, AgreedAction, Part
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown
from dashboard.debrief import notes_text
from dashboard.debrief.note_boxes import NoteBoxes
from dashboard.widgets import controls
from dashboard.widgets.form import refusing

TITLE = msg("Goals and scorecard")
_DATE_FORMATS = {"nl": "DD-MM-YYYY", "de": "DD.MM.YYYY"}
# Among the scores on offer, this takes the trainer's back.
_NO_SCORE = -1


def draw_notes(opened: OpenIncident, team: TeamLog) -> None:
    """All that is entered here is printed on this team's handout."""
    boxes = NoteBoxes.of(opened, team.log)
    left, right = st.columns([2, 3], gap="large")
    with left:
        _draw_goals(boxes)
    with right:
        _draw_actions(boxes)
    if boxes.notes.observations:
        _draw_observations(boxes, team.incident)
    _draw_scorecard(boxes, team)


def _heading(text: str) -> None:
    st.markdown(f"**{as_markdown(text)}**")


def _draw_goals(boxes: NoteBoxes) -> None:
    _heading(_("Learning goals"))
    for goal in boxes.notes.goals:
        with st.container(horizontal=True, vertical_alignment="center"):
            boxes.text("goals", goal.id, "text", _("Learning goal"), goal.text)
            boxes.delete_button("goals", goal.id)
    boxes.adder("goals", _("New learning goal"))
    boxes.draw_message("goals")


def _draw_actions(boxes: NoteBoxes) -> None:
    _heading(_("Agreed actions"))
    for action in boxes.notes.actions:
        what, who, when, delete = st.columns([8, 4, 3.5, 3], vertical_alignment="center")
        with what:
            boxes.text("actions", action.id, "text", _("What"), action.text)
        with who:
            boxes.text("actions", action.id, "owner", _("Who"), action.owner)
        with when:
            _draw_date(boxes, action)
        with delete:
            boxes.delete_button("actions", action.id)
    boxes.adder("actions", _("New action"))
    boxes.draw_message("actions")


def _draw_date(boxes: NoteBoxes, action: AgreedAction) -> None:
    controls.value(
        st.date_input,
        _("By when"),
        action.due,
        boxes.reported("actions", partial(boxes.change, "actions", action.id, "due")),
        key=boxes.key("actions", action.id, "due"),
        format=_DATE_FORMATS.get(language(), "DD/MM/YYYY"),
        label_visibility="collapsed",
    )


def _draw_observations(boxes: NoteBoxes, incident: Incident) -> None:
    _heading(_("Observations"))
    for one in boxes.notes.observations:
        with st.container(horizontal=True, vertical_alignment="center"):
            _draw_time(boxes, incident, "observations", one.id, one.at_min)
            boxes.text("observations", one.id, "text", _("What happened"), one.text)
            boxes.delete_button("observations", one.id)
    boxes.draw_message("observations")


def _draw_scorecard(boxes: NoteBoxes, team: TeamLog) -> None:
    sections = {section.id: section for section in scorecard(team, boxes.notes)}
    key = boxes.opened.key("scorecard")
    shown, remember = controls.remembered(key, next(iter(sections)))
    section = sections[shown]
    _heading(_("Scorecard"))
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.select(
            _("Scorecard"),
            {name: one.title for name, one in sections.items()},
            shown,
            remember,
            key=key,
            widget=st.radio,
            horizontal=True,
            label_visibility="collapsed",
        )
        if section.lines:
            st.caption(as_markdown(notes_text.total_of(section)))
    boxes.draw_message("scorecard")
    with st.container(gap="xsmall"):
        for line in section.lines:
            _draw_line(boxes, team.incident, line, is_own=shown == OWN)
    if shown == OWN:
        boxes.adder("scorecard", _("New criterion"))
    st.caption(say(notes_text.SCALE))


def _draw_line(boxes: NoteBoxes, incident: Incident, line: Line, *, is_own: bool) -> None:
    name = line.indicator.id
    what, score, rest = st.columns([5, 2.5, 5], vertical_alignment="center")
    with what, st.container(gap=None):
        if is_own:
            boxes.text("scorecard", name, "title", _("Criterion"), line.rating.title)
        else:
            st.text(say(notes_text.label_of(line)))
        for text in filter(None, (notes_text.source_of(incident, line), _of_time(incident, line))):
            st.caption(as_markdown(text))
    with score:
        _draw_score(boxes, line)
    with rest, st.container(horizontal=True, vertical_alignment="center"):
        _draw_time(boxes, incident, "scorecard", name, line.rating.at_min)
        boxes.text("scorecard", name, "text", _("Remark"), line.rating.text)
        if is_own:
            boxes.delete_button("scorecard", name)


def _of_time(incident: Incident, line: Line) -> str:
    """What a time that the trainer typed does to the score."""
    standard = line.indicator.within_min
    if line.rating.at_min is None or line.source == "trainer":
        return ""
    if standard is None:
        return _("This has no time limit, so a time gives no score. Pick 0, 1 or 2.")
    return _("Scored by your time. The limit was {time}.", time=incident.clock(standard))


def _draw_score(boxes: NoteBoxes, line: Line) -> None:
    """Taking the trainer's score back leaves that of the time or the log, if there is one."""

    def picked(score: int) -> None:
        boxes.change("scorecard", line.indicator.id, "score", None if score == _NO_SCORE else score)

    controls.select(
        as_markdown(line.indicator.title),
        {_NO_SCORE: "–"} | {score: str(score) for score in range(FULL_SCORE + 1)},
        _NO_SCORE if line.score is None else line.score,
        boxes.reported("scorecard", picked),
        key=boxes.key("scorecard", line.indicator.id, "score"),
        widget=st.radio,
        horizontal=True,
        label_visibility="collapsed",
    )


def _draw_time(
    boxes: NoteBoxes, incident: Incident, part: Part, name: str, minute: float | None
) -> None:
    def typed(text: str) -> None:
        with refusing(_("Time")):
            at_min = parse_minute(text, boxes.opened.incident.start) if text.strip() else None
        boxes.change(part, name, "at_min", at_min)

    controls.value(
        st.text_input,
        _("Time"),
        say(notes_text.time_of(incident, minute)),
        boxes.reported(part, typed),
        key=boxes.key(part, name, "time"),
        placeholder=_("Time"),
        label_visibility="collapsed",
        width=90,
    )
