"""Which steps a table needs before its columns can be judged: ticks, groups and boards."""

import re
from bisect import bisect
from collections import Counter
from itertools import pairwise

from core.clinical import words
from core.importing.apply.frame import Strip, cells_of, name_in
from core.importing.apply.steps import CARRIED, ROUND, by_class, is_mark
from core.importing.load.sheet import text_of
from core.importing.mapping import Step, key_of
from core.importing.propose.columns import claims_of
from core.importing.propose.draft import Draft
from core.importing.propose.profiles import HALF, MOST, Profile, share
from core.importing.tables.concepts import meaning_of
from core.importing.tables.facts import CODE, VEHICLE, Lexicon, shape_of
from core.importing.tables.tags import tags_in
from core.importing.tables.values import TICKS

_SEVERAL = re.compile(r"(.*?)([^\s(/]+(?: ?/ ?[^\s)/]+){1,3})(.*)")
_CLASSES = {"t1", "t2", "t3", "t4"}
_MARKS = (*TICKS, "☒", "☑", "✗", "✘", "×", "●", "•", "v", "V", "ja", "yes", "Y", "True")
# With fewer numbers than this, that they all differ does not show them to be patients.
FEWEST_CODES = 6


def _marks(strip: Strip) -> list[str]:
    return [text_of(cell) for cell in strip.cells if is_mark(cell)]


def _class_over(header: str) -> str | None:
    """The triage word that a header is, or ends in."""
    last = header.rpartition(" ")[2]
    if tags := tags_in(header):
        return tags[0] if len(tags) == 1 else None
    is_last = "triage" in meaning_of(header).concepts or (header == last and not last.isdigit())
    return last if is_last and last[:1].isalnum() and words.is_triage(last) else None


def _one_a_row(strips: list[Strip]) -> bool:
    counts = [sum(map(is_mark, row)) for row in zip(*(one.cells for one in strips), strict=True)]
    return share(lambda count: count == 1, [count for count in counts if count]) >= HALF


def _is_log(draft: Draft) -> bool:
    """By its headers, and before anything is decided."""
    profiles = [Profile(strip, draft.context) for strip in draft.written]
    moves = any(one.clocks > HALF or one.is_named("vehicle") for one in profiles)
    return moves and any(one.is_named("patient") for one in profiles)


def class_ticks(draft: Draft) -> Step | None:
    """A cross under red, yellow or green. Only in a log is a 1 a cross, and not a capacity."""
    named = [(one, name) for one in draft.written if (name := _class_over(one.header))]
    strips = [one for one, _ in named]
    marks = [mark for one in strips for mark in _marks(one)]
    if len(named) < 2 or not _one_a_row(strips):
        return None
    if share(_MARKS.__contains__, marks) > HALF or (set(marks) == {"1"} and _is_log(draft)):
        return Step(
            do="ticks", columns=[one.key for one in strips], names=[name for _, name in named]
        )
    return None


def hospital_ticks(draft: Draft) -> Step | None:
    """In a log without a column for the hospital, a cross under a name."""
    ticked = [
        one
        for one in draft.written
        if one.header and share(_MARKS.__contains__, _marks(one)) > MOST
    ]
    others = [one for one in draft.written if one not in ticked and _marks(one)]
    if len(ticked) < 2 or any(Profile(one, draft.context).is_named("hospital") for one in others):
        return None
    ticked = [one for one in ticked if _is_heading(one.header)]
    if len(ticked) < 2 or not _one_a_row(ticked) or not _is_log(draft):
        return None
    lowest = _header_row(draft, -1)
    names = [lowest.get(one.key) or one.header for one in ticked]
    return Step(do="ticks", columns=[one.key for one in ticked], names=names)


