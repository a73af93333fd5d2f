"""What each column holds, judged by its header where its values agree."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from core.clinical import words
from core.importing.load.sheet import Cell, column_of, text_of
from core.importing.tables import moments, values
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import FIELDS, Column, Field, Kind, field_named, headers_of
from core.importing.tables.specialties import specialties
from core.model import InputError
from core.model.record import plain
from core.places.positions import parse_position

SAMPLE_ROWS = 60
_UNIT = re.compile(r"(in)?(min(ute[ns]?|s)?|se[ck](ond(s|en|es)|unden)?|hhmm(ss)?|wgs84|deg)$")
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]|[ _]s$")
# Scores: a header's best rule, a whole header that no rule covers, and values alone.
_BY_RULE, _BY_NAME, _BY_VALUES = 1.0, 0.8, 0.45
_AGREE = 0.7
# A larger number is a code: it is neither minutes nor the day number of a spreadsheet.
LARGEST_TIME = 100_000
_VAGUE = {"number", "short", "location", "level", "kind", "status", "town", "count", "start"}


class _Claim(NamedTuple):
    """What a header says of one field. A `weak` claim stands only if the values agree."""

    field: Field
    score: float
    weak: bool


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


def _is_time(cell: Cell) -> bool:
    found = moments.moment(cell, None)
    return isinstance(found, moments.Clock) or found < LARGEST_TIME


def _is_triage(cell: Cell) -> bool:
    return words.is_triage(text_of(cell))


def _is_position(cell: Cell) -> bool:
    try:
        return len(text_of(cell)) > 8 and parse_position(text_of(cell)) is not None
    except InputError:
        return False


def fit(field: Field, cells: Sequence[Cell]) -> float:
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
        return _share(_is_time, cells)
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
    but: Collection[str] = (),
) -> list[Column]:
    """Each field goes to the column with the best case for it.

    The fields in `but` are left to the caller.
    """
    samples = [
        [cell for cell in column_of(rows[:SAMPLE_ROWS], i) if not values.is_unknown(cell)]
        for i in range(len(headers))
    ]
    cases = [
        (score, i, field, sure)
        for i, (header, cells) in enumerate(zip(headers, samples, strict=True))
        for score, field, sure in _cases(header, cells, kind)
        if field.name not in but
    ]
    columns, taken = [Column(header, None) for header in headers], dict[Field, int]()
    for score, i, field, sure in sorted(cases, key=lambda case: (-case[0], case[1])):
        if columns[i].field:
            continue
        if field not in taken:
            columns[i], taken[field] = Column(headers[i], field, sure, score), i
        elif columns[i].rival is None and samples[i] and score > _BY_VALUES:
            columns[i] = columns[i]._replace(rival=taken[field], score=score)
    for amend in (_identity, _position, _time_at_scene, _counts, _first_class):
        amend(columns, samples, rows, kind)
    return columns


def _cases(header: str, cells: list[Cell], kind: Kind) -> Iterator[tuple[float, Field, bool]]:
    claims = claims_of(header, kind)
    if not cells:
        yield from ((claim.score / 2, claim.field, True) for claim in claims if not claim.weak)
        return

    for field, score, weak in claims:
        fits = fit(field, cells)
        if field.name in ("patient", "id") and len(cells) > 1 and _counts_up(cells):
            score -= 0.15
        if fits >= _AGREE or not weak:
            yield score * (0.4 + 0.6 * fits), field, not weak
    if meaning_of(header).concepts - {"number", "name", "status", "team", "kind", "tag"}:
        return
    worded = [cell for cell in cells if not text_of(cell).isdigit()]
    for field in FIELDS[kind]:
        if field.name == "triage" and worded and _share(_is_triage, worded) > 0.8:
            yield _BY_VALUES, field, False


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
    if named and samples[i] and fit(limit, samples[i]) >= _AGREE:
        _give(columns, i, kind, limit.name)


def _time_at_scene(columns: list[Column], samples: Samples, _: Samples, kind: Kind) -> None:
    """A vehicle's only time, under a header that says nothing, is when it is at the scene."""
    free = [
        i
        for i, column in enumerate(columns)
        if kind == "vehicles"
        and not column.field
        and meaning_of(column.header).concepts <= {"time"}
        and samples[i]
        and _share(moments.is_clock, samples[i]) > _AGREE
    ]
    if len(free) == 1 and not {"ready_min", "on_scene_min"} & {*_found(columns)}:
        _give(columns, free[0], kind, "on_scene_min")
