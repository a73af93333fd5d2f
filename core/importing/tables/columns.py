"""What each column holds, judged by its header, its values and the other tables."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from core.clinical import words
from core.importing.names import Names
from core.importing.tables import moments, values
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.fields import FIELDS, Field, Kind, field_named, headers_of
from core.importing.tables.sheet import Cell, column_of, text_of
from core.importing.tables.specialties import specialties
from core.model import InputError
from core.model.record import plain
from core.places.positions import parse_position
from core.places.register import candidates

SAMPLE_ROWS = 60
_UNIT = re.compile(r"(in)?(min(ute[ns]?|s)?|se[ck](ond(s|en|es)|unden)?|hhmm(ss)?|wgs84|deg)$")
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]|[ _]s$")
# Scores: a header's best rule, a whole header that no rule covers, and values alone.
_BY_RULE, _BY_NAME, _BY_VALUES = 1.0, 0.8, 0.45
_AGREE = 0.7
_VAGUE = {"number", "short", "location", "level", "kind", "status", "town", "count", "start"}


class Column(NamedTuple):
    """Not `sure` is a reading that the user should see. `rival` is the column that it lost to."""

    header: str
    field: Field | None
    sure: bool = True
    score: float = 0.0
    rival: int | None = None
    chosen: bool = False


class _Claim(NamedTuple):
    """What a header says of one field. A `weak` claim stands only if the values agree."""

    field: Field
    score: float
    weak: bool


def unit_of(header: str) -> float | None:
    """The minutes in one unit, if the header names one."""
    concepts = meaning_of(header).concepts
    if "minutes" in concepts:
        return 1
    return 1 / 60 if "seconds" in concepts else None


@lru_cache(maxsize=20_000)
def claims_of(header: str, kind: Kind) -> tuple[_Claim, ...]:
    known, meaning = headers_of(kind), meaning_of(header)
    aside = meaning_of(" ".join(_BRACKETS.findall(header))).concepts - {
        "minutes",
        "seconds",
        "time",
    }
    bare = "" if aside - {"hour"} else plain(_BRACKETS.sub("", header[:200]))
    named = known.get(plain(header[:200])) or known.get(bare) or known.get(_UNIT.sub("", bare))
    claims = []
    for field in FIELDS[kind]:
        claim = _by_rule(field, meaning.concepts, meaning.strange + meaning.respelt)
        if named and named[0] is field:
            score = claim.score if claim else _BY_NAME - named[1] / 1000
            weak = not named[2] or bool(claim and claim.weak and field.form == "limit")
            claim = _Claim(field, score, weak)
        elif named and claim:
            claim = claim._replace(score=0.7 * claim.score, weak=True)
        if claim:
            claims.append(claim)
    return tuple(claims)


def _by_rule(field: Field, concepts: frozenset[str], strange: int) -> _Claim | None:
    for rank, rule in enumerate(field.rules.split()):
        needed = set(rule.lstrip("?").split("+"))
        if needed <= concepts <= needed | set(field.beside.split()):
            # A word that is not known can change a plain one: "staffed beds", "house number".
            vague = field.form == "limit" or rule[0] == "?" or needed <= _VAGUE
            if strange > len(concepts) - vague:
                return None
            score = _BY_RULE - 0.03 * rank - 0.15 * strange - 0.1 * (rule[0] == "?")
            return _Claim(field, score, rule[0] == "?" or strange > 0)
    return None


def _share(test: Callable[[Cell], object], cells: Sequence[Cell]) -> float:
    passed = 0
    for cell in cells:
        try:
            passed += bool(test(cell))
        except (ValueError, OverflowError):
            continue
    return passed / len(cells)


def _is_triage(cell: Cell) -> bool:
    return words.is_triage(text_of(cell))


def _is_position(cell: Cell) -> bool:
    try:
        return len(text_of(cell)) > 8 and parse_position(text_of(cell)) is not None
    except InputError:
        return False


def _fit(field: Field, cells: Sequence[Cell]) -> float:
    """The share of the values that such a column could hold."""
    if field.form in ("text", "name", "list"):
        if field.name in ("patient", "id"):
            tags = _share(lambda cell: text_of(cell).isalpha() and _is_triage(cell), cells)
            return min(
                1 - tags, 1 - _share(moments.is_clock, cells), len(set(cells)) / len(cells) + 0.3
            )
        return 1 - _share(moments.is_clock, cells)
    if field.form == "triage":
        return _share(_is_triage, cells)
    if field.form == "specialties":
        return _share(lambda cell: (specialties(cell),), cells)
    if field.form in ("time", "moment", "deadline"):
        return _share(lambda cell: moments.moment(cell, None) is not None, cells)
    if field.form == "date":
        return _share(moments.day_of, cells)
    if field.form == "duration":
        return _share(lambda c: moments.is_clock(c) or values.duration(c, None) >= 0, cells)
    return _share(lambda cell: (values.READERS[field.form](cell, "."),), cells)


def _counts_up(cells: Sequence[Cell]) -> bool:
    texts = [text_of(cell).lstrip("0") for cell in cells]
    return texts == [str(number) for number in range(1, len(texts) + 1)]


def columns_of(
    headers: Sequence[str],
    rows: list[list[Cell]],
    kind: Kind,
    known: Mapping[str, Names] | None = None,
) -> list[Column]:
    """Each field goes to the column with the best case for it.

    `known` holds the other tables' names, by the field in which they would stand.
    """
    samples = [
        [cell for cell in column_of(rows[:SAMPLE_ROWS], i) if not values.is_unknown(cell)]
        for i in range(len(headers))
    ]
    cases = [
        (score, i, field, sure)
        for i, (header, cells) in enumerate(zip(headers, samples, strict=True))
        for score, field, sure in _cases(header, cells, kind, known or {})
    ]
    columns, taken = [Column(header, None) for header in headers], dict[Field, int]()
    for score, i, field, sure in sorted(cases, key=lambda case: (-case[0], case[1])):
        if columns[i].field:
            continue
        if field not in taken:
            columns[i], taken[field] = Column(headers[i], field, sure, score), i
        elif columns[i].rival is None and samples[i] and score > _BY_VALUES:
            columns[i] = columns[i]._replace(rival=taken[field], score=score)
    for amend in (
        _identity,
        _position,
        _times,
        _arrival,
        _destination,
        _patient,
        _counts,
        _first_class,
        _second_triage,
    ):
        amend(columns, samples, rows, kind)
    return columns


def _cases(
    header: str, cells: list[Cell], kind: Kind, known: Mapping[str, Names]
) -> Iterator[tuple[float, Field, bool]]:
    claims = claims_of(header, kind)
    if not cells:
        yield from ((claim.score / 2, claim.field, True) for claim in claims if not claim.weak)
        return

    def matched(field: Field) -> float:
        names, texts = known.get(field.name), [text_of(cell) for cell in cells]
        if field.name == "hospital":
            texts = [text for text in texts if not is_stay(text)]
        return (
            sum(bool(names.candidates(text)) for text in texts) / len(texts)
            if names and texts
            else 0
        )

    for field, score, weak in claims:
        fit = _fit(field, cells)
        if field.name in ("patient", "id") and len(cells) > 1 and _counts_up(cells):
            score -= 0.15
        if fit >= _AGREE or not weak:
            yield score * (0.4 + 0.6 * fit) + 0.25 * matched(field), field, not weak
    if meaning_of(header).concepts - {"number", "name", "status", "team", "kind", "tag"}:
        return
    worded = [cell for cell in cells if not text_of(cell).isdigit()]
    for field in FIELDS[kind]:
        if field.name == "triage" and worded and _share(_is_triage, worded) > 0.8:
            yield _BY_VALUES, field, False
        elif field.name in known and (share := matched(field)) >= _AGREE:
            yield _BY_VALUES + share * (0.1 if _counts_up(cells) else 0.55), field, False


Samples = list[list[Cell]]


def _found(columns: list[Column]) -> dict[str, int]:
    return {column.field.name: i for i, column in enumerate(columns) if column.field}


def _give(columns: list[Column], i: int, kind: Kind, name: str, *, sure: bool = False) -> None:
    columns[i] = Column(columns[i].header, field_named(kind, name), sure, _BY_VALUES)


def _identity(columns: list[Column], samples: Samples, rows: Samples, _: Kind) -> None:
    """A short name that few rows have is no code, and beside a site an owner is no name."""
    found = _found(columns)
    for name, concept in (("id", "short"), ("name", "facility")):
        if name in found and concept in meaning_of(header := columns[found[name]].header).concepts:
            sparse = 2 * len(samples[found[name]]) < len(rows[:SAMPLE_ROWS])
            if (
                sparse
                if name == "id"
                else "site" in found and "name" not in meaning_of(header).concepts
            ):
                columns[found[name]] = Column(header, None)


def _position(columns: list[Column], samples: Samples, _: Samples, kind: Kind) -> None:
    """A "location" may hold coordinates, or beside a name the town."""
    found = _found(columns)
    if "position" not in headers_of(kind) or {"lat", "position"} & {*found}:
        return
    for i, cells in enumerate(samples):
        if cells and _share(_is_position, cells[:20]) > 0.5:
            _give(columns, i, kind, "position", sure=True)
            return
    if {"name", "site"} <= {*found} and "town" not in found:
        _give(columns, found["site"], kind, "town", sure=True)


def _times(columns: list[Column], samples: Samples, rows: Samples, kind: Kind) -> None:
    """Under headers that say nothing, a log's earlier time is the departure."""
    found = _found(columns)
    free = [
        i
        for i, column in enumerate(columns)
        if not column.field
        and meaning_of(column.header).concepts <= {"time"}
        and samples[i]
        and _share(moments.is_clock, samples[i]) > _AGREE
    ]
    both = [found[name] for name in ("depart_min", "arrive_min") if name in found] + free
    if kind == "vehicles" and len(free) == 1 and not {"ready_min", "on_scene_min"} & {*found}:
        _give(columns, free[0], kind, "on_scene_min")
    if kind != "log" or not free or len(both) != 2:
        return
    pairs = zip(*(column_of(rows[:SAMPLE_ROWS], i) for i in both), strict=True)
    later = [
        moments.is_later(b, a) for a, b in pairs if moments.is_clock(a) and moments.is_clock(b)
    ]
    if later and not 0.2 < sum(later) / len(later) < 0.8:
        order = both if 2 * sum(later) > len(later) else both[::-1]
        for i, name in zip(order, ("depart_min", "arrive_min"), strict=True):
            if i in free or meaning_of(columns[i].header).concepts <= {"time"}:
                _give(columns, i, kind, name)


