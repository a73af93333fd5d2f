"""Move a patient in any plan or log, and see the effect. The first move makes a copy."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from core import Incident, InputError, Outcome
from core.algorithms.registry import ALGORITHMS
from core.algorithms.solver import SECONDS
from core.copies.moves import Mover, Turn, replanned
from core.copies.scoring import (
    as_driven,
    copy_of_log,
    copy_of_plan,
    dropped_patients,
    effect,
    score_copy,
    score_original,
)
from core.editing import copy_actions
from core.editing.record_actions import delete_record
from core.editing.work import COPIES, Done, StoredWork
from core.model.log import Log
from core.model.plan_copy import PlanCopy
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import joined, msg
from dashboard.app import poller
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import Work, in_worker
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.own_plans import (
    copied_on,
    copy_key,
    debriefing_of,
    incident_of,
    own_plans,
    score_own_plan,
)
from dashboard.app.text.language import _, say
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.app.text.vehicle_words import vehicle_label
from dashboard.app.text.wording import ESTIMATE_NOTE
from dashboard.copies import copy_text
from dashboard.widgets import banners, controls, messages
from dashboard.widgets.comparison import fingerprint
from dashboard.widgets.own_picks import show_own_plan
from dashboard.widgets.progress import POLL_SECONDS, Running, follow, watcher

TITLE = msg("Move a patient")
SPOT = "plan-editor"
# For no hospital and no vehicle, as a select box reads None as nothing chosen. No id is empty.
NONE = ""
# Of the name that a copy takes over, in characters.
LONGEST_NAME = 200


@dataclass(frozen=True)
class _EditedPlan:
    """The plan in the editor, and its `key` among the plans. `number` is a stored copy's id."""

    opened: OpenIncident
    key: str
    incident: Incident
    copy: PlanCopy
    number: int | None = None

    def do(self, action: Callable[..., Done[StoredWork]], *arguments: object) -> None:
        """Apply one of `copy_actions`. A new copy is shown, here and among the plans."""
        opened = self.opened
        copy = self.copy if self.number is None else self.number
        subject = copy_actions.Subject(copy, opened.example_log)
        with messages.reporting(SPOT):
            opened.catch_up(thorough=True)
            known = opened.work.all(COPIES)
            opened.do(action, subject, *arguments)
            added = opened.work.all(COPIES).keys() - known.keys()
            if self.number is None and added:
                self._show_copy(copy_key(max(added)))

    def _show_copy(self, key: str) -> None:
        self.opened.kept(_Editor).chosen += [self.key, key]
        if made_room := show_own_plan(self.opened, key, beside=self.key):
            messages.confirm(SPOT, made_room)


@dataclass
class _Editor:
    """Of the `chosen` keys, the last whose plan exists is shown, so the editor follows Undo.

    `planning` is the plan whose rest is being planned, as it was when that was asked for.
    """

    chosen: list[str] = field(default_factory=list)
    patient: str | None = None
    planning: _EditedPlan | None = None


class _Baseline(NamedTuple):
    """What a copy is measured against, and a note if that is not the plan as it was copied."""

    title: str
    outcome: Outcome
    note: str = ""


def draw_plan_editor(opened: OpenIncident, plans: Sequence[ScoredPlan], incident: Incident) -> None:
    """`plans` were made for `incident`. It opens on the first of them, if that is a log."""
    editor, own = opened.kept(_Editor), own_plans(opened)
    solved = {plan.result.algorithm: plan for plan in plans if plan.result}
    titles = {key: say(plan.title) for key, plan in solved.items()}
    titles |= {key: plan.name for key, plan in own.items()}
    if not titles or not incident.patients:
        st.caption(_("No trips to show yet."))
        return
    existing = [key for key in editor.chosen if key in titles]
    chosen = existing[-1] if existing else _first_choice(plans, titles)
    boxes = st.columns([5, 3, 5, 3, 4])
    with boxes[0]:
        _choice(_("Plan or log"), titles, chosen, editor.chosen.append, opened.key(f"{SPOT}-plan"))
    try:
        if chosen in solved:
            edited = _from_algorithm(opened, chosen, solved[chosen], incident)
        else:
            edited = _from_own(opened, chosen, own[chosen])
        _moves(edited, boxes[1:])
        messages.draw_message(SPOT)
        _follow_planning(edited)
        _effect(edited, plans)
    except InputError as error:
        messages.draw_error(error)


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


