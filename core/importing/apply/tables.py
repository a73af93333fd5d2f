"""Each table of a mapping as a list with a column for each field."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from core.importing.apply.events import Line, by_patient
from core.importing.apply.frame import At, Frame, Strip, cells_of, cut
from core.importing.apply.stayers import tagged_in
from core.importing.apply.steps import after
from core.importing.load.sheet import Sheet, text_of
from core.importing.mapping import (
    EVENT,
    NO_HOSPITAL,
    SAME_AS,
    TEAM,
    TIME,
    ColumnMap,
    Correction,
    Doubt,
    Mapping,
    Spot,
    TableMap,
)
from core.importing.tables import titles
from core.importing.tables.facts import Lexicon
from core.importing.tables.fields import Kind, field_named
from core.importing.tables.moments import is_clock
from core.importing.tables.reading import Choices
from core.importing.tables.tags import tags_in
from core.importing.tables.values import is_error, is_unknown
from core.model.record import plain
from core.text import joined, msg

MOST_TITLE_LINES = 60
_STAYS = msg("stays")


@dataclass(eq=False)
class Table:
    """A list as its mapping makes it. `columns` and the `frame`'s strips go by the same keys.

    `unclear` are the events that were not understood; `opening`, the lines before the first.
    `uncoded` are the cells with such as "n/a" for a patient's code.
    """

    sheet: Sheet
    mapping: TableMap
    frame: Frame
    columns: list[ColumnMap]
    choices: Choices = field(default_factory=Choices)
    unclear: list[Line] = field(default_factory=list)
    uncoded: list[At | None] = field(default_factory=list)
    opening: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    sheets: Sequence[Sheet] = ()

    @property
    def file(self) -> str:
        return self.mapping.file

    @property
    def kind(self) -> Kind | None:
        return self.mapping.kind

    @property
    def titles(self) -> list[str]:
        """The lines above it; all of a sheet that holds no table."""
        end = self.mapping.first_line + MOST_TITLE_LINES * (not self.sheet.hidden)
        if self.kind and self.mapping.areas:
            area = self.mapping.areas[0]
            end = area.left if self.mapping.turned else min((area.top, *area.header))
        rows = self.sheet.rows[:end]
        first = self.mapping.first_line
        return [*filter(None, map(titles.line_of, rows[first:])), *self.opening]

    def open(self, doubts: Iterable[Doubt]) -> list[Doubt]:
        """Those that the user has not accepted."""
        accepted = {one.subject for one in self.choices.corrections if one.about == "accept"}
        return [one for one in doubts if not accepted & {"all", one.key}]

    def holding(self, name: str) -> Strip | None:
        """The column that holds this field."""
        return next((self.frame.strips[one.key] for one in self.columns if one.field == name), None)

    def spots(self, places: Sequence[At | None]) -> tuple[Spot, ...]:
        own = [at for at in dict.fromkeys(places) if at]
        return tuple(Spot(self.sheets[n].file, self.sheets[n].name, *at) for n, *at in own)


def shaped(sheet: Sheet, table: TableMap) -> Frame:
    """After its steps, and before its columns get their fields."""
    frame, lexicon = cut(sheet, table), Lexicon(table.words)
    for step in table.steps:
        frame = after(step, frame, sheet, lexicon)
    return frame


def apply(sheets: Sequence[Sheet], mapping: Mapping) -> list[Table]:
    """`sheets` are all that the mapping was made for. A table that joins another is part of it."""
    named = {(sheet.file, sheet.name): sheet for sheet in sheets}
    tables = [_table(named[one.file, one.sheet], one) for one in mapping.tables]
    for i, table in enumerate(tables):
        table.sheets = sheets
        arrivals = [one for one in tables if one.mapping.joins == i]
        if arrivals or table.mapping.shape == "events":
            _join(table, arrivals, mapping.corrections)
        if table.kind == "log":
            _add_stayers(table)
    return [table for table in tables if table.mapping.joins is None]


def _table(sheet: Sheet, table: TableMap) -> Table:
    shown = replace(sheet, part=table.part)
    if table.kind is None or table.shape == "matrix":
        return Table(shown, table, Frame([], {}), [])
    frame, columns = shaped(sheet, table), list(table.columns)
    by_field: dict[str, list[ColumnMap]] = defaultdict(list)
    for column in table.columns:
        by_field[column.field].append(column)
    for name, same in by_field.items():
        if name and len(same) > 1:
            frame, columns = _last_filled(frame, columns, same, table)
    found = Table(shown, table, frame, columns)
    if teams := found.holding(TEAM):
        found.frame = frame.taking([i for i, text in enumerate(teams.texts) if text == table.team])
    if table.kind == "log":
        _complete(found)
    return found


def _last_filled(
    frame: Frame, columns: list[ColumnMap], same: list[ColumnMap], table: TableMap
) -> tuple[Frame, list[ColumnMap]]:
    """Columns with one field as one. Of a log's tags the first is kept too."""
    strips = [frame.strips[column.key] for column in same]
    filled = [
        [one for one in strips if not is_unknown(one.cells[i])] or strips[-1:]
        for i in range(len(frame.numbers))
    ]

    def taking(end: int, key: str) -> Strip:
        cells = [some[end].cells[i] for i, some in enumerate(filled)]
        spots = [some[end].spots[i] for i, some in enumerate(filled)]
        return Strip(key, strips[end].header, cells, spots)

    new, kept = [taking(-1, same[-1].key)], [one for one in columns if one not in same[:-1]]
    if same[0].field == "triage" and table.kind == "log" and table.shape != "events":
        new.append(taking(0, same[0].key))
        kept.append(same[0].replace(field="first_triage"))
    return frame.having(new), kept


