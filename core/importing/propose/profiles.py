"""What a column's values are like, and what its header says."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from core.clinical import words
from core.importing.apply.frame import Strip
from core.importing.load.sheet import text_of
from core.importing.propose.columns import claims_of
from core.importing.propose.draft import SAMPLE_ROWS, Context, Draft
from core.importing.tables import moments
from core.importing.tables.cell_notes import DITTO
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import VEHICLE, minute_of
from core.importing.tables.tags import TAG, history_of
from core.importing.tables.values import is_unknown, vehicle_kind

T = TypeVar("T")
MOST, HALF = 0.7, 0.5
_CODE = re.compile(
    r"(?:[^\W\d]{1,12}[ .#/-]{0,2}){0,2}#?\d[\w/-]{0,14}(?:(?: ?[+,&] ?| en | und )\S+)*"
)
_ELAPSED = re.compile(r"(?:[tT]? ?\+ ?)?(\d\d?|[1-5]\d\d)(?: ?min|')?")


def share(test: Callable[[T], object], some: Sequence[T]) -> float:
    """0 of nothing."""
    counts = Counter(some)
    return sum(count for one, count in counts.items() if test(one)) / len(some) if some else 0.0


def _is_only_triage(text: str) -> bool:
    if words.is_triage(text) and words.key_of(text):
        return True
    rest = re.sub(r"\d\d?[:.]\d\d", "", TAG.sub("", text))
    has_code = bool(TAG.search(text) and re.search(r"\d", rest)) and not re.match(
        r"[1-4] ?[-=]*[>→]", text
    )
    return history_of(text) not in ([], ["unknown"]) and not has_code


class Profile:
    """The shares are of the cells that say something."""

    def __init__(self, strip: Strip, context: Context) -> None:
        self.key, self.header, self.context = strip.key, strip.header, context
        self.rows = strip.cells[:SAMPLE_ROWS]
        self.cells = [c for c in self.rows if not is_unknown(c) and text_of(c) not in DITTO]
        self.texts = [text_of(cell) for cell in self.cells]
        self.filled = len(self.cells) / max(1, len(self.rows))
        self.distinct = len(set(self.texts)) / max(1, len(self.texts))
        self.concepts = meaning_of(self.header).concepts
        self.claims = {one.field.name: one for one in claims_of(self.header, "log")}

    def says(self, name: str) -> float:
        """How plainly the header names this field, up to 1."""
        claim = self.claims.get(name)
        return 0.0 if claim is None else claim.score * (0.8 if claim.weak else 1)

    def is_named(self, name: str) -> bool:
        """Whether the header alone would do."""
        return name in self.claims and not self.claims[name].weak

    def known(self, name: str) -> float:
        texts = self.places if name == "hospital" else self.texts
        return share(lambda text: self.context.knows(name, text), texts)

    @cached_property
    def minutes(self) -> list[float | None]:
        """A time of day for each row."""
        return [minute_of(cell) for cell in self.rows]

    @cached_property
    def moments(self) -> list[float | None]:
        """As `minutes`, but a column of such as 37 or T+37 counts from the start."""
        if self.elapsed <= MOST or self.times == 1:
            return self.minutes
        elapsed = [_ELAPSED.fullmatch(text_of(cell)) for cell in self.rows]
        return [int(found[1]) if found else None for found in elapsed]

    @cached_property
    def elapsed(self) -> float:
        return share(_ELAPSED.fullmatch, self.texts)

    @cached_property
    def clocks(self) -> float:
        return share(moments.is_clock, self.cells)

    @cached_property
    def times(self) -> float:
        """As `clocks`, with such as 1405 and 14.05."""
        return share(lambda cell: minute_of(cell) is not None, self.cells)

    @cached_property
    def tags(self) -> float:
        if (
            self.is_named("patient")
            and self.distinct > MOST
            and share(re.compile(r"\d").match, self.texts)
        ):
            return 0.0
        return share(_is_only_triage, self.texts)

    @cached_property
    def numbers(self) -> float:
        return share(str.isdecimal, self.texts)

    @cached_property
    def codes(self) -> float:
        return share(_CODE.fullmatch, self.texts) * (1 - self.clocks)

    @cached_property
    def vehicles(self) -> float:
        return share(
            lambda text: len(text) < 40 and (VEHICLE.match(text) or vehicle_kind(text)), self.texts
        )

    @cached_property
    def places(self) -> list[str]:
        """The texts that do not say that someone stays."""
        return [text for text in self.texts if not is_stay(text)]

    @cached_property
    def hospitals(self) -> float:
        if self.clocks > HALF or self.numbers > HALF:
            return 0.0
        return share(self._is_only_hospital, self.places[:40])

    def _is_only_hospital(self, text: str) -> bool:
        is_mixed = len(text.split()) > 5 or TAG.search(text) or VEHICLE.search(text) or ":" in text
        return not is_mixed and self.context.is_hospital(text)

    @cached_property
    def counts_on(self) -> bool:
        """Whether each number is one more than the last, as with rows that are numbered."""
        numbers = [
            int(text.rstrip(".")) for text in self.texts if re.fullmatch(r"\d{1,15}\.?", text)
        ]
        is_whole = len(numbers) == len(self.texts) > 1
        return is_whole and {b - a for a, b in pairwise(numbers)} == {1}

    @property
    def is_row_number(self) -> bool:
        return self.counts_on and not self.concepts & {"patient", "tag"}

    @property
    def is_code(self) -> bool:
        """Whether nearly every row has a code of its own here."""
        is_other = max(self.clocks, self.tags, self.vehicles) > HALF or self.counts_on
        return min(self.codes, self.filled) > MOST and self.distinct > 0.9 and not is_other


def profiles_of(draft: Draft) -> list[Profile]:
    """Without a header, the first row's values say nothing of their columns."""
    area, strips = draft.table.areas[0], draft.written
    if area.top in area.header:
        strips = [replace(one, header="") for one in strips]
    return [Profile(one, draft.context) for one in strips]
