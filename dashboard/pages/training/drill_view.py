"""A drill under way: pick a patient and a vehicle, then the hospital sends them."""

from collections import defaultdict
from collections.abc import Callable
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
from dashboard.text.style import as_html, as_markdown
from dashboard.widgets import messages

HEIGHT, MOST_LISTED = 470, 40
_BADGES = defaultdict(lambda: "gray", T1="red", T2="yellow", T3="green")


def _move(desk: Desk, session: Session, move: Callable[[State], Step], patient: str | None) -> None:
    """With the clock stopped, it then goes on to the next decision by itself."""
    with messages.reporting("exercise"):
        state = session.act(move)
        desk.memory.update(patient=None, vehicle=None, hint=None, last=patient)
        stuck = drill.can_decide(state) or drill.misdirected(state) or drill.is_over(state)
        if patient and not state.running and not stuck and drill.next_change(state):
            session.act(drill.wait)


def controls(desk: Desk, session: Session, state: State) -> None:
    def ask() -> None:
        moves.setting(session, hinted=True)
        desk.memory["hint"] = (session.version, None)

    over = drill.is_over(state)
    st.button(
        "Wait",
        on_click=_move,
        args=(desk, session, drill.wait, None),
        disabled=over,
        help="On to the next decision.",
    )
    st.button("Hint", on_click=ask, disabled=over and not drill.misdirected(state))


def _consequence(state: State, patient: str | None) -> str:
    trip = next((trip for trip in state.outcome.trips if trip.patient == patient), None)
    if trip is None:
        return ""
    clock, where = state.incident.clock, scene_of(state.known).label(trip.hospital)
    wait = "finds no bed" if trip.wait_min is None else f"waits {trip.wait_min:.0f} min for care"
    wait = "has care at once" if trip.wait_min == 0 else wait
    return f"{trip.patient} reaches {where} at {clock(trip.arrive_min)} and {wait}. "


def _messages(desk: Desk, session: Session, state: State, prompt: str) -> None:
    alarms = [*situation.news(state), *(b.message for b in state.outcome.breaches[-2:])]
    alarm = " ".join(f"⚠ {as_html(text)}." for text in alarms)
    text = _consequence(state, desk.memory.get("last")) + prompt
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        asked_at, hint = desk.memory.get("hint") or (None, None)
        if asked_at == session.version and hint is None:
            with st.spinner("Thinking. The first time on a computer, this takes half a minute."):
                hint = adviser.hint(state)
            desk.memory["hint"] = (asked_at, hint)
        if hint := hint if asked_at == session.version else None:
            text = f"Hint: {hint.move} {hint.reason}"
        st.html(
            f'<div class="sb-verdict">{as_html(text)}</div>'
            + f'<div class="sb-alarm">{alarm}</div>' * bool(alarm)
        )
        if hint:
            move = hint.move_on or drill.wait
            st.button(
                "Do that", type="primary", on_click=_move, args=(desk, session, move, hint.patient)
            )
    messages.draw_message("exercise")


def draw_drill(desk: Desk, session: Session, state: State) -> None:
    scene, memory = scene_of(state.known), desk.memory
    astray = {trip.patient: trip for trip in drill.misdirected(state)}
    patients = [*(scene.patients[name] for name in astray), *drill.waiting(state)]
    first = next((p for p in patients if p.id not in astray), patients[0] if patients else None)
    patient = next((p for p in patients if p.id == memory.get("patient")), first)
    vehicles, fleet = drill.free_vehicles(state), drill.fleet_of(state)

    def minutes_away(vehicle: Vehicle | None) -> float:
        return (
            fleet.pickup(patient, vehicle, state.now).at_station_min - state.now if patient else 0
        )

    vehicles.sort(key=lambda v: (bool(v and v.kind == "helicopter"), minutes_away(v)))
    chosen = [v for v in vehicles if v and v.id == memory.get("vehicle")] or vehicles[:1]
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
            memory["patient"] = next((p.id for p in patients if p.station == place.id), None)

    prompt = "Nobody is waiting." if not patient else "No vehicle is free."
    if patient and chosen:
        by = chosen[0].id if chosen[0] else "an ambulance"
        prompt = (
            f"Click a hospital to send {patient.id} with {by}, or pick another patient or vehicle."
        )
    elif drill.is_over(state):
        prompt = "Everyone has a trip. Finish the drill to see your score."
    _messages(desk, session, state, prompt)

    on_map, *lists = st.columns([8, 4, 3, 5])
    with on_map:
        situation.show_situation(desk, state, HEIGHT + 34, pick)
    titles = (
        f"Waiting: {len(patients)}",
        f"Free: {len(vehicles)}",
        "Hospitals, and their room this hour",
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
        label = _patient_label(state, one) + " ⚠ redirect" * (one.id in astray)
        _option(
            boxes[0], label, f"p-{one.id}", one is patient, partial(memory.update, patient=one.id)
        )
    for vehicle in vehicles[:MOST_LISTED]:
        name, away = vehicle.id if vehicle else "Ambulance", minutes_away(vehicle)
        label = as_markdown(name) + (
            f", {away:.0f} min" if away >= 0.5 else ", here" * bool(patient)
        )
        _option(
            boxes[1], label, f"v-{name}", vehicle in chosen, partial(memory.update, vehicle=name)
        )
    kind = chosen[0].kind if chosen and chosen[0] else "ambulance"
    station, rooms = (
        patient.station if patient else state.known.stations[0].id,
        situation.room_texts(state),
    )
    drives = {name: scene.travel.minutes(station, name, kind) for name in scene.hospitals}
    for name in sorted(drives, key=drives.__getitem__)[:MOST_LISTED]:
        hospital = scene.hospitals[name]
        label = f"**{as_markdown(hospital.label)}**, level {hospital.level}  \n"
        label += f"{drives[name]:.0f} min; {rooms[name]}"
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
    parts = [f":{_BADGES[patient.triage]}-badge[{patient.triage}] **{as_markdown(patient.id)}**"]
    parts += ["level 1"] * patient.needs_level1
    parts += [as_markdown(scene_of(known).label(patient.station)[-14:])] * (len(known.stations) > 1)
    parts += [f"ready {known.clock(patient.ready_min)}"] * (patient.ready_min > state.now)
    return ", ".join(parts)


def _option(box: Any, label: str, key: str, chosen: bool, choose: Callable[[], None]) -> None:
    box.button(
        "▶ " * chosen + label,
        key=f"{'on' if chosen else 'off'}-{key}",
        on_click=choose,
        width="stretch",
    )