def _complete(table: Table) -> None:
    """Places that are no hospital, rows that a step left empty, and patients without a code."""
    hospitals = table.holding("hospital")
    meant = {
        plain(word): _STAYS if own == NO_HOSPITAL else own.removeprefix(SAME_AS)
        for word, own in table.mapping.words.items()
        if own == NO_HOSPITAL or own.startswith(SAME_AS)
    }
    if hospitals and meant:
        cells = [meant.get(plain(text_of(cell)), cell) for cell in hospitals.cells]
        table.frame = table.frame.having([replace(hospitals, cells=cells)])
    if table.mapping.shape == "events":
        return
    patients = table.holding("patient")
    telling = patients or table.holding("triage") or table.holding("hospital")
    if telling and (not patients or any(s.do == "unpivot" for s in table.mapping.steps)):
        others = [table.holding(name) for name in ("depart_min", "arrive_min") if not patients]
        own = [one for one in (telling, *others) if one]
        rows = range(len(table.frame.numbers))
        table.frame = table.frame.taking([i for i in rows if any(text_of(s.cells[i]) for s in own)])
    is_timed = table.mapping.fields & {"depart_min", "arrive_min"}
    if not patients and is_timed and table.holding("hospital") and table.mapping.joins is None:
        _number_patients(table)
    elif patients:
        _name_uncoded(table)
    _tag_the_dead(table)


def _tag_the_dead(table: Table) -> None:
    """Those without a tag or a time, whose row or title says that they died."""
    tags = table.holding("triage")
    if not tags or all(tags.texts):
        return
    cells = list(tags.cells)
    for i in [i for i, cell in enumerate(cells) if is_unknown(cell)]:
        row = [strip.cells[i] for strip in table.frame.strips.values()]
        if not any(map(is_clock, row)) and ["dead"] in (tags_in(text_of(cell)) for cell in row):
            cells[i] = "dead"
    table.frame = table.frame.having([replace(tags, cells=cells)])


def _name_uncoded(table: Table) -> None:
    """They go by their row, so that two of them are not taken for one."""
    codes, told = table.holding("patient"), table.holding("hospital")
    assert codes
    marks = {text for text in {*codes.texts} if text and (is_unknown(text) or is_error(text))}
    if not marks or not told:
        return
    cells = list(codes.cells)
    for i, text in enumerate(codes.texts):
        if text in marks and not is_unknown(told.cells[i]):
            cells[i] = f"NN {table.frame.numbers[i]}"
            table.uncoded.append(codes.spots[i])
    table.frame = table.frame.having([replace(codes, cells=cells)])


def _add_stayers(table: Table) -> None:
    """A row for each patient of the lines that say who stayed."""
    frame, added = table.frame, list[tuple[At, dict[str, str]]]()
    for area in table.mapping.areas:
        for row in [row for row, why in area.skipped.items() if why == "stayed"]:
            line = titles.line_of(cells_of(table.sheet.rows[row], area))
            for code, tag in tagged_in(line, table.holding("patient")):
                facts = {"patient": code, "triage": tag, "hospital": _STAYS}
                added.append(((table.sheet.number, row, area.left), facts))
    if not added:
        return
    fields = {one.key: one.field for one in table.columns}
    strips = {
        key: replace(
            one,
            cells=[*one.cells, *(facts.get(fields.get(key, "")) for _, facts in added)],
            spots=[*one.spots, *(at for at, _ in added)],
        )
        for key, one in frame.strips.items()
    }
    numbers = [table.sheet.first_row + at[1] for at, _ in added]
    table.frame = Frame([*frame.numbers, *numbers], strips)


