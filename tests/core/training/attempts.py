"""Attempts at one small drill: a T1 who needs level 1, and a T2 who is reported at minute 8."""

from core.training import drill
from core.training.script import Script
from core.training.state import State
from tests.incidents import incident

HOSPITALS = [
    {"id": "local", "minutes": 5},
    {"id": "major", "level": 1},
    {"id": "far", "level": 1, "minutes": 60},
]
RESERVE = [f"R{number}" for number in range(6)]
GIVEN = incident(
    HOSPITALS,
    [{"triage": "T1", "needs_level1": True}, {"triage": "T2", "ready_min": 8}],
    [{"id": "V"}, {"id": "W"}, *({"id": name, "base": "major"} for name in RESERVE)],
)
SCRIPT = Script(level="unaided", reserve=RESERVE, standing={h["id"]: {} for h in HOSPITALS})


def attempt(t1="major", t2="local", calls=(), until=8):
    """None leaves that patient behind."""
    state = State(GIVEN, script=SCRIPT)
    state = state.after(drill.send_ahead(state, calls, "S"))
    if t1:
        state = state.after(drill.send(state, ["1"], "V", t1))
    state = state.at(until)
    if t2:
        state = state.after(drill.send(state, ["2"], "W", t2))
    return state.after(state.ending())
