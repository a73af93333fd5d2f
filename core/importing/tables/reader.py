"""Read one sheet as one kind of table."""

import re
from dataclasses import replace

from core.importing.tables.cells import Lines, read_cells
from core.importing.tables.columns import Column
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import FIELDS, Kind
from core.importing.tables.layout import counts_rides, header_of, matrix_top
from core.importing.tables.lines import listed, unfolded
from core.importing.tables.log_rows import complete
from core.importing.tables.moments import is_clock
from core.importing.tables.reading import Choices, Reading, first_of
from core.importing.tables.row_positions import locate
from core.importing.tables.rows import PLACES, finish
from core.importing.tables.sense import check_sense
from core.importing.tables.sheet import Sheet, column_of, text_of
from core.model.errors import quoted
from core.model.incident import MOST_ROWS
from core.model.record import plain
from core.text import joined, msg

MOST_LONG_ROWS = 250_000
# A kind needs one column of each group.
_NEEDED: dict[Kind, tuple[tuple[str, ...], ...]] = {
    "hospitals": (("name", "id", "site", "town", "lat", "position"),),
    "vehicles": (("id", "kind", "count"),),
    "patients": (("triage", "gcs", "rts", "breaths", "walking", "T1", "T2", "T3"),),
    "travel": (("to",), ("ambulance_min", "helicopter_min")),
    "events": (("at_min",), ("set",)),
    "log": (("patient",), ("hospital",)),
    "demand": (("calls", "population", "called_at"),),
}
# A column with one of these in its header is missed if it goes unused.
_WEIGHTY = {
    "beds", "capacity", "hour", "depart", "arrive", "triage", "count", "drive", "ready",
    "t1", "t2", "t3", "vehicle", "callsign",
}  # fmt: skip
_TIME_LIKE = re.compile(r"\d[:.u][0-5]\d|^[012]?\d[0-5]\d$")


def read_table(sheet: Sheet, kind: Kind, choices: Choices | None = None) -> Reading:
    """Never raises: what stands in the way is in the reading's `problems`."""
    choices, reading = choices or Choices(), Reading(kind, sheet.title)
    reading.verbatim = choices.verbatim
    if sheet.own_plan:
        choices = replace(choices, horizon_min=float("inf"), times="clock")
    for note in sheet.notes:
        reading.remark(note)
    for warning in sheet.warnings:
        reading.warn(warning)
    if sheet.hidden:
        reading.warn(msg("This sheet is hidden in the workbook, and was read all the same."))
    top = matrix_top(sheet) if kind == "travel" and not choices.columns else None
    lines = _listed(reading, sheet, choices) if top is None else unfolded(reading, sheet, top)
    most = MOST_LONG_ROWS if kind in ("travel", "demand") else MOST_ROWS
    if len(lines) > most:
        reading.refuse(
            msg("there are {count:,} rows; the limit is {limit:,}", count=len(lines), limit=most)
        )
    if kind == "log" and counts_rides(
        sheet, header_of(sheet, kind)._replace(columns=reading.columns)
    ):
        reading.refuse(
            msg(
                "it gives only the number of patients on each ride, and a log needs a row for each "
                "patient, with their triage"
            )
        )
    else:
        _check_columns(reading, choices)
    if any(problem.row is None for problem in reading.problems):
        return reading
    rows = read_cells(reading, lines, choices)
    check_sense(reading, rows, choices)
    if kind == "log":
        complete(reading, rows)
    if kind in (*PLACES, "patients"):
        locate(reading, rows, choices)
    finish(reading, rows, choices)
    return reading


def _listed(reading: Reading, sheet: Sheet, choices: Choices) -> Lines:
    top, body, columns = header_of(sheet, reading.kind, choices.known)
    reading.columns = _as_chosen(columns, reading.kind, choices)
    if top == body:
        reading.warn(
            msg("There is no header: row {row} is read as values.", row=sheet.first_row + top)
        )
    lines = listed(reading, sheet, body, choices)
    _account_for_columns(reading, sheet, lines)
    return lines


