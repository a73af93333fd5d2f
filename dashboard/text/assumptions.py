"""Each assumption in words: a few for a button, and a sentence for the report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from core import Incident
from core.analysis.assumptions import Assumption
from core.referee import scene_of
from core.travel.register import entry_at
from dashboard.text.wording import plural

MOST_NAMED = 12
# `names` are the rows that it holds for, `some` their count with its noun, `start` the start.
_WORDS = {
    "capacity_unknown": (
        "No limit at {some}",
        "No capacity is given for {names}, so nobody waits there.",
    ),
    "ready_times_unknown": (
        "{some} ready at {start}",
        "No ready time is given for {some}, so they count as ready to leave from the start.",
    ),
    "triage_unknown": (
        "No triage for {some}",
        "No triage is given for {names}. Those who went to hospital count as T2.",
    ),
    "start_unknown": (
        "Start at {start}",
        "No start is stated, so the incident counts from the earliest time in the file, {start}.",
    ),
    "vehicle_times_unknown": (
        "Times of {some}",
        "No time at the scene is given for {some}. Each counts as there from just before its "
        "first logged departure, or from the start if none is logged.",
    ),
    "seats_from_log": (
        "Extra seats in {names}",
        "The log has {names} carry several patients at once, so it has that many seats. The best "
        "plan still carries one at a time.",
    ),
    "drives_from_log": (
        "{some} from the log",
        "No drive is given to {names}, so the middle one of the log's own drives counts.",
    ),
    "flights_from_log": (
        "Flights from the log",
        "No flight time is given to {names}, so the middle one of the log's own flights counts.",
    ),
    "drives_unknown": (
        "{some} made up",
        "Nothing tells the drive to {names}, so it is made up.",
    ),
    "not_in_handbook": (
        "{some} not in the handbook",
        "The log names {names}, which the handbook does not list. It is added, and a hospital "
        "takes only as many as the team sent.",
    ),
    "level_unknown": ("Level 2 for {some}", "No level is given for {names}, so it is 2."),
    "level_from_register": (
        "Level 1 for {some}",
        "No level is given for {names}; the register has level 1.",
    ),
    "position_from_register": (
        "{some} placed by name",
        "Placed from the register of hospitals: {names}. Given travel times count before "
        "positions.",
    ),
    "position_from_town": ("{names} placed by town", "Placed at the middle of a town: {names}."),
    "position_from_drives": (
        "{names} placed by drives",
        "The position of {names} is estimated from the drives to the hospitals.",
    ),
    "position_unknown": (
        "{some} not on the map",
        "No position is known for {names}, which changes no time that is given.",
    ),
    "ambulances_unlimited": (
        "Unlimited ambulances",
        "The best plan finds an ambulance waiting for every patient.",
    ),
    "t3_stay": (
        "T3s stay in the best plan",
        "The team took T3s to hospital. The best plan leaves them at the scene.",
    ),
    "times_estimated": (
        "Some times estimated",
        "The log lacks some times. They are worked out from the travel times, and marked with ≈.",
    ),
}
_NOUNS = {"travel": "drive"}


class Worded(NamedTuple):
    assumption: Assumption
    short: str
    text: str


def worded(incident: Incident, assumptions: Sequence[Assumption]) -> list[Worded]:
    """An unknown date changes nothing that is shown, so it has no words."""
    found = []
    for one in (one for one in assumptions if one.code in _WORDS):
        rows = [getattr(incident, one.part)[i] for i in one.rows] if one.part else []
        names = list(dict.fromkeys(_name(incident, one.code, row) for row in rows[:500]))
        values = {
            "some": plural(len(rows), _NOUNS.get(one.part or "", (one.part or "")[:-1])),
            "start": incident.clock(0),
        }
        short, text = _WORDS[one.code]
        brief = names[0][:20] if len(names) == 1 else values["some"]
        more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
        listed = ", ".join(names[:MOST_NAMED]) + more
        found.append(
            Worded(one, short.format(names=brief, **values), text.format(names=listed, **values))
        )
    return found


def _name(incident: Incident, code: str, row: Any) -> str:
    if hasattr(row, "destination"):
        label = scene_of(incident).label(row.destination)
        return f"{label} ({row.ambulance_min:g} min)" if code == "drives_unknown" else label
    label = str(getattr(row, "label", row.id))
    entry = entry_at(row.position) if code == "position_from_register" else None
    return f"{label} as {entry}" if entry and str(entry) != label else label