def _from_algorithm(
    opened: OpenIncident, key: str, plan: ScoredPlan, incident: Incident
) -> _EditedPlan:
    copy = copy_of_plan(_copy_name(plan.title), plan)
    return _EditedPlan(opened, key, incident, copied_on(opened, copy, incident))


def _from_own(opened: OpenIncident, key: str, plan: Log | PlanCopy) -> _EditedPlan:
    incident = incident_of(opened, plan)
    if isinstance(plan, Log):
        copy = copy_of_log(_copy_name(plan.name), debriefing_of(opened).team(plan))
        return _EditedPlan(opened, key, incident, copied_on(opened, copy, incident))
    number = next(number for number in opened.work.all(COPIES) if copy_key(number) == key)
    return _EditedPlan(opened, key, incident, plan, number)


def _choice(
    label: str,
    options: Mapping[Any, str],
    present: Any,
    on_change: Callable[[Any], object],
    key: str,
) -> None:
    controls.select(label, options, present, on_change, key=key, disabled=len(options) < 2)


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

    key = opened.key(f"{SPOT}-{edited.key}-{patient}")
    with boxes[0]:
        choose = partial(setattr, editor, "patient")
        _choice(_("Patient"), patients, patient, choose, opened.key(f"{SPOT}-patient"))
    with boxes[1]:
        _choice(
            _("Goes to"),
            hospitals,
            trip.hospital if trip else NONE,
            lambda name: edited.do(copy_actions.send_patient, patient, name or None),
            f"{key}-hospital",
        )
    with boxes[2]:
        _choice(
            _("Vehicle"),
            vehicles,
            vehicle or NONE,
            lambda name: edited.do(copy_actions.give_vehicle, patient, name or None),
            f"{key}-vehicle",
        )
    with boxes[3]:
        give_turn = partial(edited.do, copy_actions.give_turn, patient)
        _choice(_("Turn in that vehicle"), turns, mover.turn, give_turn, f"{key}-turn")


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
    named = {name: vehicle_label(vehicle) for name, vehicle in scene.vehicles.items()}
    if present is None or scene.settings.unlimited_ambulances:
        return {NONE: _("An ambulance"), **named}
    return named


def _turn_text(turn: Turn) -> str:
    if turn.patient is None:
        return _("First", context="turn")
    if turn.along:
        return _("Together with {patient}", patient=turn.patient)
    return _("After {patient}", patient=turn.patient)


def _baseline(edited: _EditedPlan, plans: Sequence[ScoredPlan]) -> _Baseline:
    """The plan or log with the source's name as it is now, so that the effect fits its figures.

    If no single one has that name, it is the plan as it was copied, and its title says so.
    """
    opened, source = edited.opened, edited.copy.source
    original = score_original(edited.incident, edited.copy)
    if edited.number is None:
        return _Baseline(source, original)
    namesakes = [plan for plan in plans if plan.result and say(plan.title) == say(source)]
    namesakes += [
        score_own_plan(opened, log)
        for log in own_plans(opened).values()
        if isinstance(log, Log) and log.name == source
    ]
    if len(namesakes) != 1:
        return _Baseline(msg("{source} as it was when you copied it", source=source), original)
    present = namesakes[0].outcome
    if as_driven(present) == as_driven(original):
        return _Baseline(source, present)
    note = msg(
        "{source} has changed since you copied it, so not every difference is a move of yours.",
        source=source,
    )
    return _Baseline(source, present, note)