def _number_patients(table: Table) -> None:
    seen: dict[int, int] = defaultdict(int)
    codes = []
    for number in table.frame.numbers:
        seen[number] += 1
        codes.append(f"{number}.{seen[number]}" if seen[number] > 1 else str(number))
    if table.mapping.number or any(one.key == "@sheet" and one.field for one in table.columns):
        codes = [f"{table.sheet.title} {code}" for code in codes]
    strip = Strip("@row", msg("Patient"), codes, [None] * len(codes))
    table.frame = table.frame.having([strip])
    table.columns.append(ColumnMap(key=strip.key, header=strip.header, field="patient"))


def _lines(table: Table) -> list[Line]:
    strips = {one.field: table.frame.strips[one.key] for one in table.columns if one.field}
    return [
        Line(
            number,
            {k: (s.cells[i], s.spots[i]) for k, s in strips.items() if not is_unknown(s.cells[i])},
        )
        for i, number in enumerate(table.frame.numbers)
    ]


def _join(table: Table, arrivals: list[Table], corrections: Sequence[Correction]) -> None:
    """Events, or a list of departures with lists of arrivals, become a row for each patient."""
    lines = _lines(table)
    if table.mapping.shape == "events":
        first = next((one.number for one in lines if "patient" in one.facts), 0)
        area, end = table.mapping.areas[0], first - table.sheet.first_row
        above = table.sheet.rows[area.top : max(0, end)][:MOST_TITLE_LINES]
        table.opening = [titles.line_of(cells_of(row, area)) for row in above]
    for line in lines if table.mapping.shape != "events" else ():
        line.facts[EVENT] = ("depart" if "depart_min" in line.facts else "other", None)
    for line in (line for other in arrivals for line in _lines(other)):
        lines.append(Line(line.number, line.facts | {EVENT: ("arrive", None)}))
    said = {
        int(number): one.value
        for one in corrections
        if one.about == "rows" and one.holds_for(table.file, table.sheet.name)
        if one.value in ("depart", "arrive")
        for number in one.subject.split(",")
    }
    trips, table.unclear = by_patient(lines, said)
    headers = {one.field: one.header for own in (*arrivals, table) for one in own.columns}
    strips = {}
    for name in dict.fromkeys(name for trip in trips for name in trip.facts if name != TEAM):
        label: str = field_named("log", name).label
        if name in ("depart_min", "arrive_min"):  # The header may give the unit.
            label = headers.get(name) or joined((headers.get(TIME, ""), label), ": ")
        pairs = [trip.facts.get(name, (None, None)) for trip in trips]
        strips[name] = Strip(name, label, [cell for cell, _ in pairs], [at for _, at in pairs])
    table.frame = Frame([trip.number for trip in trips], strips)
    table.columns = [ColumnMap(key=k, header=one.header, field=k) for k, one in strips.items()]


def taken_for(tables: Sequence[Table]) -> dict[Spot, tuple[str, ...]]:
    """For each cell that was used the fields that it gave, or "header" or "skipped"."""
    taken: dict[Spot, tuple[str, ...]] = {}
    for table in tables:
        for area in table.mapping.areas if table.kind else ():
            marks = dict.fromkeys(area.skipped, "skipped") | dict.fromkeys(area.header, "header")
            if table.mapping.shape == "matrix":
                marks = dict.fromkeys(range(area.top, area.bottom), "ambulance_min") | marks
            for row, mark in marks.items():
                for across in range(area.left, area.right):
                    at = (across, row) if table.mapping.turned else (row, across)
                    taken[Spot(table.file, table.sheet.name, *at)] = (mark,)
        for column in (column for column in table.columns if column.field):
            strip = table.frame.strips[column.key]
            filled = [
                at for at, cell in zip(strip.spots, strip.cells, strict=True) if text_of(cell)
            ]
            for spot in table.spots(filled):
                taken[spot] = (*taken.get(spot, ()), column.field)
    return taken
