"""Move a patient in any plan or log, and see the effect. The first move makes a copy."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.algorithms.registry import ALGORITHMS
from core.algorithms.solver import SECONDS
from core.copies.moves import Mover, Turn, replanned
from core.copies.scoring import (
    copy_of_log,
    copy_of_plan,
    dropped_patients,
    effect,
    score_copy,
    score_original,
)
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import Work, in_worker
from dashboard.app.state.children import Child
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.own_plans import COPIES, copy_key, debriefing_of, incident_of, own_plans
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.app.text.wording import ESTIMATE_NOTE
from dashboard.copies import copy_text
from dashboard.widgets import banners, messages
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.progress import Running, follow, watcher

TITLE = msg("Move a patient")
SPOT = "plan-editor"
# For no hospital and no vehicle, as a select box reads None as nothing chosen. No id is empty.
NONE = ""
# Of the name that a copy takes over, in characters.
LONGEST_NAME = 200


@dataclass
class _Editor:
    """`plan` is a key of the list of plans. `planning` is the copy whose rest is being planned.

    `changes` counts the user's choices, so that after each the boxes start from what is stored.
    """

    plan: str | None = None
    patient: str | None = None
    planning: PlanCopy | None = None
    changes: int = 0


@dataclass(frozen=True)
class _EditedPlan:
    """The plan in the editor. `stored` is None until a change has made it a copy."""

    opened: OpenIncident
    incident: Incident
    copy: PlanCopy
    stored: Child[PlanCopy] | None

    def keep(self, changed: PlanCopy) -> None:
        """Store a change. The first one adds the copy, and picks it for comparison."""
        if self.stored is None:
            key = copy_key(COPIES.add(self.opened, changed))
            self.opened.kept(_Editor).plan = key
            self.opened.pick_own(key, True)
        elif changed != self.copy:
            COPIES.change(self.opened, self.stored, changed)


def draw_plan_editor(opened: OpenIncident, plans: Sequence[ScoredPlan], incident: Incident) -> None:
    """`plans` were made for `incident`. It opens on the first of them, if that is a log."""
    editor, own = opened.kept(_Editor), own_plans(opened)
    solved = {plan.result.algorithm: plan for plan in plans if plan.result}
    titles = {key: say(plan.title) for key, plan in solved.items()}
    titles |= {key: plan.name for key, plan in own.items()}
    if not titles or not incident.patients:
        st.caption(_("No trips to show yet."))
        return
    chosen = editor.plan if editor.plan in titles else _first_choice(plans, titles)
    boxes = st.columns([5, 3, 5, 3, 4])
    with boxes[0]:
        _choice(opened, _("Plan or log"), titles, chosen, partial(setattr, editor, "plan"))
    try:
        if chosen in solved:
            edited = _from_algorithm(opened, solved[chosen], incident)
        else:
            edited = _from_own(opened, chosen, own[chosen])
        _moves(edited, boxes[1:])
        messages.draw_message(SPOT)
        _effect(edited)
    except InputError as error:
        st.error(as_markdown(str(error)))
        return
    _planning(edited)


def _first_choice(plans: Sequence[ScoredPlan], titles: Mapping[str, str]) -> str:
    """The key of the first log or copy on show, or else of the best plan, or else of any."""
    wanted = [say(plan.title) for plan in plans if plan.result is None]
    for name in wanted:
        for key, title in titles.items():
            if title == name:
                return key
    if "best" in titles:
        return "best"
    return next(iter(titles))


def _copy_name(title: str) -> str:
    return _("{name} (changed)", name=say(title)[:LONGEST_NAME])


def _from_algorithm(opened: OpenIncident, plan: ScoredPlan, incident: Incident) -> _EditedPlan:
    copy = copy_of_plan(_copy_name(plan.title), plan)
    return _EditedPlan(
        opened, incident, copy.replace(with_logs=incident is not opened.incident), None
    )


def _from_own(opened: OpenIncident, key: str, plan: Log | PlanCopy) -> _EditedPlan:
    incident = incident_of(opened, plan)
    if isinstance(plan, Log):
        copy = copy_of_log(_copy_name(plan.name), debriefing_of(opened).team(plan))
        return _EditedPlan(opened, incident, copy, None)
    stored = next((child for child in COPIES.of(opened) if copy_key(child) == key), None)
    return _EditedPlan(opened, incident, stored.value if stored else plan, stored)


def _act(opened: OpenIncident, action: Callable[[], object]) -> None:
    opened.kept(_Editor).changes += 1
    with messages.reporting(SPOT):
        action()


def _choice(
    opened: OpenIncident,
    label: str,
    options: Mapping[Any, str],
    present: Any,
    act: Callable[[Any], object],
) -> None:
    # The browser holds a choice by its label, so each language has a widget of its own.
    key = opened.key(f"{SPOT}-{label}-{present}-{opened.kept(_Editor).changes}-{language()}")
    st.selectbox(
        label,
        list(options),
        index=list(options).index(present),
        format_func=lambda option: options.get(option, ""),
        key=key,
        on_change=lambda: _act(opened, lambda: act(st.session_state[key])),
        disabled=len(options) < 2,
    )


def _moves(edited: _EditedPlan, boxes: Sequence[Any]) -> None:
    opened, scene = edited.opened, scene_of(edited.incident)
    editor = opened.kept(_Editor)
    patients = {name: f"{name} ({triage_label(p.triage)})" for name, p in scene.patients.items()}
    patient = editor.patient if editor.patient in patients else next(iter(patients))
    mover = Mover(edited.incident, edited.copy, patient)
    trip = mover.trip
    vehicle = trip.vehicle if trip else None
    hospitals = _hospital_choices(edited.incident, patient, vehicle)
    if trip:
        vehicles = _vehicle_choices(edited.incident, vehicle)
        turns = {turn: _turn_text(turn) for turn in mover.turns()}
    else:
        vehicles = {NONE: " "}
        turns = dict.fromkeys(mover.turns(), " ")

    with boxes[0]:
        _choice(opened, _("Patient"), patients, patient, partial(setattr, editor, "patient"))
    with boxes[1]:
        _choice(
            opened,
            _("Goes to"),
            hospitals,
            trip.hospital if trip else NONE,
            lambda name: edited.keep(mover.to_hospital(name or None)),
        )
    with boxes[2]:
        _choice(
            opened,
            _("Vehicle"),
            vehicles,
            vehicle or NONE,
            lambda name: edited.keep(mover.to_vehicle(name or None)),
        )
    with boxes[3]:
        _choice(
            opened,
            _("Turn in that vehicle"),
            turns,
            mover.turn,
            lambda turn: edited.keep(mover.to_turn(turn)),
        )


def _hospital_choices(incident: Incident, patient: str, vehicle: str | None) -> dict[str, str]:
    """Labels by id. The nearest for the patient's vehicle comes first, and staying last."""
    scene = scene_of(incident)
    station = scene.patients[patient].station
    kind = scene.vehicles[vehicle].kind if vehicle else "ambulance"
    minutes = {name: scene.travel.minutes(station, name, kind) for name in scene.hospitals}
    choices = {
        name: _("{hospital}, {minutes:.0f} min", hospital=scene.label(name), minutes=minutes[name])
        for name in sorted(minutes, key=minutes.__getitem__)
    }
    choices[NONE] = _("Stays at the scene")
    return choices


