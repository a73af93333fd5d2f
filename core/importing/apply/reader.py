"""From a table's list to its values, with a word on all that was not used."""

from dataclasses import replace

from core.importing.apply.frame import cells_of, turned
from core.importing.apply.lines import one_patient_each, unfolded, with_counts
from core.importing.apply.tables import Table
from core.importing.load.sheet import text_of
from core.importing.mapping import ColumnMap, key_of
from core.importing.tables.cells import Lines, read_cells
from core.importing.tables.concepts import meaning_of
from core.importing.tables.fields import FIELDS, Column, Kind
from core.importing.tables.log_rows import complete
from core.importing.tables.moments import is_clock
from core.importing.tables.reading import Choices, Reading, first_of
from core.importing.tables.row_positions import locate
from core.importing.tables.rows import PLACES, finish
from core.importing.tables.sense import check_sense
from core.importing.tables.tags import history_of
from core.model.errors import quoted
from core.model.incident import MOST_ROWS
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
_SKIPPED = {
    "header": msg("Skipped a repeat of the header"),
    "total": msg("Skipped as a total"),
    "chosen": msg("Skipped, as you chose"),
}
_SAMPLE_ROWS = 20


def read(table: Table, choices: Choices) -> Reading:
    """Never raises: what stands in the way is in the reading's `problems`."""
    sheet, mapping, kind = table.sheet, table.mapping, table.kind
    assert kind
    reading = Reading(kind, sheet.title, verbatim=choices.verbatim)
    if mapping.own_plan:
        choices = replace(choices, horizon_min=float("inf"), times="clock")
    for note in sheet.notes:
        reading.remark(note)
    if sheet.hidden:
        reading.warn(msg("This sheet is hidden in the workbook, and was read all the same."))
    if mapping.shape == "matrix":
        area = mapping.areas[0]
        rows = [cells_of(row, area) for row in sheet.rows[: area.bottom]]
        lines = unfolded(reading, replace(sheet, rows=rows), area.header[0])
    else:
        lines = _listed(reading, table, choices)
    most = MOST_LONG_ROWS if kind in ("travel", "demand") else MOST_ROWS
    if len(lines) > most:
        reading.refuse(
            msg("there are {count:,} rows; the limit is {limit:,}", count=len(lines), limit=most)
        )
    if mapping.counts_only:
        reading.refuse(
            msg(
                "it gives only the number of patients on each ride, and a log needs a row for each "
                "patient, with their triage"
            )
        )
    else:
        _check_columns(reading, table, choices)
    if any(problem.row is None for problem in reading.problems):
        if any(area.top in area.header for area in mapping.areas):
            reading.refuse(msg("there is no header row to say what the columns hold"))
        return reading
    values = read_cells(reading, lines, choices)
    check_sense(reading, values, choices)
    if kind == "log":
        complete(reading, values)
    if kind in (*PLACES, "patients"):
        locate(reading, values, choices)
    finish(reading, values, choices)
    return reading


def _listed(reading: Reading, table: Table, choices: Choices) -> Lines:
    fields = {field.name: field for field in FIELDS[reading.kind]}
    columns = [one for one in table.columns if one.field in fields or one.is_written]
    tags = table.holding("triage")
    is_one_tag = reading.kind == "log" and not table.holding("first_triage")
    if tags and is_one_tag and any(len(history_of(text)) > 1 for text in set(tags.texts)):
        columns.append(ColumnMap(key=tags.key, header=tags.header, field="first_triage"))
    reading.columns = [Column(one.header, fields.get(one.field), key=one.key) for one in columns]
    strips = [table.frame.strips[one.key].cells for one in columns]
    lines = list(zip(table.frame.numbers, map(list, zip(*strips, strict=True)), strict=False))
    _tell_of_rows(reading, table)
    _tell_of_columns(reading, table)
    places = {one.field: i for i, one in enumerate(columns)}
    if reading.kind in ("patients", "log") and not choices.verbatim:
        lines = one_patient_each(reading, lines, places.get("id", places.get("patient")), choices)
    if reading.kind == "patients" and "triage" in places and "count" not in places:
        lines = with_counts(reading, lines, places["triage"])
    return lines


