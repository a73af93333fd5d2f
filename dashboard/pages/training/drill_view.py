"""A drill under way: pick a patient and a vehicle, then the hospital sends them."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from core.exercise import adviser, drill
from core.exercise.session import Session
from core.exercise.state import State, Step
from core.model import Hospital, Patient, Place, Vehicle
from core.referee import scene_of
from dashboard.pages.training import moves, situation
from dashboard.state.desk import Desk
from dashboard.text.language import _
from dashboard.text.style import as_html, as_markdown, triage_label
from dashboard.widgets import messages

HEIGHT, MOST_LISTED = 470, 40
_BADGES = defaultdict(lambda: "gray", T1="red", T2="yellow", T3="green")


@dataclass
class Picks:
    """`last` is the patient just sent. A hint holds for the session's version `asked_at`."""

    patient: str | None = None
    vehicle: str | None = None
    last: str | None = None
    asked_at: int | None = None
    hint: adviser.Hint | None = None

    def clear(self, last: str | None = None) -> None:
        self.patient = self.vehicle = self.asked_at = self.hint = None
        self.last = last


def _move(desk: Desk, session: Session, move: Callable[[State], Step], patient: str | None) -> None:
    """With the clock stopped, it then goes on to the next decision by itself."""
    with messages.reporting("exercise"):
        state = session.act(move)
        desk.kept(Picks).clear(last=patient)
        stuck = drill.can_decide(state) or drill.misdirected(state) or drill.is_over(state)
        if patient and not state.running and not stuck and drill.next_change(state):
            session.act(drill.wait)


def controls(desk: Desk, session: Session, state: State) -> None:
    def ask() -> None:
        moves.setting(session, hinted=True)
        picks = desk.kept(Picks)
        picks.asked_at, picks.hint = session.version, None

    over = drill.is_over(state)
    st.button(
        _("Wait", context="button"),
        on_click=_move,
        args=(desk, session, drill.wait, None),
        disabled=over,
        help=_("On to the next decision."),
    )
    st.button(_("Hint"), on_click=ask, disabled=over and not drill.misdirected(state))


def _consequence(state: State, patient: str | None) -> str:
    trip = next((trip for trip in state.outcome.trips if trip.patient == patient), None)
    if trip is None:
        return ""
    clock, where = state.incident.clock, scene_of(state.known).label(trip.hospital)
    values: dict[str, Any] = {
        "patient": trip.patient,
        "hospital": where,
        "time": clock(trip.arrive_min),
    }
    if trip.wait_min is None:
        return _("{patient} reaches {hospital} at {time} and finds no bed.", **values)
    if trip.wait_min == 0:
        return _("{patient} reaches {hospital} at {time} and has care at once.", **values)
    return _(
        "{patient} reaches {hospital} at {time} and waits {minutes:.0f} min for care.",
        minutes=trip.wait_min,
        **values,
    )


def _messages(desk: Desk, session: Session, state: State, prompt: str) -> None:
    alarms = [*situation.news(state), *(b.message for b in state.outcome.breaches[-2:])]
    alarm, picks = " ".join(f"⚠ {as_html(text)}." for text in alarms), desk.kept(Picks)
    text = f"{_consequence(state, picks.last)} {prompt}".lstrip()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        asked = picks.asked_at == session.version
        if asked and picks.hint is None:
            with st.spinner(_("Thinking. The first time on a computer, this takes half a minute.")):
                picks.hint = adviser.hint(state)
        if hint := picks.hint if asked else None:
            text = _("Hint: {move} {reason}", move=hint.move, reason=hint.reason)
        st.html(
            f'<div class="sb-verdict">{as_html(text)}</div>'
            + f'<div class="sb-alarm">{alarm}</div>' * bool(alarm)
        )
        if hint:
            move = hint.move_on or drill.wait
            st.button(
                _("Do that"),
                type="primary",
                on_click=_move,
                args=(desk, session, move, hint.patient),
            )
    messages.draw_message("exercise")