def _effect(edited: _EditedPlan, plans: Sequence[ScoredPlan]) -> None:
    copy, incident = edited.copy, edited.incident
    found, baseline = score_copy(incident, copy), _baseline(edited, plans)
    rows = copy_text.changed_rows(incident, baseline.outcome, found)
    if rows:
        sentence = copy_text.effect_sentence(baseline.title, baseline.outcome, found.outcome)
        text: str = joined((sentence, baseline.note))
    elif edited.number is not None:
        text = msg("This copy is the same as {source}.", source=baseline.title)
    else:
        text = msg("Pick a patient, and change where or how they go. That makes a copy.")
    alarms = [
        msg("Now breaks a rule: {rule}.", rule=breach.message)
        for breach in effect(baseline.outcome, found.outcome).broken
    ]
    dropped = dropped_patients(incident, copy)
    if dropped:
        alarms.append(
            msg(
                "Patient {patients}: the trip is left out, as its patient, hospital or vehicle "
                "is gone.",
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
    opened, patients = edited.opened, scene_of(edited.incident).patients
    editor = opened.kept(_Editor)
    pins = [name for name in edited.copy.present.pinned if name in patients]

    def pin(wanted: list[str]) -> None:
        pinned = [name for name in wanted if name not in pins]
        unpinned = [name for name in pins if name not in wanted]
        edited.do(copy_actions.change_pins, pinned, unpinned)

    def start_planning() -> None:
        messages.clear(SPOT)
        editor.planning = edited

    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.multiselect(
            _("Pinned: these keep their hospital"),
            {name: name for name in patients},
            pins,
            pin,
            key=opened.key(f"{SPOT}-pins-{edited.key}"),
            placeholder=" ",
            width=340,
        )
        st.button(
            _("Plan the rest"),
            key=opened.key(f"{SPOT}-rest-{edited.key}"),
            on_click=start_planning,
            disabled=editor.planning is not None,
            help=_("Finds the best plan in which the pinned patients keep their hospital."),
        )
        if edited.number is not None:
            st.button(
                _("Delete this copy"),
                key=opened.key(f"{SPOT}-delete-{edited.key}"),
                on_click=messages.reported(SPOT, opened.do),
                args=(delete_record, COPIES, edited.number),
                type="tertiary",
            )


def _is_still_wanted(asked: _EditedPlan, shown: _EditedPlan) -> bool:
    """A method's own search may have found a better plan meanwhile, which is no move of ours."""
    return asked.key == shown.key and (shown.number is None or asked.copy == shown.copy)


def _follow_planning(edited: _EditedPlan) -> None:
    """A further move, or another plan in the editor, stops it. A poll stores its result."""
    opened, spot = edited.opened, st.container()
    editor, options = opened.kept(_Editor), dict(opened.options.get("best", {}))
    asked = editor.planning
    if asked is None or not _is_still_wanted(asked, edited):
        editor.planning = None
        JOBS.watch(watcher(SPOT), {})
        return
    incident, copy = edited.incident, asked.copy
    seconds = options.get(SECONDS.name, SECONDS.default)
    search = partial(replanned, incident, copy, opened.goal, options)
    work: Work[PlanCopy] = partial(in_worker, search, seconds=seconds)
    key = (SPOT, fingerprint(incident), copy.model_dump_json(), opened.goal, str(options))
    job = JOBS.watch(watcher(SPOT), {key: work})[key]

    def keep_when_done() -> bool:
        if not job.done.is_set():
            return False
        if job.result and editor.planning is asked:
            editor.planning = None
            asked.do(copy_actions.keep_replanned, (incident, copy), job.result)
        return True

    with spot:
        if job.done.is_set() and not job.result:
            st.error(as_markdown(job.error or ""))
            return
        poller.watch(spot, POLL_SECONDS, is_outdated=keep_when_done, is_work=True)
        follow([Running(ALGORITHMS["best"].title, job, seconds)])