def _tell_of_rows(reading: Reading, table: Table) -> None:
    sheet = turned(table.sheet) if table.mapping.turned else table.sheet
    if table.mapping.turned:
        reading.warn(msg("The headers are down the side, so a row in a message is a column here."))
    for area in table.mapping.areas:
        if area.top in area.header:
            number = sheet.first_row + area.top
            reading.warn(msg("There is no header: row {row} is read as values.", row=number))
        for row, why in area.skipped.items():
            number = sheet.first_row + row
            if why in _SKIPPED:
                reading.remark(_SKIPPED[why], number)
            elif why in ("title", "stayed"):
                continue
            elif why == "comment":
                first = next(filter(None, map(text_of, cells_of(sheet.rows[row], area))), "")
                reading.leave_out(msg("a heading or a comment"), number, first)
            else:
                cause = msg(
                    "has more cells than the header's {width}; is a separator not in quotes?",
                    width=area.right,
                )
                reading.refuse(cause, number)
    for number in sorted(sheet.hidden_rows.intersection(table.frame.numbers)):
        reading.warn(msg("Read, though hidden in the sheet"), number)
    if "@row" in table.frame.strips:
        reading.warn(msg("No column names the patient, so each has the number of their row."))
    if table.mapping.shape == "events":
        reading.remark(msg("Each row is read as an event, and a patient's rows as one."))


def _tell_of_columns(reading: Reading, table: Table) -> None:
    labels = {field.name: field.label for field in FIELDS[reading.kind]}
    by_key = {one.key: one for one in table.mapping.columns}
    hidden = {key_of(column) for column in table.sheet.hidden_columns}
    split = {step.columns[0] for step in table.mapping.steps if step.do == "split"}
    unused = []
    for column in table.mapping.columns:
        header, rival = column.title, by_key.get(column.rival)
        if column.field in labels:
            if not column.sure:
                label = labels[column.field]
                reading.warn(msg('{header} is read as "{label}".', header=header, label=label))
            if column.key in hidden and not table.mapping.turned:
                reading.warn(
                    msg(
                        "{header} is hidden in the sheet, and was read all the same.", header=header
                    )
                )
            continue
        strip = table.frame.strips.get(column.key)
        if column.field or column.key in split or not column.is_written:
            continue
        if strip and not any(map(text_of, strip.cells)):
            continue
        if table.mapping.own_plan or column.chosen:
            unused.append(header)
        elif rival and rival.field in labels:
            tell = reading.warn if column.close else reading.remark
            tell(
                msg(
                    '{rival} is read as "{label}", and not {header}.',
                    rival=rival.title,
                    label=labels[rival.field],
                    header=header,
                )
            )
        elif meaning_of(column.header).concepts & _WEIGHTY or (
            strip
            and reading.kind in ("log", "patients", "vehicles")
            and any(map(is_clock, strip.cells[:_SAMPLE_ROWS]))
        ):
            reading.warn(msg("The column {header} is not used.", header=header))
        else:
            unused.append(header)
    if unused:
        reading.remark(msg("Columns not used: {columns}.", columns=first_of(unused, 40)))


def _check_columns(reading: Reading, table: Table, choices: Choices) -> None:
    labels = {field.name: field.label for field in FIELDS[reading.kind]}
    written = [one for one in table.mapping.columns if one.is_written] or reading.columns
    found = ", ".join(quoted(column.header) for column in written[:12] if column.header)
    if len(reading.columns) == 1 and not reading.sheet:
        found = msg(
            "{header}; if that is several, name their separator in a first line such as sep=;",
            header=found,
        )
    for group in _NEEDED.get(reading.kind, ()):
        # Beside a log, cards may leave the triage to it.
        if not reading.has(*group) and not (
            choices.lenient and reading.kind == "patients" and reading.has("injury")
        ):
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