def draw_drill(desk: Desk, session: Session, state: State) -> None:
    scene, picks = scene_of(state.known), desk.kept(Picks)
    astray = {trip.patient: trip for trip in drill.misdirected(state)}
    patients = [*(scene.patients[name] for name in astray), *drill.waiting(state)]
    first = next((p for p in patients if p.id not in astray), patients[0] if patients else None)
    patient = next((p for p in patients if p.id == picks.patient), first)
    vehicles, fleet = drill.free_vehicles(state), drill.fleet_of(state)

    def minutes_away(vehicle: Vehicle | None) -> float:
        return (
            fleet.pickup(patient, vehicle, state.now).at_station_min - state.now if patient else 0
        )

    vehicles.sort(key=lambda v: (bool(v and v.kind == "helicopter"), minutes_away(v)))
    chosen = [v for v in vehicles if v and v.id == picks.vehicle] or vehicles[:1]
    if patient and patient.id in astray:
        chosen = [scene.vehicles.get(astray[patient.id].vehicle or "")]

    def send(hospital: str) -> None:
        if patient and patient.id in astray:
            _move(desk, session, lambda s: drill.redirect(s, patient.id, hospital), patient.id)
        elif patient and chosen:
            name = chosen[0].id if chosen[0] else None
            _move(desk, session, lambda s: drill.send(s, patient.id, name, hospital), patient.id)

    def pick(place: Place) -> None:
        if isinstance(place, Hospital):
            send(place.id)
        else:
            picks.patient = next((p.id for p in patients if p.station == place.id), None)

    prompt = _("Nobody is waiting.") if not patient else _("No vehicle is free.")
    if patient and chosen:
        prompt = (
            _(
                "Click a hospital to send {patient} with {vehicle}, "
                "or pick another patient or vehicle.",
                patient=patient.id,
                vehicle=chosen[0].id,
            )
            if chosen[0]
            else _(
                "Click a hospital to send {patient} with an ambulance, "
                "or pick another patient or vehicle.",
                patient=patient.id,
            )
        )
    elif drill.is_over(state):
        prompt = _("Everyone has a trip. Finish the drill to see your score.")
    _messages(desk, session, state, prompt)

    on_map, *lists = st.columns([8, 4, 3, 5])
    with on_map:
        situation.show_situation(desk, state, HEIGHT + 34, pick)
    titles = (
        _("Waiting: {count}", count=len(patients)),
        _("Free: {count}", count=len(vehicles)),
        _("Hospitals, and their room this hour"),
    )
    boxes = []
    for column, title, name in zip(
        lists, titles, ("patients", "vehicles", "hospitals"), strict=True
    ):
        column.markdown(f"**{title}**")
        boxes.append(
            column.container(height=HEIGHT, border=False, gap="xxsmall", key=f"pick-{name}")
        )
    for one in patients[:MOST_LISTED]:
        label = _patient_label(state, one)
        if one.id in astray:
            label += " ⚠ " + _("redirect")
        _option(
            boxes[0],
            label,
            f"p-{one.id}",
            one is patient,
            partial(setattr, picks, "patient", one.id),
        )
    for vehicle in vehicles[:MOST_LISTED]:
        name, away = vehicle.id if vehicle else "Ambulance", minutes_away(vehicle)
        label = as_markdown(name) if vehicle else _("Ambulance")
        if away >= 0.5:
            label = _("{vehicle}, {minutes:.0f} min", vehicle=label, minutes=away)
        elif patient:
            label = _("{vehicle}, here", vehicle=label)
        _option(
            boxes[1],
            label,
            f"v-{name}",
            vehicle in chosen,
            partial(setattr, picks, "vehicle", name),
        )
    kind = chosen[0].kind if chosen and chosen[0] else "ambulance"
    station, rooms = (
        patient.station if patient else state.known.stations[0].id,
        situation.room_texts(state),
    )
    drives = {name: scene.travel.minutes(station, name, kind) for name in scene.hospitals}
    for name in sorted(drives, key=drives.__getitem__)[:MOST_LISTED]:
        hospital = scene.hospitals[name]
        level = _("level {level}", level=hospital.level)
        drive = _("{minutes:.0f} min", minutes=drives[name])
        label = f"**{as_markdown(hospital.label)}**, {level}  \n{drive}; {rooms[name]}"
        boxes[2].button(
            label,
            key=f"h-{name}",
            on_click=send,
            args=(name,),
            width="stretch",
            disabled=not (patient and chosen),
            wrap=True,
        )


def _patient_label(state: State, patient: Patient) -> str:
    known = state.known
    badge = f":{_BADGES[patient.triage]}-badge[{triage_label(patient.triage)}]"
    parts = [f"{badge} **{as_markdown(patient.id)}**"]
    if patient.needs_level1:
        parts.append(_("level {level}", level=1))
    if len(known.stations) > 1:
        parts.append(as_markdown(scene_of(known).label(patient.station)[-14:]))
    if patient.ready_min > state.now:
        parts.append(_("ready {time}", time=known.clock(patient.ready_min)))
    return ", ".join(parts)


def _option(box: Any, label: str, key: str, chosen: bool, choose: Callable[[], None]) -> None:
    box.button(
        "▶ " * chosen + label,
        key=f"{'on' if chosen else 'off'}-{key}",
        on_click=choose,
        width="stretch",
    )
