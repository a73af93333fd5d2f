"""Rows that each tell of one event, joined by patient into a row for each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from core.importing.apply.frame import At
from core.importing.load.sheet import Cell, text_of
from core.importing.mapping import EVENT, TIME
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import minute_of
from core.importing.tables.moments import Clock, first_of_day
from core.model.clock import DAY
from core.model.record import plain

# How firmly a line tells a time. A firmer line overrules an earlier one.
GUESSED, IMPLIED, SAID = 1, 2, 3
_TIMES = {
    "depart": ("depart_min", SAID),
    "load": ("depart_min", IMPLIED),
    "arrive": ("arrive_min", SAID),
    "handover": ("arrive_min", IMPLIED),
}
_OWN_RULES = (TIME, EVENT, "depart_min", "arrive_min", "triage", "hospital", "vehicle")


@dataclass(eq=False)
class Line:
    """A row's filled cells by their field, each with its place."""

    number: int
    facts: dict[str, tuple[Cell, At | None]]

    def text(self, name: str) -> str:
        return text_of(self.facts[name][0]) if name in self.facts else ""

    @property
    def goes(self) -> bool:
        """Whether it names a hospital."""
        return not is_stay(self.text("hospital"))


@dataclass(eq=False)
class _Trip(Line):
    told_by: dict[str, tuple[int, Line]] = field(default_factory=dict)

    def firmness(self, name: str) -> int:
        return self.told_by[name][0] if name in self.told_by else 0


def code_key(code: str) -> str:
    """The same for "Pat. 007" and "7", and for "Ambu 05-111" and "05-111"."""
    key = re.sub(r"^(pat[a-z]*|pt|nr|no|[a-z]+(?=\d{5}))", "", plain(code))
    return re.sub(r"(?<!\d)0+(?=\d)", "", key)


def by_patient(lines: Sequence[Line], said: Mapping[int, str]) -> tuple[list[Line], list[Line]]:
    """A line for each patient, and the lines that were not understood.

    `said` gives the event of the rows about which the user was asked.
    """
    trips: dict[str, _Trip] = {}
    unclear = []
    _forget_the_scene(lines)
    for line in _in_order(lines):
        event = said.get(line.number) or line.text(EVENT)
        is_said = line.number in said
        own = _trips_of(line, event, trips, is_ride=is_said or "triage" in line.facts)
        understood = [_take(trip, line, event) for trip in own]
        moves = line.goes and "vehicle" in line.facts and event in ("depart", "arrive", "load", "")
        is_lost = moves and not own and not _is_known(line, trips)
        if (is_lost or not all(understood)) and not is_said:
            unclear.append(line)
    for trip in trips.values():
        if "hospital" in trip.facts and not trip.goes:
            trip.facts.pop("depart_min", None)
        unclear += [line for firmness, line in trip.told_by.values() if firmness == GUESSED]
    return list(trips.values()), list(dict.fromkeys(unclear))


def _forget_the_scene(lines: Sequence[Line]) -> None:
    """A place at which vehicles report on scene, and to which nobody is taken, is no hospital."""
    scenes = {line.text("hospital") for line in lines if line.text(EVENT) == "scene" and line.goes}
    scenes -= {
        line.text("hospital") for line in lines if line.text(EVENT) in ("arrive", "handover")
    }
    for line in lines:
        if line.text("hospital") in scenes and line.text(EVENT) not in ("depart", "load"):
            del line.facts["hospital"]


def _in_order(lines: Sequence[Line]) -> list[Line]:
    """By time. A line without one stays behind the line before it."""
    minutes: list[float | None] = []
    for line in lines:
        cells = [
            line.facts[name][0] for name in ("depart_min", "arrive_min", TIME) if name in line.facts
        ]
        minute = minute_of(cells[0]) if cells else None
        minutes.append(minutes[-1] if minute is None and minutes else minute)
    clocks = [Clock(minute) for minute in minutes if minute is not None]
    first = first_of_day(clocks) if clocks else 0
    since = [0 if minute is None else (minute - first) % DAY for minute in minutes]
    return [lines[i] for i in sorted(range(len(lines)), key=since.__getitem__)]