def _arrival(columns: list[Column], _: Samples, __: Samples, ___: Kind) -> None:
    """A drive gives the arrival itself, where a handover only stands in for it."""
    found = _found(columns)
    if {"drive_min", "depart_min", "arrive_min"} <= {*found}:
        arrival = columns[found["arrive_min"]]
        if not arrival.sure and "handover" in meaning_of(arrival.header).concepts:
            columns[found["arrive_min"]] = Column(arrival.header, None)


def _destination(columns: list[Column], samples: Samples, _: Samples, kind: Kind) -> None:
    """In a log, a column whose header says nothing may name hospitals of the register."""
    found = _found(columns)
    if "hospital" in found or not {"depart_min", "arrive_min"} & {*found}:
        return
    for i, cells in enumerate(samples):
        names = [text_of(cell) for cell in cells if not is_stay(text_of(cell))]
        free = not columns[i].field and not meaning_of(columns[i].header).concepts
        if free and len({*names}) > 1 and _share(_is_in_register, names) >= _AGREE:
            _give(columns, i, kind, "hospital")
            return


def _patient(columns: list[Column], samples: Samples, _: Samples, kind: Kind) -> None:
    """A first column of codes that all differ is the patient, if a log has no other."""
    found = _found(columns)
    if "patient" in found or not {"hospital", "triage", "depart_min"} <= {*found}:
        return
    i = next((i for i, cells in enumerate(samples) if cells), 0)
    codes = [text_of(cell) for cell in samples[i] if not moments.is_clock(cell)]
    silent = not columns[i].field and not meaning_of(columns[i].header).concepts
    if silent and len({*codes}) == len(samples[i]) > 1:
        _give(columns, i, kind, "patient")


