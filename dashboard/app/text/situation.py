"""What is known at one moment, in words: events, and each hospital's room."""

from collections import Counter

from core import Incident
from core.editing.field_names import FIELD_NAMES
from core.model import EPSILON, HOUR, Event
from core.model.parts import LIMITS, VITAL_SIGNS
from core.referee import Scene, scene_of
from core.referee.outcomes import group_by_hospital
from core.referee.series import room_ahead
from core.text import msg
from core.training.state import State
from dashboard.app.text.columns import option_label, place_names
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import triage_label
from dashboard.app.text.typed_numbers import number_text

NEWS_MINUTES = 10
SUBJECTS = {"hospital": msg("Hospital"), "vehicle": msg("Vehicle"), "patient": msg("Patient")}
MOST_NEWS_LINES = 3


def describe(incident: Incident, event: Event) -> str:
    """One line with the event's clock time, its subject and what changes."""
    return f"{incident.clock(event.at_min)}, {effect_of(incident, event)}"


def effect_of(incident: Incident, event: Event) -> str:
    """The event's subject and what changes."""
    kind, name = event.subject
    if kind == "hospital":
        who = place_names(incident.hospitals)[name]
    else:
        who = f"{say(SUBJECTS[kind])} {name}"
    told = event.set
    if "triage" in told:  # It sums up the signs that come with it.
        told = {k: v for k, v in told.items() if k not in (*VITAL_SIGNS, "impression")}
    changes = ", ".join(_change(kind, field, value) for field, value in told.items())
    return f"{who}: {changes}"


def _change(kind: str, field: str, value: object) -> str:
    if field == "available" and kind == "hospital":
        return _("opens") if value else _("closes")
    if field == "available":
        return _("is back") if value else _("drops out")
    if value is None:
        value = _("no limit") if field in LIMITS else _("unknown")
    elif isinstance(value, bool):
        value = _("yes") if value else _("no")
    elif isinstance(value, float):
        value = number_text(value)
    elif field in ("triage", "true_triage"):
        value = triage_label(str(value))
    elif field == "avpu":
        value = option_label(str(value))
    return _("{field} becomes {value}", field=FIELD_NAMES[field], value=value)


def room_texts(state: State) -> dict[str, str]:
    """In a live exercise for the coming hour; in a drill, for whoever is sent now by road."""
    scene, sent, texts = scene_of(state.known), group_by_hospital(state.outcome.trips), {}
    for name, history in scene.hospital_history.items():
        within = HOUR if state.knows_fleet else _minutes_to(scene, name)
        anyone, t1 = room_ahead(scene, sent.get(name, []), name, state.now, within)
        if history.at(state.now).available:
            texts[name] = room_text(anyone, t1)
        else:
            texts[name] = _("closed")
    return texts


def room_text(anyone: int | None, t1: int | None) -> str:
    """None is no limit. The room for T1s is named only where it differs."""
    if anyone is None:
        text = _("no limit")
    elif anyone:
        text = _("room for {count}", count=anyone)
    else:
        text = _("full")
    if t1 == anyone:
        return text
    if t1:
        return text + ", " + _("{count} T1", count=t1)
    return text + ", " + _("no T1")


def _minutes_to(scene: Scene, hospital: str) -> float:
    drives = (scene.travel.minutes(station.id, hospital) for station in scene.incident.stations)
    return scene.settings.load_min + min(drives)


def news(state: State) -> list[str]:
    """The latest events and finds of the last `NEWS_MINUTES`, oldest first."""
    lines = [(event.at_min, describe(state.known, event)) for event in state.known.events]
    for minute, count in _found(state).items():
        text = n_(
            "{time}: {count} more casualty is found",
            "{time}: {count} more casualties are found",
            count,
            time=state.incident.clock(minute),
        )
        lines.append((minute, text))
    lines.sort(key=lambda line: line[0])
    return [text for minute, text in lines if minute > state.now - NEWS_MINUTES][-MOST_NEWS_LINES:]


def _found(state: State) -> Counter[float]:
    """Those beyond the scene's count, by minute. They follow the others in the incident."""
    if not (state.script and state.script.reports):
        return Counter()
    count = state.script.reports[-1]
    tagged = [p for p in state.incident.patients if p.triage in ("T1", "T2", "T3")]
    beyond = tagged[count.t1 + count.t2 + count.t3 :]
    return Counter(p.known_min for p in beyond if p.known_min <= state.now + EPSILON)