def _vehicle_choices(incident: Incident, present: str | None) -> dict[str, str]:
    """Labels by id. An ambulance without a name is offered where there can be one."""
    scene = scene_of(incident)
    named = {name: name for name in scene.vehicles}
    if present is None or scene.settings.unlimited_ambulances:
        return {NONE: _("An ambulance"), **named}
    return named


def _turn_text(turn: Turn) -> str:
    if turn.patient is None:
        return _("First", context="turn")
    if turn.along:
        return _("Together with {patient}", patient=turn.patient)
    return _("After {patient}", patient=turn.patient)


def _effect(edited: _EditedPlan) -> None:
    copy, incident = edited.copy, edited.incident
    found, original = score_copy(incident, copy), score_original(incident, copy)
    rows = copy_text.changed_rows(incident, original, found)
    if rows:
        text = copy_text.effect_sentence(copy.source, original, found.outcome)
    elif edited.stored:
        text = msg("This copy is the same as {source}.", source=copy.source)
    else:
        text = msg("Pick a patient, and change where or how they go. That makes a copy.")
    alarms = [
        msg("Now breaks a rule: {rule}.", rule=breach.message)
        for breach in effect(original, found.outcome).broken
    ]
    dropped = dropped_patients(incident, copy)
    if dropped:
        alarms.append(
            msg(
                "Left out, as their patient, hospital or vehicle is gone: the trips of {patients}.",
                patients=dropped,
            )
        )
    st.html(banners.verdict(text, variant="sb-effect") + banners.alarm(alarms))
    _buttons(edited)
    if rows:
        st.dataframe(rows, hide_index=True, height=min(248, 38 + 35 * len(rows)))
        st.caption(say(joined((_times_note(copy), ESTIMATE_NOTE))))