def _is_in_register(cell: Cell) -> bool:
    return len(text_of(cell)) > 2 and bool(candidates(text_of(cell))[0])


def _counts(columns: list[Column], samples: Samples, _: Samples, kind: Kind) -> None:
    """A "Number" after a list of the triage classes, each once, is how many there are."""
    found = _found(columns)
    if kind != "patients" or not {"id", "triage"} <= {*found} <= {"id", "triage", "station"}:
        return
    numbers, classes = ([text_of(c) for c in samples[found[name]]] for name in ("id", "triage"))
    if (
        found["triage"] < found["id"]
        and len(classes) > 1
        and ("station" in found or len(set(classes)) == len(classes))
        and plain(columns[found["id"]].header)
        in (
            "number",
            "no",
            "n",
            "patients",
            "casualties",
            "slachtoffers",
            "patienten",
            "gewonden",
            "verletzte",
        )
        and all(text.isdecimal() and len(text) < 4 and text[0] != "0" for text in numbers)
        and not all(int(b) == int(a) + 1 for a, b in pairwise(numbers))
    ):
        _give(columns, found["id"], kind, "count")


def _first_class(columns: list[Column], samples: Samples, _: Samples, kind: Kind) -> None:
    """Beside a capacity for T2s stands that for T1s, whatever else its header says."""
    found = _found(columns)
    if "t2_room" not in found or {"t1_per_hour", "t1_beds"} & {*found}:
        return
    i, limit = found["t2_room"] - 1, field_named(kind, "t1_per_hour")
    named = i >= 0 and not columns[i].field and "t1" in meaning_of(columns[i].header).concepts
    if named and samples[i] and _fit(limit, samples[i]) >= _AGREE:
        _give(columns, i, kind, limit.name)


def _second_triage(columns: list[Column], _: Samples, __: Samples, kind: Kind) -> None:
    """With no other tag to go by, the true triage is the triage."""
    found = _found(columns)
    if "true_triage" in found and "triage" not in found and kind == "patients":
        _give(columns, found["true_triage"], kind, "triage")
