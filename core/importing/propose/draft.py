"""A table's mapping while it is being worked out, with what is known and what the user chose."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from core.importing.apply.frame import Frame, Strip, cut
from core.importing.apply.steps import after
from core.importing.load.sheet import Sheet
from core.importing.mapping import (
    EVENT,
    HEADING,
    TEAM,
    TIME,
    TITLE,
    About,
    Answer,
    ColumnMap,
    Correction,
    Doubt,
    Spot,
    Step,
    TableMap,
)
from core.importing.names import Names
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import Lexicon
from core.importing.tables.fields import FIELDS, field_named
from core.importing.tables.tags import TAG
from core.places.register import candidates
from core.text import msg

# Of a longer table only the first rows are judged, and it is taken for a plain list.
MOST_ROWS_SHAPED, SAMPLE_ROWS = 2000, 200
MOST_CELLS_ASKED, LONGEST_NAME = 40, 60
HOSPITAL_WORD = re.compile(
    r"ziekenhuis|gasthuis|krankenhaus|klinik|kliniek|spital|infirmary|\w*umc|medisch centrum"
    r"|medical cent|trauma ?[cz]ent"
    r"|\b(zkh|kh|mc|kkh|evk|bwk|bg|uni|royal|general|memorial|stift)\b",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Context:
    """`known` holds the names of the open exercise, the region and the other sheets, by field."""

    corrections: Sequence[Correction] = ()
    known: Mapping[str, Names] = field(default_factory=dict)
    sheets: Sequence[Sheet] = ()

    def chosen(self, about: About, sheet: Sheet, number: int | None = None) -> list[Correction]:
        own = (one for one in self.corrections if one.holds_for(sheet.file, sheet.name, number))
        return [one for one in own if one.about == about]

    def last(self, about: About, sheet: Sheet, number: int | None = None) -> str | None:
        """The value of the last such correction."""
        return next((one.value for one in reversed(self.chosen(about, sheet, number))), None)

    def knows(self, name: str, text: str) -> bool:
        return (
            name in self.known
            and len(text) < LONGEST_NAME
            and bool(self.known[name].candidates(text))
        )

    def is_hospital(self, text: str) -> bool:
        """Whether the name itself, the register or a known list says so."""
        if not 1 < len(text) < LONGEST_NAME or TAG.fullmatch(text) or is_stay(text):
            return False
        return _sounds_like_hospital(text) or (text[0].isalpha() and self.knows("hospital", text))


@lru_cache(maxsize=5000)
def _sounds_like_hospital(text: str) -> bool:
    meaning = meaning_of(text)
    if meaning.concepts and not meaning.strange and len(text.split()) == 1 and not meaning.respelt:
        return False
    return bool(HOSPITAL_WORD.search(text)) or (len(text) > 2 and bool(candidates(text)[0]))


class Draft:
    """`frame` is the table after the steps so far. Of `columns` with one field the last counts."""

    def __init__(self, sheet: Sheet, table: TableMap, context: Context) -> None:
        self.sheet, self.table, self.context = sheet, table, context
        self.is_long = any(area.bottom - area.top > MOST_ROWS_SHAPED for area in table.areas)
        first = [
            area.replace(bottom=min(area.bottom, area.top + SAMPLE_ROWS))
            for area in table.areas[:1]
        ]
        self.frame: Frame = cut(sheet, table.replace(areas=first) if self.is_long else table)
        self.steps: list[Step] = []
        self.columns: dict[str, ColumnMap] = {}
        self.doubts: list[Doubt] = []
        self.said = {one.subject: one.value for one in self.chosen("word")}
        self.words = dict(self.said)

    def chosen(self, about: About) -> list[Correction]:
        return self.context.chosen(about, self.sheet, self.table.number)

    def choice_for(self, about: About, strip: Strip) -> str | None:
        """What the user said of this column, if it suits the table's kind."""
        suits = {"", "yes", "no", *((TEAM, TIME, EVENT) if self.table.kind == "log" else ())}
        suits |= {one.name for one in FIELDS[self.table.kind or "log"]}
        own = [one.value for one in self.chosen(about) if one.names(strip.key, strip.header)]
        return next((value for value in reversed(own) if value in suits), None)

    def take_choices(self) -> None:
        """The user's columns, in place of any guess for them or for their fields."""
        for strip in self.frame.strips.values():
            name = self.choice_for("column", strip)
            if name is None or (strip.key in self.columns and self.columns[strip.key].chosen):
                continue
            for key in self.keys_of(name) if name and self.table.shape != "events" else ():
                if not self.columns[key].chosen:
                    del self.columns[key]
            self.columns[strip.key] = ColumnMap(
                key=strip.key, header=strip.header, field=name, chosen=True
            )

    def add(self, step: Step | None) -> None:
        if step:
            self.frame = after(step, self.frame, self.sheet, Lexicon(self.words))
            self.steps.append(step)
            self.columns = {k: one for k, one in self.columns.items() if k in self.frame.strips}

    @property
    def has_titles(self) -> bool:
        """Whether its rows stand under several headings."""
        strips = [self.frame.strips[key] for key in (HEADING, TITLE) if key in self.frame.strips]
        return any(len({*one.texts} - {""}) > 1 and self.is_free(one.key) for one in strips)

    @property
    def twins(self) -> list[str]:
        """The names of the file's other sheets with this header."""
        rows = self.table.areas[0].header[-1:] if not self.table.turned else ()
        others = [one for one in self.context.sheets if one.file == self.sheet.file]
        alike = [one for one in others for row in rows if self.sheet.rows[row] in one.rows[:30]]
        return [one.name for one in alike if one.name != self.sheet.name]

    def did(self, do: str) -> bool:
        return any(step.do == do for step in self.steps)

    @property
    def written(self) -> list[Strip]:
        """The sheet's own columns, and what ticks and groups made of them."""
        strips = self.frame.strips.values()
        return [
            one for one in strips if ColumnMap(key=one.key).is_written or one.key.endswith(".ticks")
        ]

    @property
    def fields(self) -> set[str]:
        return {one.field for one in self.columns.values() if one.field}

    def field_of(self, key: str) -> str:
        return self.columns[key].field if key in self.columns else ""

    def keys_of(self, name: str) -> list[str]:
        return [key for key, one in self.columns.items() if one.field == name]

    def strip_of(self, name: str) -> Strip | None:
        return next((self.frame.strips[key] for key in reversed(self.keys_of(name))), None)

    def is_free(self, key: str) -> bool:
        return key not in self.columns or not (self.columns[key].field or self.columns[key].chosen)

    def give(
        self, key: str, name: str, *, sure: bool = True, rival: str = "", close: bool = False
    ) -> None:
        """A guess, which counts over earlier ones for this field, and never over a choice."""
        if key in self.frame.strips and not (key in self.columns and self.columns[key].chosen):
            self.columns.pop(key, None)
            header = self.frame.strips[key].header
            self.columns[key] = ColumnMap(
                key=key, header=header, field=name, sure=sure, rival=rival, close=close
            )

    def title(self, key: str) -> str:
        return ColumnMap(key=key, header=self.frame.strips[key].header).title

    def correction(self, about: About, subject: str = "", value: str = "") -> Correction:
        return correction_of(self.table, about, subject, value)

    def ask(self, question: str, keys: Sequence[str], options: Iterable[tuple[str, str]]) -> None:
        """A doubt about these columns. Each option is a column's key and its field, or "".

        Its answer also holds for the other sheets with this header.
        """
        answers, hint, sheets = [], "", (self.sheet.name, *self.twins)
        for key, name in options:
            label = msg("{column} is not used", column=self.title(key))
            if name:
                meant = field_named(self.table.kind or "log", name).label
                label = msg('{column} is "{label}"', column=self.title(key), label=meant)
            own = self.correction("column", key, name)
            answers.append(Answer(label, tuple(own.replace(sheet=one) for one in sheets)))
            header = self.frame.strips[key].header
            is_plain = header and ColumnMap(key=key).is_written
            twins = sum(one.header == header for one in self.frame.strips.values()) > 1
            hint = hint or f'--column "{header if is_plain and not twins else key}={name}"'
        places = [at for key in keys for at in self.frame.strips[key].first_spots if at]
        cells = tuple(
            Spot(self.sheet.file, self.sheet.name, *at[1:]) for at in dict.fromkeys(places)
        )
        key = doubt_key(self.table, " ".join(keys))
        self.doubts.append(Doubt(key, question, cells, tuple(answers), hint))

    def finished(self) -> TableMap:
        """Columns keep the sheet's order, but those that share a field the order of counting."""
        self.take_choices()
        strips = self.frame.strips.values()
        columns = [
            self.columns.get(one.key) or ColumnMap(key=one.key, header=one.header) for one in strips
        ]
        queues = {name: iter(self.keys_of(name)) for name in self.fields}
        columns = [self.columns[next(queues[one.field])] if one.field else one for one in columns]
        return self.table.replace(steps=self.steps, columns=columns, words=self.words)


def correction_of(table: TableMap, about: About, subject: str = "", value: str = "") -> Correction:
    """One that holds for this table alone."""
    return Correction(
        about=about,
        subject=subject,
        value=value,
        file=table.file,
        sheet=table.sheet,
        table=table.number,
    )


def doubt_key(table: TableMap, subject: str) -> str:
    return f"{table.file}/{table.sheet}/{table.number}/{subject}"