def _times_note(copy: PlanCopy) -> str:
    if copy.times is None:
        return ""
    if copy.present.replanned:
        return msg("Planned again with the handbook's times, not the logged ones.")
    return msg("Other rides keep their logged times where they can; ≈ marks our estimate.")


def _buttons(edited: _EditedPlan) -> None:
    opened, copy, stored = edited.opened, edited.copy, edited.stored
    editor, patients = opened.kept(_Editor), scene_of(edited.incident).patients
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button(
            _("Undo this move"),
            on_click=_act,
            args=(opened, lambda: edited.keep(copy.undone())),
            disabled=len(copy.versions) < 2,
        )
        key = opened.key(f"{SPOT}-pins-{editor.changes}-{stored and stored[:2]}")

        def pin() -> None:
            edited.keep(copy.then(copy.present.replace(pinned=st.session_state[key])))

        st.multiselect(
            _("Pinned: these keep their hospital"),
            list(patients),
            [name for name in copy.present.pinned if name in patients],
            key=key,
            on_change=_act,
            args=(opened, pin),
            placeholder=" ",
            width=340,
        )
        st.button(
            _("Plan the rest"),
            on_click=_act,
            args=(opened, partial(_start_planning, edited)),
            disabled=editor.planning == copy,
            help=_("Finds the best plan in which the pinned patients keep their hospital."),
        )
        if stored:
            delete = partial(COPIES.delete, stored)
            st.button(_("Delete this copy"), on_click=_act, args=(opened, delete), type="tertiary")


def _start_planning(edited: _EditedPlan) -> None:
    edited.keep(edited.copy)
    editor = edited.opened.kept(_Editor)
    copies = {copy_key(child): child.value for child in COPIES.of(edited.opened)}
    editor.planning = edited.copy if edited.stored else copies.get(editor.plan or "")


def _planning(edited: _EditedPlan) -> None:
    """A further move, or another plan in the editor, stops it."""
    opened, copy = edited.opened, edited.copy
    editor, options = opened.kept(_Editor), dict(opened.options.get("best", {}))
    if editor.planning != copy:
        editor.planning = None
        JOBS.watch(watcher(SPOT), {})
        return
    seconds = options.get(SECONDS.name, SECONDS.default)
    search = partial(replanned, edited.incident, copy, opened.goal, options)
    work: Work[PlanCopy] = partial(in_worker, search, seconds=seconds)
    key = (SPOT, fingerprint(edited.incident), copy.model_dump_json(), opened.goal, str(options))
    job = JOBS.watch(watcher(SPOT), {key: work})[key]
    if not job.done.is_set():
        follow([Running(ALGORITHMS["best"].title, job, seconds)])
    elif job.result:
        editor.planning = None
        _act(opened, partial(edited.keep, job.result))
        st.rerun()
    else:
        st.error(as_markdown(job.error or ""))
