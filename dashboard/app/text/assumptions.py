"""Each assumption in words: a few for a button, and a sentence for the report."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from core import Incident
from core.debriefing.assumptions import Assumption
from core.formats.samples import sample_text
from core.places.register import entry_at
from core.referee import scene_of
from core.scenarios.notes import CAPACITIES
from core.text import joined, msg, plural_msg
from core.text.catalogue import in_every_language
from dashboard.app.text.language import _, say

MOST_NAMED = 12
# `names` are the rows that it holds for, `some` their count with its noun, `start` the start.
_WORDS = {
    "capacity_unknown": (
        msg("No limit at {some}"),
        msg("No capacity is given for {names}, so nobody waits there."),
    ),
    "capacity_invented": (
        msg("Invented capacity at {some}"),
        msg("The capacity of {names} is invented."),
    ),
    "care_invented": (
        msg("Invented level at {some}"),
        msg("The level and specialties of {names} are invented."),
    ),
    "ready_times_unknown": (
        msg("{some} ready at {start}"),
        msg("No ready time is given for {some}, so they count as ready to leave from the start."),
    ),
    "triage_unknown": (
        msg("No triage for {some}"),
        msg("No triage is given for {names}. Those who went to hospital count as T2."),
    ),
    "start_unknown": (
        msg("Start at {start}"),
        msg(
            "No start is stated, so the incident counts from the earliest time in the file, "
            "{start}."
        ),
    ),
    "vehicle_times_unknown": (
        msg("Times of {some}"),
        msg(
            "No time at the scene is given for {some}. Each counts as there from just before its "
            "first logged departure, or from the start if none is logged."
        ),
    ),
    "seats_from_log": (
        msg("Extra seats in {names}"),
        msg("The log has {names} carry several patients at once, so it has that many seats."),
    ),
    "drives_from_log": (
        msg("{some} from the log"),
        msg("No drive is given to {names}, so the middle one of the log's own drives counts."),
    ),
    "flights_from_log": (
        msg("Flights from the log"),
        msg(
            "No flight time is given to {names}, so the middle one of the log's own flights counts."
        ),
    ),
    "drives_unknown": (
        msg("{some} made up"),
        msg("Nothing tells the drive to {names}, so it is made up."),
    ),
    "not_in_handbook": (
        msg("{some} not in the handbook"),
        msg(
            "The log names {names}, which the handbook does not list. It is added, and a hospital "
            "takes only as many as the team sent."
        ),
    ),
    "level_unknown": (msg("Level 2 for {some}"), msg("No level is given for {names}, so it is 2.")),
    "level_from_register": (
        msg("Level 1 for {some}"),
        msg("No level is given for {names}; the register has level 1."),
    ),
    "offers_from_register": (
        msg("Specialties of {some}"),
        msg("No specialties are given for {names}, so those of the register count."),
    ),
    "position_from_register": (
        msg("{some} placed by name"),
        msg(
            "Placed from the register of hospitals: {names}. Given travel times count before "
            "positions."
        ),
    ),
    "position_from_town": (
        msg("{names} placed by town"),
        msg("Placed at the middle of a town: {names}."),
    ),
    "position_from_drives": (
        msg("{names} placed by drives"),
        msg("The position of {names} is estimated from the drives to the hospitals."),
    ),
    "no_road": (
        msg("No road for {some}"),
        msg("No road leads to {names} from the scene, so a crossing by boat is assumed."),
    ),
    "drives_by_road": (
        msg("{some} by main road"),
        msg("The drives to {names} are estimated over the main roads, without traffic."),
    ),
    "drives_from_extract": (
        msg("{some} by your road map"),
        msg("The drives to {names} are estimated over your OpenStreetMap file, without traffic."),
    ),
    "post_invented": (
        msg("{some} invented"),
        msg("These posts are invented, each in the middle of a town: {names}."),
    ),
    "post_from_register": (
        msg("{some} from the register"),
        msg("These posts come from a public list, which may be out of date: {names}."),
    ),
    "vehicle_invented": (
        msg("{some} assumed"),
        msg("Which vehicles there are, and where and when they start, is our guess: {names}."),
    ),
    "times_assumed": (
        msg("Loading and handover assumed"),
        msg("The minutes for loading a patient and for the handover at a hospital are assumed."),
    ),
    "position_unknown": (
        msg("{some} not on the map"),
        msg("No position is known for {names}, which changes no time that is given."),
    ),
    "ambulances_unlimited": (
        msg("Unlimited ambulances"),
        msg("The best plan finds an ambulance waiting for every patient."),
    ),
    "t3_stay": (
        msg("T3s stay in the best plan"),
        msg("The team took T3s to hospital. The best plan leaves them at the scene."),
    ),
    "times_estimated": (
        msg("Some times estimated"),
        msg(
            "The log lacks some times. They are worked out from the travel times, and marked with "
            "≈."
        ),
    ),
}
# Names are looked up for no more rows than this.
MOST_ROWS_READ = 500
LONGEST_BUTTON_NAME = 20


class Worded(NamedTuple):
    assumption: Assumption
    short: str
    text: str


def worded(incident: Incident, assumptions: Sequence[Assumption]) -> list[Worded]:
    """An unknown date changes nothing that is shown, so it has no words."""
    found = []
    for one in (one for one in assumptions if one.code in _WORDS):
        rows = [getattr(incident, one.part)[i] for i in one.rows] if one.part else []
        names = list(dict.fromkeys(_name(incident, one.code, row) for row in rows[:MOST_ROWS_READ]))
        values = {
            "some": _counted(one.part, len(rows)),
            "start": incident.clock(0),
        }
        short, text = _WORDS[one.code]
        brief = say(names[0])[:LONGEST_BUTTON_NAME] if len(names) == 1 else values["some"]
        listed = joined(names[:MOST_NAMED], ", ")
        if len(names) > MOST_NAMED:
            listed = msg("{names} and {count} more", names=listed, count=len(names) - MOST_NAMED)
        found.append(
            Worded(one, short.fill(names=brief, **values), text.fill(names=listed, **values))
        )
    return found


def notes_of(incident: Incident) -> str:
    """Its own notes, after a warning for as long as a hospital has a capacity that we made up."""
    count = sum("capacity_invented" in hospital.assumed for hospital in incident.hospitals)
    if not count or any(said in incident.notes for said in in_every_language(CAPACITIES)):
        return sample_text(incident.notes)
    warning = plural_msg(
        "The capacity of {count:,} hospital is invented.",
        "The capacities of {count:,} hospitals are invented.",
        count,
    )
    return joined((warning, sample_text(incident.notes)))


def _counted(part: str | None, count: int) -> str:
    return {
        "hospitals": plural_msg("{count:,} hospital", "{count:,} hospitals", count),
        "stations": plural_msg("{count:,} station", "{count:,} stations", count),
        "bases": plural_msg("{count:,} base", "{count:,} bases", count),
        "patients": plural_msg("{count:,} patient", "{count:,} patients", count),
        "vehicles": plural_msg("{count:,} vehicle", "{count:,} vehicles", count),
        "travel": plural_msg("{count:,} drive", "{count:,} drives", count),
    }.get(part or "", "")


def _name(incident: Incident, code: str, row: Any) -> str:
    if hasattr(row, "destination"):
        label = scene_of(incident).label(row.destination)
        if code == "drives_unknown":
            return _("{place} ({minutes:g} min)", place=label, minutes=row.ambulance_min)
        return label
    label = str(getattr(row, "label", row.id))
    if code == "position_from_register":
        entry = entry_at(row.position)
        if entry and str(entry) != label:
            return _("{name} as {entry}", name=label, entry=str(entry))
    return label
