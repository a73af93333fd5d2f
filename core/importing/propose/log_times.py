"""Which of a log's times are the departure and the arrival.

The values give their order and a steady drive to each hospital. Headers do the rest.
"""

import re
from collections import defaultdict
from itertools import product
from statistics import median

from core.importing.mapping import SHEET_NAME, TITLE
from core.importing.propose.columns import fit
from core.importing.propose.draft import Draft
from core.importing.propose.log_columns import TEAM_HEADER
from core.importing.propose.profiles import HALF, MOST, Profile, share
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.fields import field_named
from core.model.clock import DAY
from core.text import msg

# What a header adds to the case of a column of times.
PLAIN, LIKELY, STAND_IN, SILENT = 0.9, 0.6, 0.5, 0.3
CLOSE, STEADY_BONUS, STEADY_MIN, LONGEST_DRIVE_MIN = 0.09, 0.12, 3, 120
FEWEST_TO_OVERRULE = 3
_PLANNED = re.compile(
    r"(?<![a-z])(et[ad]|soll|(ge)?plan\w*|verwacht\w*|erwartet\w*|voraussicht\w*|expected|est\w*ated)(?![a-z])",
    re.I,
)
_SILENT = {"time", "date", "hour", "minutes", "actual", "team", "patient", "number", "status"}
_THERE = {"hospital", "destination", "facility"}
_BEFORE = {
    "triage",
    "found",
    "ready",
    "alert",
    "reported",
    "injured",
    "station",
    "base",
    "available",
}


def holds_times(one: Profile) -> bool:
    """Times of day, or numbers under a header that calls them times."""
    is_named = any(one.says(name) for name in ("depart_min", "arrive_min")) or (
        "minutes" in one.concepts and bool(one.concepts & {"depart", "arrive", "handover"})
    )
    if not one.cells:
        return one.is_named("depart_min") or one.is_named("arrive_min")
    if TEAM_HEADER.fullmatch(one.header) and one.clocks < HALF:
        return False
    minutes = {minute for minute in one.minutes if minute is not None}
    if minutes == {0} or one.concepts & {"age", "duration", "distance", "deadline"}:
        return False
    if one.clocks >= HALF or (one.times >= HALF and one.concepts & {"time", "depart", "arrive"}):
        return True
    if is_named:
        is_sure = one.is_named("depart_min") or one.is_named("arrive_min")
        fits = max(one.times, fit(field_named("log", "depart_min"), one.cells))
        return fits >= MOST or (is_sure and (fits > 0.2 or len(one.cells) < FEWEST_TO_OVERRULE))
    is_late = share(lambda minute: minute >= 6 * 60, list(minutes)) > MOST
    return one.times > 0.9 and is_late and not one.counts_on and "number" not in one.concepts


def _as_departure(one: Profile) -> float:
    concepts = one.concepts
    if one.is_named("depart_min") and concepts - _SILENT:
        return one.says("depart_min")
    if "depart" in concepts:
        is_return = concepts & {"hospital", "base", "available"} and "destination" not in concepts
        return 0 if is_return else PLAIN
    if "origin" in concepts and concepts - _SILENT - {"origin"} in ({"scene"}, {"station"}):
        return PLAIN
    if concepts & (_BEFORE | _THERE | {"arrive", "handover", "end", "scene", "drive"}):
        return 0
    if concepts & {"start", "origin", "transport"} or (
        one.says("depart_min") and "time" not in concepts
    ):
        return LIKELY
    return STAND_IN if one.is_named("depart_min") else SILENT


def _as_arrival(one: Profile) -> float:
    concepts = one.concepts
    if "depart" in concepts or (concepts & (_BEFORE | {"scene"}) and not concepts & _THERE):
        return 0
    if "arrive" in concepts or one.is_named("arrive_min"):
        return PLAIN + 0.15 * bool(concepts & _THERE)
    if concepts & {"available", "ready", "reported", "alert", "triage", "drive"}:
        return 0
    if concepts & {"handover", "end"}:
        return STAND_IN
    if concepts & _THERE:
        return PLAIN - 0.15
    return LIKELY if "actual" in concepts else SILENT * (not concepts & {"start", "origin"})


def _weighed(case: float, one: Profile) -> float:
    """What was planned counts for less than what happened, and an empty column for little."""
    if _PLANNED.search(one.header):
        case = min(case, STAND_IN - 0.1)
    elif case and "actual" in one.concepts:
        case += 0.1
    return case * (0.25 if not one.cells else min(1, 0.75 + one.filled))


def _is_at_the_scene(draft: Draft, one: Profile) -> bool:
    """A time that those who stay have too is no part of a ride, unless its header insists."""
    hospitals = draft.strip_of("hospital")
    if not hospitals or one.concepts & {"depart", *_THERE} or _as_departure(one) > STAND_IN:
        return False
    pairs = list(zip(hospitals.texts, one.minutes, strict=False))
    stayed = [minute is not None for text, minute in pairs if text and is_stay(text)]
    return 1 < len(stayed) < len(pairs) / 2 and all(stayed)


def _drives(left: Profile, came: Profile) -> dict[int, float]:
    pairs = enumerate(zip(left.moments, came.moments, strict=True))
    return {
        i: (b - a + DAY / 2) % DAY - DAY / 2
        for i, (a, b) in pairs
        if a is not None and b is not None
    }


