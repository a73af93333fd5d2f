"""Move a patient in any plan or log, and see the effect. The first move makes a copy."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from core import Incident, InputError
from core.algorithms.registry import ALGORITHMS
from core.algorithms.solver import SECONDS
from core.analysis.copies import copy_of_log, copy_of_plan, effect, scored_copy
from core.analysis.logs import scored
from core.analysis.overrides import Mover, Turn, replanned
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.referee import scene_of
from core.text import joined, msg
from dashboard.background.jobs import JOBS
from dashboard.background.workers import Work, in_worker
from dashboard.state.children import Child
from dashboard.state.desk import Desk
from dashboard.state.own_plans import COPIES, copy_key, incident_of, own_plans, shown_copy
from dashboard.text import copy_text
from dashboard.text.language import _, language, say
from dashboard.text.shown import OWN, Shown
from dashboard.text.style import INK, as_html, as_markdown, triage_label
from dashboard.text.wording import ESTIMATE_NOTE
from dashboard.widgets import library, messages
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.progress import Running, follow, watcher

TITLE = msg("Move a patient")
SPOT = "plan-editor"
# For no hospital and no vehicle, as a select box reads None as nothing chosen. No id is empty.
NONE = ""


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
class _Open:
    """The plan in the editor. `stored` is None until a change has made it a copy."""

    desk: Desk
    incident: Incident
    copy: PlanCopy
    stored: Child[PlanCopy] | None

    def keep(self, changed: PlanCopy) -> None:
        if self.stored is None:
            key = copy_key(COPIES.add(self.desk, changed))
            self.desk.kept(_Editor).plan = key
            self.desk.pick_own(key, True)
        elif changed != self.copy:
            COPIES.change(self.desk, self.stored, changed)


def draw_plan_editor(desk: Desk, plans: Sequence[Shown], incident: Incident) -> None:
    """`plans` were made for `incident`. It opens on the first of them, if that is a log."""
    editor, own = desk.kept(_Editor), own_plans(desk)
    solved = {plan.result.algorithm: plan for plan in plans if plan.result.algorithm != OWN}
    titles = {key: say(plan.title) for key, plan in solved.items()}
    titles |= {key: plan.name for key, plan in own.items()}
    if not titles or not incident.patients:
        st.caption(_("No trips to show yet."))
        return
    chosen = editor.plan if editor.plan in titles else _first_choice(plans, titles)
    boxes = st.columns([5, 3, 5, 3, 4])
    with boxes[0]:
        _choice(desk, _("Plan or log"), titles, chosen, partial(setattr, editor, "plan"))
    try:
        if chosen in solved:
            opened = _from_algorithm(desk, solved[chosen], incident)
        else:
            opened = _from_own(desk, chosen, own[chosen])
        _moves(opened, boxes[1:])
        messages.draw_message(SPOT)
        _effect(opened)
    except InputError as error:
        st.error(as_markdown(str(error)))
        return
    _planning(opened)
    library.undo_delete(COPIES, desk)


def _first_choice(plans: Sequence[Shown], titles: Mapping[str, str]) -> str:
    wanted = [say(plan.title) for plan in plans if plan.result.algorithm == OWN]
    named = (key for name in wanted for key, title in titles.items() if title == name)
    return next(named, "best" if "best" in titles else next(iter(titles)))


def _copy_name(title: str) -> str:
    return _("{name} (changed)", name=say(title)[:200])


def _from_algorithm(desk: Desk, plan: Shown, incident: Incident) -> _Open:
    copy = copy_of_plan(_copy_name(plan.title), plan.title, plan.result.plan, plan.outcome)
    return _Open(desk, incident, copy.replace(with_logs=incident is not desk.incident), None)


def _from_own(desk: Desk, key: str, plan: Log | PlanCopy) -> _Open:
    incident = incident_of(desk, plan)
    if isinstance(plan, Log):
        copy = copy_of_log(_copy_name(plan.name), scored(incident, plan))
        return _Open(desk, incident, copy, None)
    stored = next((child for child in COPIES.of(desk) if copy_key(child) == key), None)
    return _Open(desk, incident, stored.value if stored else plan, stored)


def _act(desk: Desk, action: Callable[[], object]) -> None:
    desk.kept(_Editor).changes += 1
    with messages.reporting(SPOT):
        action()


def _choice(
    desk: Desk, label: str, options: Mapping[Any, str], present: Any, act: Callable[[Any], object]
) -> None:
    # The browser holds a choice by its label, so each language has a widget of its own.
    key = desk.key(f"{SPOT}-{label}-{present}-{desk.kept(_Editor).changes}-{language()}")
    st.selectbox(
        label,
        list(options),
        index=list(options).index(present),
        format_func=lambda option: options.get(option, ""),
        key=key,
        on_change=lambda: _act(desk, lambda: act(st.session_state[key])),
        disabled=len(options) < 2,
    )


def _moves(opened: _Open, boxes: Sequence[Any]) -> None:
    desk, scene = opened.desk, scene_of(opened.incident)
    editor = desk.kept(_Editor)
    patients = {name: f"{name} ({triage_label(p.triage)})" for name, p in scene.patients.items()}
    patient = editor.patient if editor.patient in patients else next(iter(patients))
    mover = Mover(opened.incident, opened.copy, patient)
    trip, station = mover.trip, scene.patients[patient].station
    vehicle = trip.vehicle if trip else None

    kind = scene.vehicles[vehicle].kind if vehicle else "ambulance"
    minutes = {name: scene.travel.minutes(station, name, kind) for name in scene.hospitals}
    hospitals = {
        name: _("{hospital}, {minutes:.0f} min", hospital=scene.label(name), minutes=minutes[name])
        for name in sorted(minutes, key=minutes.__getitem__)
    }
    hospitals[NONE] = _("Stays at the scene")
    vehicles = {name: name for name in scene.vehicles} if trip else {NONE: " "}
    if trip and (vehicle is None or scene.settings.unlimited_ambulances):
        vehicles = {NONE: _("An ambulance"), **vehicles}
    turns = {turn: _turn_text(turn) if trip else " " for turn in mover.turns()}

    with boxes[0]:
        _choice(desk, _("Patient"), patients, patient, partial(setattr, editor, "patient"))
    with boxes[1]:
        _choice(
            desk,
            _("Goes to"),
            hospitals,
            trip.hospital if trip else NONE,
            lambda name: opened.keep(mover.to_hospital(name or None)),
        )
    with boxes[2]:
        _choice(
            desk,
            _("Vehicle"),
            vehicles,
            vehicle or NONE,
            lambda name: opened.keep(mover.to_vehicle(name or None)),
        )
    with boxes[3]:
        _choice(
            desk,
            _("Turn in that vehicle"),
            turns,
            mover.turn,
            lambda turn: opened.keep(mover.to_turn(turn)),
        )


def _turn_text(turn: Turn) -> str:
    if turn.patient is None:
        return _("First", context="turn")
    if turn.along:
        return _("Together with {patient}", patient=turn.patient)
    return _("After {patient}", patient=turn.patient)


def _effect(opened: _Open) -> None:
    copy, incident = opened.copy, opened.incident
    found = scored_copy(incident, copy)
    rows = copy_text.changed_rows(incident, found, shown_copy(opened.desk, copy, found, INK))
    if rows:
        text = copy_text.effect_sentence(copy.source, found.original, found.outcome)
    elif opened.stored:
        text = msg("This copy is the same as {source}.", source=copy.source)
    else:
        text = msg("Pick a patient, and change where or how they go. That makes a copy.")
    alarms = [
        msg("Now breaks a rule: {rule}.", rule=breach.message)
        for breach in effect(found.original, found.outcome).broken
    ]
    if found.dropped:
        alarms.append(
            msg(
                "Left out, as their patient, hospital or vehicle is gone: the trips of {patients}.",
                patients=found.dropped,
            )
        )
    html = f'<div class="sb-verdict sb-effect">{as_html(text)}</div>'
    if alarms:
        lines = "<br>".join(f"⚠ {as_html(line)}" for line in alarms)
        html += f'<div class="sb-alarm" role="alert">{lines}</div>'
    st.html(html)
    _buttons(opened)
    if rows:
        st.dataframe(rows, hide_index=True, height=min(248, 38 + 35 * len(rows)))
        st.caption(say(joined((_times_note(copy), ESTIMATE_NOTE))))


def _times_note(copy: PlanCopy) -> str:
    if copy.times is None:
        return ""
    if copy.present.replanned:
        return msg("Planned again with the handbook's times, not the logged ones.")
    return msg("Other rides keep their logged times where they can; ≈ marks our estimate.")


def _buttons(opened: _Open) -> None:
    desk, copy, stored = opened.desk, opened.copy, opened.stored
    editor, patients = desk.kept(_Editor), scene_of(opened.incident).patients
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.button(
            _("Undo this move"),
            on_click=_act,
            args=(desk, lambda: opened.keep(copy.undone())),
            disabled=len(copy.versions) < 2,
        )
        key = desk.key(f"{SPOT}-pins-{editor.changes}-{stored and stored[:2]}")

        def pin() -> None:
            opened.keep(copy.then(copy.present.replace(pinned=st.session_state[key])))

        st.multiselect(
            _("Pinned: these keep their hospital"),
            list(patients),
            [name for name in copy.present.pinned if name in patients],
            key=key,
            on_change=_act,
            args=(desk, pin),
            placeholder=" ",
            width=340,
        )
        st.button(
            _("Plan the rest"),
            on_click=_act,
            args=(desk, partial(_start_planning, opened)),
            disabled=editor.planning == copy,
            help=_("Finds the best plan in which the pinned patients keep their hospital."),
        )
        if stored:
            delete = partial(COPIES.delete, stored)
            st.button(_("Delete this copy"), on_click=_act, args=(desk, delete), type="tertiary")


def _start_planning(opened: _Open) -> None:
    opened.keep(opened.copy)
    editor = opened.desk.kept(_Editor)
    copies = {copy_key(child): child.value for child in COPIES.of(opened.desk)}
    editor.planning = opened.copy if opened.stored else copies.get(editor.plan or "")


def _planning(opened: _Open) -> None:
    """A further move, or another plan in the editor, stops it."""
    desk, copy = opened.desk, opened.copy
    editor, options = desk.kept(_Editor), dict(desk.options.get("best", {}))
    if editor.planning != copy:
        editor.planning = None
        JOBS.watch(watcher(SPOT), {})
        return
    seconds = options.get(SECONDS.name, SECONDS.default)
    search = partial(replanned, opened.incident, copy, desk.goal, options)
    work: Work[PlanCopy] = partial(in_worker, search, seconds=seconds)
    key = (SPOT, fingerprint(opened.incident), copy.model_dump_json(), desk.goal, str(options))
    job = JOBS.watch(watcher(SPOT), {key: work})[key]
    if not job.done.is_set():
        follow([Running(ALGORITHMS["best"].title, job, seconds)])
    elif job.result:
        editor.planning = None
        _act(desk, partial(opened.keep, job.result))
        st.rerun()
    else:
        st.error(as_markdown(job.error or ""))