def _aboard(line: Line, trips: dict[str, _Trip]) -> list[_Trip]:
    vehicle = code_key(line.text("vehicle"))
    return [one for one in trips.values() if vehicle and code_key(one.text("vehicle")) == vehicle]


def _is_known(line: Line, trips: dict[str, _Trip]) -> bool:
    """Whether it only says again where its vehicle's last ride went."""
    return any(_same_place(one, line) for one in _aboard(line, trips)[-1:])


def _trips_of(line: Line, event: str, trips: dict[str, _Trip], *, is_ride: bool) -> list[_Trip]:
    """The line's patient, or else those whom its vehicle is carrying or about to.

    Failing both, a departure that `is_ride` has a patient who goes by the row's number.
    """
    if "patient" not in line.facts:
        under_way = [one for one in _aboard(line, trips) if one.firmness("arrive_min") < SAID]
        left = [one for one in under_way if "depart_min" in one.told_by]
        if event in ("depart", "load"):
            waiting = [one for one in under_way if one.firmness("depart_min") < SAID]
            waiting = [one for one in waiting if "arrive_min" not in one.facts]
            if waiting or not (line.goes and is_ride):
                return waiting
        elif event in ("arrive", "handover") or (line.goes and not event):
            last = max((one.told_by["depart_min"][1].number for one in left), default=0)
            ride = [one for one in left if one.told_by["depart_min"][1].number == last]
            return [one for one in left if one.text("depart_min") == ride[0].text("depart_min")]
        else:
            return []
        twins = sum(one.number == line.number for one in trips.values())
        line.facts["patient"] = (f"{line.number}.{twins + 1}" if twins else str(line.number), None)
    new = _Trip(line.number, {})
    return [trips.setdefault(code_key(line.text("patient")), new)]


def _same_place(trip: _Trip, line: Line) -> bool:
    one, other = plain(trip.text("hospital")), plain(line.text("hospital"))
    return bool(one and other) and (one in other or other in one)


def _take(trip: _Trip, line: Line, event: str) -> bool:
    """Add what the line tells. False if it tells of a move that fits nowhere."""
    for name, fact in line.facts.items():
        if name not in _OWN_RULES:
            trip.facts.setdefault(name, fact)
    has_left, has_arrived = trip.firmness("depart_min") == SAID, "arrive_min" in trip.told_by
    if "triage" in line.facts and not ("triage" in trip.facts and (has_left or has_arrived)):
        trip.facts.setdefault("first_triage", line.facts["triage"])
        trip.facts["triage"] = line.facts["triage"]
    if "hospital" in line.facts and not line.goes:
        trip.facts.setdefault("hospital", line.facts["hospital"])
        if event != "depart":
            return True
        event = "load"  # It may be the place that they leave.
    elsewhere = line.goes and not _same_place(trip, line)
    if elsewhere and has_arrived:
        return event in ("other", "triage")
    name, firmness = _TIMES.get(event, ("", 0))
    if not event and line.goes:
        name, firmness = ("arrive_min" if trip.told_by else "depart_min"), GUESSED
    if name == "arrive_min" and not (line.goes or trip.goes or trip.told_by):
        return True  # They reached the clearing station.
    if elsewhere and (name or not has_left):
        trip.facts["hospital"] = line.facts["hospital"]
    is_carrier = "vehicle" in line.facts and (name or line.goes or event == "other")
    if is_carrier and not (has_left and "vehicle" in trip.facts):
        trip.facts["vehicle"] = line.facts["vehicle"]
    written = [own for own in line.facts if own in ("depart_min", "arrive_min")]
    times: dict[str, tuple[tuple[Cell, At | None], int]] = {}
    times |= {own: (line.facts[own], SAID) for own in written}
    if name and TIME in line.facts:
        times.setdefault(name, (line.facts[TIME], firmness))
    for own, (fact, firm) in times.items():
        if firm > trip.firmness(own) and not (own == "depart_min" and has_arrived):
            trip.facts[own], trip.told_by[own] = fact, (firm, line)
            trip.number = line.number if own == "depart_min" else trip.number
    return bool(event or times or "triage" in line.facts or "vehicle" not in line.facts)
