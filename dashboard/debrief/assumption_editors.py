"""A debrief's assumptions as questions. Each opens on the values that would replace it."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from core import Incident, InputError
from core.debriefing.assumptions import Assumption, worth_asking
from core.debriefing.lessons.lesson import Lesson
from core.editing.assumption_actions import (
    answer_rows,
    answer_times,
    answer_travel,
    use_listed_ambulances,
)
from core.editing.field_names import FIELD_NAMES
from core.editing.incident_actions import change_setting
from core.editing.setting_labels import SETTING_LABELS, SWITCHES
from core.editing.start_actions import correct_start
from core.importing.tables.moments import read_start
from core.model.assumed import FILLS
from core.places.positions import find_place
from core.places.register import entries_near, entry_at
from core.places.towns import Position
from core.referee import scene_of
from core.text import msg
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.assumptions import Worded
from dashboard.app.text.columns import COLUMNS
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown
from dashboard.app.text.typed_numbers import number_text, read_number
from dashboard.widgets import controls, messages, place_box
from dashboard.widgets.editors import rows as list_rows
from dashboard.widgets.form import Form, refusing

WIDTH = 560
MOST_PLACES = 12
# With more rows than this, one box can fill in a whole column.
FEW_ROWS = 3
MOST_HOSPITALS = 40
MATCHES = msg(
    "Each is matched by name to the register of hospitals. Given travel times still count."
)
_FIELDS = {
    **FILLS,
    "capacity_unknown": ("t1_per_hour", "total_per_hour"),
    "capacity_invented": ("t1_per_hour", "total_per_hour"),
    "vehicle_times_unknown": ("ready_min",),
    "vehicle_invented": ("base", "ready_min", "seats"),
}
_BUTTONS = {
    "ambulances_unlimited": msg("Plan with the listed ambulances"),
    "t3_stay": msg("Let the best plan carry T3s too"),
}
# Each is asked only while its assumption holds.
_QUESTIONS = {
    "capacity_unknown": msg("How many can each hospital take?"),
    "capacity_invented": msg("How many can each hospital take?"),
    "start_unknown": msg("When did the incident happen?"),
    "ready_times_unknown": msg("When were the patients ready to leave?"),
    "vehicle_times_unknown": msg("When were the vehicles at the scene?"),
    "times_assumed": msg("How long do loading and handover take?"),
    "triage_unknown": msg("Which triage did the patients have?"),
}
# The editors that stay within reach after an answer, by an assumption's code and part.
_TOPICS = {
    ("capacity_unknown", "hospitals"): msg("Capacities"),
    ("care_invented", "hospitals"): msg("Levels and specialties"),
    ("start_unknown", None): msg("Start", context="time"),
    ("ready_times_unknown", "patients"): msg("When patients are ready"),
    ("triage_unknown", "patients"): msg("Triage"),
    ("vehicle_times_unknown", "vehicles"): msg("When vehicles are ready"),
    ("seats_from_log", "vehicles"): msg("Seats"),
    ("drives_from_log", "travel"): msg("Drives"),
    ("flights_from_log", "travel"): msg("Flights"),
    ("position_unknown", "stations"): msg("Where the scene is"),
    ("position_unknown", "hospitals"): msg("Where the hospitals are"),
}
# In place of the position of a hospital in the register.
NOT_IN_REGISTER = ()
# Stores what was filled in.
Send = Callable[[], None]


class _Question(NamedTuple):
    """`incident` is the open one with what its logs add, and `about` counts its rows.

    While it `is_assumed`, an answer also confirms the values that the user left as they were.
    """

    opened: OpenIncident
    incident: Incident
    about: Assumption
    form: Form
    is_assumed: bool

    @property
    def rows(self) -> list[Any]:
        return [getattr(self.incident, self.about.part or "")[i] for i in self.about.rows]

    def answer(self, answers: dict[str, dict[str, Any]]) -> None:
        code = self.about.code if self.is_assumed else None
        with refusing():
            self.opened.do(answer_rows, self.about.part or "", answers, code)


def draw_assumptions(
    opened: OpenIncident,
    incident: Incident,
    assumptions: Sequence[Worded],
    lessons: Sequence[Lesson],
) -> None:
    """A button for each question that is worth asking, one for all that is assumed, and one that
    leads to any answer. `incident` is the team's.
    """
    words = {one.assumption: one for one in assumptions}
    for about in worth_asking(list(words), lessons):
        label: str = _QUESTIONS.get(about.code) or msg(
            "{assumption}: is that right?", assumption=words[about].short
        )
        menu = _menu(opened, f"assumed-{about.code}-{about.part}", label, "secondary")
        if menu.open:
            with menu, st.container(width=WIDTH):
                _draw_assumption(opened, incident, words[about])
    if assumptions:
        label = _("All that is assumed ({count})", count=len(assumptions))
        menu = _menu(opened, "all-assumed", label, "tertiary")
        if menu.open:
            with menu:
                _draw_all(opened, incident, assumptions)
    menu = _menu(opened, "answers", _("Change a value"), "tertiary")
    if menu.open:
        with menu, st.container(width=WIDTH):
            _draw_answers(opened, incident)


def _draw_assumption(opened: OpenIncident, incident: Incident, one: Worded, spot: str = "") -> None:
    listed = one.assumption.code == "position_from_register"
    st.markdown(as_markdown(MATCHES if listed else one.text))
    _draw_form(opened, incident, one.assumption, is_assumed=True, spot=spot)


def _draw_all(opened: OpenIncident, incident: Incident, assumptions: Sequence[Worded]) -> None:
    """The whole list, with the form of the one that is picked."""
    by_topic = {(one.assumption.code, one.assumption.part): one for one in assumptions}
    with st.container(width=WIDTH):
        picker = Form(opened.key("all-assumed"))
        topic = picker.select(
            "topic",
            _("Assumed"),
            {topic: as_markdown(one.short) for topic, one in by_topic.items()},
            widget=st.radio,
            horizontal=True,
            label_visibility="collapsed",
        )
        if topic:
            _draw_assumption(opened, incident, by_topic[topic], spot="all")


def _menu(opened: OpenIncident, name: str, label: str, look: Any) -> Any:
    """It closes when the work changes, so that the effect of an answer is in view."""
    key = opened.key(f"{name}-{opened.revision}")
    return st.popover(as_markdown(label), type=look, key=key, on_change="rerun")


def _draw_answers(opened: OpenIncident, incident: Incident) -> None:
    rows = {topic: _rows_of(incident, *topic) for topic in _TOPICS}
    topics = {topic: title for topic, title in _TOPICS.items() if rows[topic] or not topic[1]}
    picker = Form(opened.key("answers"))
    topic = picker.select("topic", _("What to change"), topics)
    if topic:
        _draw_form(opened, incident, Assumption(*topic, rows[topic]), is_assumed=False)
    for path, label in SWITCHES.items():
        controls.value(
            st.checkbox,
            say(label),
            getattr(incident.settings, path),
            messages.reported("open", partial(_switch, opened, path)),
            key=opened.key(f"answers-{path}"),
        )


def _rows_of(incident: Incident, code: str, part: str | None) -> tuple[int, ...]:
    if part == "travel":
        legs = enumerate(incident.travel)
        return tuple(i for i, leg in legs if getattr(leg, _travel_field(code)) is not None)
    return tuple(range(len(getattr(incident, part)))) if part else ()


def _switch(opened: OpenIncident, path: str, is_on: bool) -> None:
    if path == "unlimited_ambulances" and not is_on:
        opened.do(use_listed_ambulances)
    else:
        opened.do(change_setting, path, is_on)


def _draw_form(
    opened: OpenIncident, incident: Incident, about: Assumption, *, is_assumed: bool, spot: str = ""
) -> None:
    """`spot` tells apart two menus that hold the same form."""
    if about.code == "times_estimated":
        st.caption(_("Fill them in on the Log tab."))
        return
    key = opened.key(f"answer-{about.code}-{about.part}-{is_assumed}{spot}")
    if about.code == "start_unknown":
        _draw_start(opened, key)
        return
    form = Form(key)
    send = _editor(_Question(opened, incident, about, form, is_assumed))

    def sent() -> None:
        with messages.reporting(key):
            send()
            form.clear()

    label = _BUTTONS.get(about.code) or msg("Use these")
    st.button(say(label), type="primary", key=f"{key}-send", on_click=sent)
    messages.draw_message(key)


def _editor(question: _Question) -> Send:
    code, part = question.about.code, question.about.part
    if code == "ambulances_unlimited":
        return partial(_switch, question.opened, "unlimited_ambulances", False)
    if code == "t3_stay":
        return partial(_switch, question.opened, "carry_t3", True)
    if code == "times_assumed":
        return _times(question)
    if part == "travel":
        return _travel_times(question)
    if code.startswith("position"):
        return _hospital_matches(question) if part == "hospitals" else _places(question)
    return _values(question)


def _draw_start(opened: OpenIncident, key: str) -> None:
    """One box, so Enter applies it."""

    def typed(text: str) -> None:
        with refusing(msg("Start", context="time")):
            try:
                start = read_start(text)
            except ValueError as error:
                raise InputError(str(error)) from None
            opened.do(correct_start, start)

    label, present = _("When did the incident happen?"), opened.incident.clock(0)
    controls.value(st.text_input, label, present, messages.reported(key, typed), key=key)
    st.caption(_("With another start, all clock times stay as they are, in the logs too."))
    messages.draw_message(key)


def _times(question: _Question) -> Send:
    names, form = ("load_min", "handover_min"), question.form
    for name in names:
        minutes = number_text(getattr(question.incident.settings, name)) or ""
        form.text(name, say(SETTING_LABELS[name]), minutes)

    def send() -> None:
        with refusing(msg("Minutes")):
            question.opened.do(answer_times, {name: read_number(form[name]) for name in names})

    return send


def _values(question: _Question) -> Send:
    code, part, form = question.about.code, question.about.part or "", question.form
    frame, config = list_rows.table(part, question.incident)
    fields = [name for name in _FIELDS[code] if name in frame]  # type: ignore[index]
    shown = frame[fields].astype(object).where(frame[fields].notna(), None)
    labels = {row.id: getattr(row, "label", row.id) for row in question.rows}
    cells = {
        name: {"label": label, **shown.iloc[index].to_dict()}
        for index, (name, label) in zip(question.about.rows, labels.items(), strict=True)
    }
    for_all = []
    if len(cells) > FEW_ROWS and code in ("capacity_unknown", "ready_times_unknown"):
        for_all = fields
        with st.container(horizontal=True):
            for field in fields:
                form.text(field, _("{field}, for all", field=FIELD_NAMES[field]))
    heading = config["name" if part == "hospitals" else "id"]["label"]
    first = {"label": st.column_config.TextColumn(heading, disabled=True)}
    form.table("answer", cells, first | {field: config[field] for field in fields})

    columns = {column.field: column for column in COLUMNS[part]}

    def send() -> None:
        everyone = {field: form[field] for field in for_all if form[field].strip()}
        typed = {name: everyone | form["answer"].get(name, {}) for name in cells}
        filled_in = {name: values for name, values in typed.items() if values}
        # An empty capacity is no answer, unless all are left empty on purpose.
        if not question.is_assumed or (filled_in and code.startswith("capacity")):
            typed = filled_in
        answers = {}
        for name, values in typed.items():
            with refusing(row=labels[name]):
                answers[name] = {
                    field: list_rows.read_cell(columns[field], question.incident, cell)
                    for field, cell in values.items()
                }
        question.answer(answers)

    return send


def _travel_field(code: str) -> str:
    return "helicopter_min" if code == "flights_from_log" else "ambulance_min"


def _travel_times(question: _Question) -> Send:
    field, label = _travel_field(question.about.code), scene_of(question.incident).label
    shown = {(leg.origin, leg.destination): getattr(leg, field) for leg in question.rows}
    cells = {
        (origin, to): {"from": label(origin), "to": label(to), "minutes": number_text(minutes)}
        for (origin, to), minutes in shown.items()
    }
    config = {
        "from": st.column_config.TextColumn(_("From"), disabled=True),
        "to": st.column_config.TextColumn(_("To"), disabled=True),
        "minutes": st.column_config.TextColumn(_("Minutes")),
    }
    question.form.table("answer", cells, config)

    def send() -> None:
        minutes = dict(shown) if question.is_assumed else {}
        for leg, typed in question.form["answer"].items():
            with refusing(label(leg[1])):
                minutes[leg] = read_number(typed["minutes"] or "")
        with refusing(msg("Minutes")):
            question.opened.do(answer_travel, field, minutes)

    return send


def _hospital_matches(question: _Question) -> Send:
    hospitals, form = question.rows[:MOST_HOSPITALS], question.form
    near = next((place.position for place in question.incident.places if place.position), None)
    nearby = {(entry.lat, entry.lon): str(entry) for entry in entries_near(near)}
    with st.container(height=min(330, 10 + 56 * len(hospitals)), border=False, gap="xsmall"):
        for hospital in hospitals:
            own = entry_at(hospital.position)
            options: dict[Position | tuple[()], str] = {NOT_IN_REGISTER: msg("Not in the register")}
            if own:
                options[own.lat, own.lon] = str(own)
            left, right = st.columns([2, 3], vertical_alignment="center")
            left.text(hospital.label)
            with right:
                form.select(
                    f"match-{hospital.id}",
                    as_markdown(hospital.label),
                    options | nearby,
                    hospital.position if own else NOT_IN_REGISTER,
                    label_visibility="collapsed",
                )

    def send() -> None:
        answers = {}
        for hospital in hospitals:
            picked = form[f"match-{hospital.id}"]
            if picked or entry_at(hospital.position):
                lat, lon = picked or (None, None)
                answers[hospital.id] = {"lat": lat, "lon": lon}
        question.answer(answers)

    return send


def _places(question: _Question) -> Send:
    places, form = question.rows[:MOST_PLACES], question.form
    near = next((h.position for h in question.incident.hospitals if h.position), None)
    hint = _("A town, or coordinates such as 52.24, 6.58")
    for place in places:
        label = as_markdown(_('Where is "{place}"?', place=place.label))
        name = f"where-{place.id}"
        form.text(name, label, placeholder=hint)
        place_box.settle(form[name], partial(form.enter, name), form.key_of(name), near)

    def send() -> None:
        answers: dict[str, dict[str, Any]] = {place.id: {} for place in places}
        for place in places:
            if text := form[f"where-{place.id}"].strip():
                lat, lon = find_place(text, near)[0]
                answers[place.id] = {"lat": lat, "lon": lon}
        question.answer(answers)

    return send