def _in_order(left: Profile, came: Profile) -> bool:
    drives = list(_drives(left, came).values())
    both_plain = _as_departure(left) >= PLAIN and _as_arrival(came) >= PLAIN
    if not drives or (both_plain and len(drives) < FEWEST_TO_OVERRULE):
        return True
    return share(lambda drive: drive > 0, drives) >= HALF or (both_plain and min(drives) >= 0)


def may_end(left: Profile, came: Profile) -> bool:
    """Whether nearly each of these times comes a drive after the departure."""
    drives = list(_drives(left, came).values())
    is_drive = share(lambda drive: 0 < drive <= LONGEST_DRIVE_MIN, drives) > 0.9
    return is_drive and len(drives) > max(FEWEST_TO_OVERRULE, HALF * len(left.cells))


def _is_steady(draft: Draft, left: Profile, came: Profile) -> bool:
    """Whether the time between them is steady for each hospital, and differs between those."""
    hospitals, by_place = draft.strip_of("hospital"), defaultdict(list)
    for i, drive in _drives(left, came).items():
        by_place[hospitals.cells[i] if hospitals else None].append(drive)
    usual = [median(some) for some in by_place.values()]
    off = [abs(one - median(some)) for some in by_place.values() for one in some if len(some) > 1]
    if not off or max(usual) > LONGEST_DRIVE_MIN:
        return False
    return sum(off) / len(off) <= STEADY_MIN and (
        len(usual) == 1 or max(usual) - min(usual) > STEADY_MIN
    )


def _moves_in_titles(draft: Draft) -> frozenset[str]:
    """Of a list that is called "Arrivals" or "Departures"."""
    strips = [draft.frame.strips[key] for key in (TITLE, SHEET_NAME) if key in draft.frame.strips]
    names = " ".join(text for one in strips for text in one.texts[:1])
    moves = meaning_of(names).concepts & {"depart", "arrive"}
    return moves if len(moves) == 1 else frozenset()


def choose_times(draft: Draft, profiles: list[Profile]) -> None:
    free = [one for one in profiles if draft.is_free(one.key) and holds_times(one)][:12]
    if len(free) == 1 and free[0].concepts <= _SILENT:
        free[0].concepts |= _moves_in_titles(draft)
    sides: list[list[tuple[float, Profile | None]]] = []
    for name, case in (("depart_min", _as_departure), ("arrive_min", _as_arrival)):
        chosen = [(PLAIN, one) for one in profiles if draft.field_of(one.key) == name]
        able = [(_weighed(case(one), one), one) for one in free if case(one)]
        able = [(score, one) for score, one in able if not _is_at_the_scene(draft, one)]
        sides.append([*chosen[-1:]] or [*able, (0, None)])
    options = []
    for (first, left), (second, came) in product(*sides):
        if left and came and (left is came or not _in_order(left, came)):
            continue
        is_steady = bool(left and came and _is_steady(draft, left, came))
        options.append((first + second + STEADY_BONUS * is_steady, left, came, is_steady))
    if not options:
        return
    options.sort(key=lambda option: -option[0])
    best, left, came, is_steady = options[0]
    for side, (name, one) in enumerate((("depart_min", left), ("arrive_min", came))):
        if one is None or not draft.is_free(one.key):
            continue
        draft.give(one.key, name, sure=one.is_named(name))
        close = [(left, came)[side] for score, left, came, _ in options if best - score < CLOSE]
        rivals = [other for other in dict.fromkeys(close) if other and other.minutes != one.minutes]
        if rivals:
            _ask_which(draft, name, [one, *rivals])
        elif (_as_departure, _as_arrival)[side](one) <= SILENT and not is_steady:
            _ask_what(draft, one, name)
    for one in free:
        if draft.is_free(one.key) and one.cells:
            _place_other(draft, one, left, came)


def _ask_which(draft: Draft, name: str, columns: list[Profile]) -> None:
    question = msg("Which column says when the patient left the scene?")
    if name == "arrive_min":
        question = msg("Which column says when the patient reached the hospital?")
    draft.ask(question, [one.key for one in columns], [(one.key, name) for one in columns])


def _ask_what(draft: Draft, one: Profile, likely: str) -> None:
    names = dict.fromkeys((likely, "depart_min", "arrive_min", ""))
    question = msg("What are the times in {column}?", column=draft.title(one.key))
    draft.ask(question, [one.key], [(one.key, name) for name in names])


def _place_other(draft: Draft, one: Profile, left: Profile | None, came: Profile | None) -> None:
    """An arrival before the departure is the vehicle's. Times of no known use are asked about."""
    is_there = "arrive" in one.concepts and not one.concepts & (_THERE | _BEFORE)
    is_earlier = left and _drives(one, left) and _in_order(one, left)
    if is_there and is_earlier and "on_scene_min" not in draft.fields:
        draft.give(one.key, "on_scene_min", sure=False)
    elif came and _as_arrival(one) > SILENT:
        draft.give(one.key, "", rival=came.key)
    elif left and _as_departure(one) > SILENT:
        draft.give(one.key, "", rival=left.key)
    elif not (left and came) and max(_as_departure(one), _as_arrival(one)) >= PLAIN:
        _ask_what(draft, one, "")