def classes(draft: Draft) -> Step | None:
    """A capacity such as 3/5/10 under "T1/T2/T3", or "2x rot, 4x gelb"."""
    for strip in draft.written:
        concepts, header = meaning_of(strip.header).concepts, strip.header
        found = _SEVERAL.fullmatch(header[:80]) if "/" in header else None
        names = found[2].split("/") if found else []
        is_divided = any(text.count("/") == len(names) - 1 for text in strip.texts)
        if found and is_divided and all(meaning_of(name).concepts & _CLASSES for name in names):
            names = [f"{found[1]}{name}{found[3]}" for name in names]
            return Step(do="classes", columns=[strip.key], names=names)
        is_room = concepts & {"capacity", "beds"} and not concepts & _CLASSES
        if is_room and share(by_class, _marks(strip)) > HALF:
            names = [f"{header} {one}" for one in CARRIED]
            return Step(do="classes", columns=[strip.key], names=names)
    return None


def hour_and_minute(draft: Draft) -> Step | None:
    for hours, minutes in pairwise(draft.written):
        first, second = meaning_of(hours.header).concepts, meaning_of(minutes.header).concepts
        events = [name for name in ("depart", "arrive") if name in first]
        if events and "hour" in first and second - first == {"minutes"}:
            return Step(do="combine", columns=[hours.key, minutes.key], names=events[:1])
    return None


def _header_row(draft: Draft, place: int) -> dict[str, str]:
    """By key, the header's last row for -1, and the row above that for -2."""
    area = draft.table.areas[0]
    if not area.header or draft.table.turned or area.header[-1] + 1 + place < 0:
        return {}
    cells = cells_of(draft.sheet.rows[area.header[-1] + 1 + place], area)
    return {key_of(area.left + i): text_of(cell) for i, cell in enumerate(cells)}


def groups(draft: Draft) -> Step | None:
    """Columns that come again: for each trip, each seat, each hospital or the second half."""
    lowest, above = _header_row(draft, -1), _header_row(draft, -2)
    keys: dict[str, list[str]] = {}
    for one in draft.written:
        name = ROUND.sub("", lowest.get(one.key, one.header)).strip(" :-").lower()
        keys.setdefault(name, []).append(one.key)
    count = max((len(some) for name, some in keys.items() if name), default=0)
    repeated = {name: some for name, some in keys.items() if name and len(some) == count}
    claimed = {claim.field.name for name in repeated for claim in claims_of(name, "log")}
    is_seat = any(meaning_of(name).concepts & {"patient", "tag"} for name in repeated)
    if count < 2 or not (
        len(repeated) > 2 or ("patient" in claimed and (is_seat or len(repeated) > 1))
    ):
        return None
    each = [list(group) for group in zip(*repeated.values(), strict=True)]
    order = [one.key for one in draft.written]
    starts = [order.index(group[0]) for group in each]
    for name, some in keys.items():  # A group may lack columns, as that of those who stayed does.
        places = {bisect(starts, order.index(key)) - 1: key for key in some}
        if name and 1 < len(places) == len(some) < count and -1 not in places and 0 in places:
            for n, group in enumerate(each):
                group.append(places.get(n, ""))
    names = [next(filter(None, map(above.get, group)), "") for group in each]
    return Step(do="unpivot", columns=[key for group in each for key in group], names=names)


def _is_heading(header: str) -> bool:
    """Whether a header may name a hospital, a class, a vehicle, a time or a trip."""
    meaning = meaning_of(header)
    is_name = meaning.strange or meaning.concepts & _CLASSES or not meaning.concepts
    return bool(header) and bool(is_name or any(map(str.isdigit, header)))


def _entries_in(strip: Strip, lexicon: Lexicon) -> frozenset[str]:
    """The kinds of fact that most of its cells hold."""
    found = [lexicon.facts(text) for text in _marks(strip)[:30]]
    tests = {
        "code": lambda i: found[i].patients or found[i].codes,
        "tag": lambda i: found[i].tags,
        "vehicle": lambda i: found[i].vehicle or len({*map(shape_of, found[i].codes)}) > 1,
        "time": lambda i: found[i].time or found[i].depart or found[i].arrive,
        "name": lambda i: re.search(r"[A-Z][A-Za-z]{2}", found[i].rest),
    }
    return frozenset(name for name, test in tests.items() if share(test, range(len(found))) > HALF)