def _as_chosen(columns: list[Column], kind: Kind, choices: Choices) -> list[Column]:
    fields = {field.name: field for field in FIELDS[kind]}
    chosen = {
        i: choices.columns[key]
        for i, column in enumerate(columns)
        for key in (plain(column.header), i)
        if key in choices.columns and (not choices.columns[key] or choices.columns[key] in fields)
    }
    for i, column in enumerate(columns):
        if i in chosen:
            columns[i] = Column(column.header, fields.get(chosen[i] or ""), chosen=True)
        elif column.field and column.field.name in chosen.values():
            columns[i] = Column(column.header, None)
    return columns


def _account_for_columns(reading: Reading, sheet: Sheet, lines: Lines) -> None:
    unused = []
    for i, column in enumerate(reading.columns):
        header = quoted(column.header) if column.header else msg('"column {number}"', number=i + 1)
        if column.field:
            if not column.sure:
                reading.warn(
                    msg('{header} is read as "{label}".', header=header, label=column.field.label)
                )
            if i in sheet.hidden_columns:
                reading.warn(
                    msg(
                        "{header} is hidden in the sheet, and was read all the same.", header=header
                    )
                )
        elif any(i < len(cells) and text_of(cells[i]) for _, cells in lines):
            rival = reading.columns[column.rival] if column.rival is not None else None
            if rival and rival.field and not sheet.own_plan:
                close = 0 <= rival.score - column.score < 0.1 and rival.field.form != "degrees"
                weighty = close or rival.field.form in ("limit", "triage")
                tell = reading.warn if weighty else reading.remark
                tell(
                    msg(
                        '{rival} is read as "{label}", and not {header}.',
                        rival=quoted(rival.header),
                        label=rival.field.label,
                        header=header,
                    )
                )
            elif not (column.chosen or sheet.own_plan) and (
                meaning_of(column.header).concepts & _WEIGHTY or _holds_times(reading, lines, i)
            ):
                reading.warn(msg("The column {header} is not used.", header=header))
            else:
                unused.append(header)
    if unused:
        reading.remark(msg("Columns not used: {columns}.", columns=first_of(unused, 40)))


def _holds_times(reading: Reading, lines: Lines, index: int) -> bool:
    cells = column_of([cells for _, cells in lines[:20]], index)
    if reading.kind == "log" and not (reading.has("depart_min") and reading.has("arrive_min")):
        # It may be the time that is missing, however it is written.
        return any(_TIME_LIKE.search(text_of(cell)) for cell in cells)
    return reading.kind in ("log", "patients", "vehicles") and any(map(is_clock, cells))


def _check_columns(reading: Reading, choices: Choices) -> None:
    labels = {field.name: field.label for field in FIELDS[reading.kind]}
    found = ", ".join(quoted(column.header) for column in reading.columns[:12] if column.header)
    if len(reading.columns) == 1 and not reading.sheet:
        found = msg(
            "{header}; if that is several, name their separator in a first line such as sep=;",
            header=found,
        )
    for group in _NEEDED.get(reading.kind, ()):
        if not reading.has(*group):
            cause = msg(
                'no column was recognised as "{label}" among: {found}',
                label=labels[group[0]],
                found=found,
            )
            headers = " ".join(column.header for column in reading.columns[:12])
            if reading.kind == "travel" and "distance" in meaning_of(headers).concepts:
                cause = joined((cause, msg("distances will not do, as travel needs times")), "; ")
            reading.refuse(cause, answer="columns")
    located = reading.has("position", "town") or (reading.has("lat") and reading.has("lon"))
    may_lack = reading.kind == "hospitals" or (choices.lenient and reading.kind != "demand")
    if reading.kind in PLACES and not located and not (may_lack and not reading.has("lat", "lon")):
        reading.refuse(
            msg(
                "there are no coordinates: it needs latitude and longitude, or a town. The "
                "columns are: {found}",
                found=found,
            )
        )
    names = [column.field.label for column in reading.columns if column.field]
    for name in {name for name in names if names.count(name) > 1}:
        reading.refuse(msg('two columns are both read as "{name}"', name=name))