def board(draft: Draft, *, chosen: bool) -> Step | None:
    """Columns of like entries, each under the name of a hospital, class, vehicle, time or trip."""
    lexicon, lowest = Lexicon(draft.words), _header_row(draft, -1)
    able = [
        one for one in draft.written if _is_heading(one.header) and not one.key.endswith(".ticks")
    ]
    classed = [one for one in able if _class_over(lowest.get(one.key) or one.header)]
    able = classed if len(classed) > 1 else able
    entries = {one.key: _entries_in(one, lexicon) for one in able if _marks(one)}
    usual = next((kinds for kinds, _ in Counter(entries.values()).most_common(1)), frozenset())
    is_mixed = len(usual) > 1 and "code" in usual
    alike = [key for key, kinds in entries.items() if kinds == usual or len(kinds & usual) > 1]
    strips = [one for one in able if one.key in alike]
    names = [lowest.get(one.key) or one.header for one in strips]
    others = [
        Profile(one, draft.context) for one in draft.written if one not in strips and _marks(one)
    ]
    is_hospitals = share(lambda name: draft.context.is_hospital(name_in(name)), names) >= HALF
    if len(strips) < 2 or not usual:
        return None
    if any(
        one.is_named("patient") and (one.concepts != {"number"} or "code" not in usual)
        for one in others
    ):
        fits = is_hospitals and usual <= {"time", "vehicle"} and _one_a_row(strips)
    elif is_mixed:
        fits = True
    else:
        is_named = is_hospitals or all(_class_over(name) or VEHICLE.match(name) for name in names)
        fits = is_named and usual == {"code"} and _are_patients(strips, others)
    return (
        Step(do="unpivot", columns=[one.key for one in strips], names=names)
        if fits or chosen
        else None
    )


def _are_patients(strips: list[Strip], others: list[Profile]) -> bool:
    """Bare numbers may as well be minutes or beds, but those come again, and have named rows."""
    codes = [code for one in strips for text in _marks(one) for code in CODE.findall(text)]
    if len({*codes}) < len(codes) or any(
        re.search(r"\d[.,]\d", text) and "," not in text for one in strips for text in _marks(one)
    ):
        return False
    is_timed = any(one.times > HALF for one in others)
    is_labelled = any(one.tags < HALF and not one.counts_on for one in others)
    return not others or (len(codes) >= FEWEST_CODES and (is_timed or not is_labelled))


def fill(draft: Draft) -> Step | None:
    """A ride, a hospital or a vehicle that is written only once, for the rows below it."""
    patients, order = draft.strip_of("patient"), list(draft.frame.strips)
    names = ("vehicle", "hospital", "depart_min", "arrive_min")
    ride = [one for name in names if (one := draft.strip_of(name))]
    if not patients or not ride or draft.did("split"):
        return None
    blank = {one.key: {i for i, text in enumerate(one.texts) if not text} for one in ride}
    named = [i for i, text in enumerate(patients.texts) if text]
    in_front = [one for one in ride if order.index(one.key) < order.index(patients.key)]
    riders = [i for i in named if i and all(i in rows for rows in blank.values())]
    last = max((i for i in named if i not in riders), default=0)
    leads = {draft.field_of(one.key) for one in in_front}
    # If they all come after the last ride, they are those who stayed.
    if {"vehicle", "hospital"} <= leads and riders and riders[0] < last:
        numbers = draft.frame.numbers
        rows = [numbers[i] for i in riders if numbers[i] == numbers[i - 1] + 1]
        return Step(do="fill", columns=[one.key for one in ride], rows=rows)
    for one in in_front:
        gaps = [i for i in named if i in blank[one.key] and i not in riders]
        written = [text for text in one.texts if text]
        is_name = draft.field_of(one.key) in ("hospital", "vehicle")
        if (
            is_name
            and 0 not in gaps
            and len(gaps) >= len(named) / 4
            and len({*written}) == len(written)
        ):
            return Step(do="fill", columns=[one.key], rows=[draft.frame.numbers[i] for i in gaps])
    return None
