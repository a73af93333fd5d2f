"""A coverage problem from the user's tables: bases, and calls, population or a log of calls."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from core.coverage.problem import (
    ASSUMED_SPREAD,
    CELL,
    DAY,
    EVENING,
    FORMAT,
    NIGHT,
    PERIOD_HOURS,
    START_HOURS,
    Coverage,
)
from core.importing.load.files import sheets_of
from core.importing.load.sheet import Sheet
from core.importing.mapping import Correction, Mapping
from core.importing.propose.layout import header_of, kind_of
from core.importing.reader import mapped, read_alone, with_sources
from core.importing.tables.fields import Kind
from core.importing.tables.moments import Clock, is_clock, one_order
from core.importing.tables.reading import Choices, Reading, Row
from core.importing.tables.values import NO_LIMIT
from core.model import InputError
from core.model.edits import fresh_ids
from core.model.record import plain
from core.places.times import distance_km
from core.places.towns import Position
from core.text import joined, msg

KM_A_DEGREE = 111.2
# Name, first hour, and the share of a day's calls that we assume where no times are given.
PERIODS = tuple(
    (name, START_HOURS[name], share)
    for name, share in ((DAY, 0.47), (EVENING, 0.35), (NIGHT, 0.18))
)
# Words in the header of counted calls, and the days that they stand for.
_SPANS = (
    (r"\b(day|daily|dag|etmaal|tag)\b", 1),
    (r"\b(week|weekly|woche)\b", 7),
    (r"\b(month|monthly|maand|monat)\b", 30.4),
    (r"\b(quarter|kwartaal|quartal)\b", 91.3),
)


class Assumptions(NamedTuple):
    """`days` is the span that counted calls, or a log, cover. `yearly_rate` is per 1,000 people.

    Without `vehicles` the fleet is today's, and without `days` each table gives its own.
    """

    vehicles: int | None = None
    days: float | None = None
    yearly_rate: float = 70
    cell_km: float = 2
    centre: Position | None = None
    radius_km: float = 30


class ReadRegion(NamedTuple):
    problem: Coverage
    warnings: list[str]
    notes: list[str]
    mapping: Mapping


def kind_in_region(sheet: Sheet) -> Kind:
    """Whether a sheet holds demand, travel times or, failing those, bases."""
    fields, is_travel = header_of(sheet, "demand").fields, kind_of(sheet) == "travel"
    if fields & {"calls", "population"} or ("called_at" in fields and not is_travel):
        return "demand"
    header = header_of(sheet, "demand")
    if header.top == header.body and any(map(is_clock, sheet.rows[header.top])):
        return "demand"
    return "travel" if is_travel else "bases"


def parse_region(
    files: Sequence[tuple[str, bytes]], given: Assumptions, choices: Choices
) -> ReadRegion:
    """From files by name and content. A hidden sheet is skipped, and any fault is an error."""
    loaded, kinds = [], []
    for name, content in files:
        try:
            loaded.append((name, sheets_of(content)))
        except InputError as error:
            raise error.within(name) from None
    stored = choices.mapping.corrections if choices.mapping else ()
    for name, sheets in loaded:
        for sheet in sheets:
            kind = "" if sheet.hidden else _chosen_kind(sheet, choices)
            if not any(one.about == "kind" and one.holds_for(name, sheet.name) for one in stored):
                kinds.append(Correction(about="kind", value=kind, file=name, sheet=sheet.name))
    mapping, tables = mapped(loaded, replace(choices, corrections=[*kinds, *choices.corrections]))
    readings, warnings = [], list[str]()
    for table in tables:
        if table.sheet.hidden:
            warnings.append(msg("Sheet {name} is hidden, and was skipped.", name=table.sheet.title))
        elif table.kind:
            reading = read_alone(table)
            try:
                reading.check()
            except InputError as error:
                raise error.within(table.file) from None
            readings.append((table.sheet.title or table.file, reading))
    problem = coverage_from(Path(files[0][0]).stem, [reading for _, reading in readings], given)
    warnings += [joined((name, text), ": ") for name, one in readings for text in one.warnings]
    notes: list[str] = [joined((name, text), ": ") for name, one in readings for text in one.notes]
    return ReadRegion(problem, warnings, notes, with_sources(mapping, loaded))


def _chosen_kind(sheet: Sheet, choices: Choices) -> Kind:
    """A column that the user says holds demand makes its table one of demand."""
    chosen = {plain(str(header)): name for header, name in choices.columns.items()}
    headers = (plain(column.header) for column in header_of(sheet, "demand").columns)
    if any(chosen.get(header) in ("calls", "population", "called_at") for header in headers):
        return "demand"
    return kind_in_region(sheet)


def days_in(table: Reading) -> float:
    """A log's first date to its last; for counted calls the span in their header, or a year."""
    if not table.has("called_at"):
        header = (table.header("calls") or "").lower()
        return next((days for words, days in _SPANS if re.search(words, header)), 365)
    clocks = [row["called_at"] for _, row in table.rows if isinstance(row.get("called_at"), Clock)]
    order = one_order(clocks)
    dates = [clock.dates[order] for clock in clocks if clock.dates]
    return (max(dates) - min(dates)).days + 1 if dates else 1


def _rows_in_radius(reading: Reading, given: Assumptions) -> list[tuple[int, Row]]:
    centre = given.centre
    return [
        (number, row)
        for number, row in reading.rows
        if centre is None or distance_km(*centre, row["lat"], row["lon"]) <= given.radius_km
    ]


def todays_fleet(readings: Sequence[Reading], given: Assumptions) -> int:
    """The ambulances listed at the bases within the radius; 0 without such a column."""
    tables = (reading for reading in readings if reading.kind == "bases")
    return sum(
        row.get("vehicles", 0) for table in tables for _, row in _rows_in_radius(table, given)
    )


def coverage_from(name: str, readings: Sequence[Reading], given: Assumptions) -> Coverage:
    """Rows that cannot be used, and what is assumed, get a remark in their reading."""
    bases = [
        _base(row) for r in readings if r.kind == "bases" for _, row in _rows_in_radius(r, given)
    ]
    demand: list[Row] = []
    for reading in (reading for reading in readings if reading.kind == "demand"):
        gather = _demand_from_log if reading.has("called_at") else _demand_from_counts
        demand += gather(reading, _rows_in_radius(reading, given), given)
    if not bases or not demand:
        raise InputError(
            msg("It needs a table of bases and a table of demand, each with a row left.")
        )
    seen: set[str] = set()
    fresh = fresh_ids("patients", {row.get("id", "") for row in (*demand, *bases)})
    for row in demand:
        if "id" not in row or row["id"] in seen:
            row |= {"id": next(fresh), "name": row.get("name") or row.get("id", "")}
        seen.add(row["id"])
    travel = _legs([*bases, *demand], [one for one in readings if one.kind == "travel"])
    fleet = given.vehicles
    if fleet is None:
        fleet = todays_fleet(readings, given)
        if not fleet:
            raise InputError(
                msg(
                    "The bases have no column of today's ambulances: give the fleet with "
                    "--ambulances."
                )
            )
    periods = [
        {"name": title, "minutes": 60 * PERIOD_HOURS, "vehicles": fleet} for title, _, _ in PERIODS
    ]
    assumed = any(r.kind == "demand" and not r.has("called_at") for r in readings)
    notes = ASSUMED_SPREAD if assumed else ""
    return Coverage.from_dict(
        {"format": FORMAT, "name": name, "notes": notes, "periods": periods, "bases": bases,
         "demand": demand, "travel": travel}
    )  # fmt: skip


def _legs(places: list[Row], readings: list[Reading]) -> list[Row]:
    """A name that a base and a place of demand share stands for both."""
    named = defaultdict(list)
    for place in places:
        named[plain(place.get("name", ""))].append(place["id"])
    codes, legs = {place["id"] for place in places}, []

    def meant(text: str) -> list[str]:
        return [text] if text in codes else named.get(plain(text) or text, [])

    for reading in readings:
        for number, row in reading.rows:
            pairs = list(product(meant(row["from"]), meant(row["to"])))
            if not pairs:
                reading.warn(msg("Skipped times of places that are not in the problem"), number)
            legs += [row | {"from": origin, "to": target} for origin, target in pairs]
    return legs


def _base(row: Row) -> Row:
    base = {
        key: value
        for key, value in row.items()
        if key not in ("vehicles", "assumed") and value != NO_LIMIT
    }
    base["today"] = [row["vehicles"]] * len(PERIODS) if "vehicles" in row else []
    return base


def _days(reading: Reading, given: Assumptions) -> float:
    days = given.days or days_in(reading)
    reading.remark(msg("The calls are taken to be those of this many days: {days:g}.", days=days))
    return days


def _demand_from_counts(
    reading: Reading, rows: list[tuple[int, Row]], given: Assumptions
) -> list[Row]:
    column = "calls" if reading.has("calls") else "population"
    if column == "calls":
        daily = 1 / _days(reading, given)
    else:
        daily = given.yearly_rate / 1000 / 365
        reading.remark(
            msg("{rate:g} calls a year per 1,000 people are assumed.", rate=given.yearly_rate)
        )
    places = []
    for number, row in rows:
        if row.get(column, -1) < 0:
            why = msg("it gives no calls") if column == "calls" else msg("it gives no population")
            reading.leave_out(why, number, row.get("id") or row.get("name"))
            continue
        own = {key: row[key] for key in ("id", "name", "lat", "lon", "limit_min") if key in row}
        places.append(own | {"calls": [row[column] * daily * share for _, _, share in PERIODS]})
    return places


def _demand_from_log(
    reading: Reading, rows: list[tuple[int, Row]], given: Assumptions
) -> list[Row]:
    """Calls in one square cell become one place, at their mean position."""
    days = _days(reading, given)
    size, cells = given.cell_km / KM_A_DEGREE, defaultdict(list)
    seen = set()
    for number, row in rows:
        # A dispatch system's export has a row for each unit that went.
        call = (row.get("called_at"), row["lat"], row["lon"], row.get("id") or row.get("name"))
        if call in seen and call[-1]:
            reading.warn(msg("Counted once, as an earlier row has the same call"), number)
            continue
        seen.add(call)
        if not isinstance(row.get("called_at"), Clock):
            reading.leave_out(msg("it has no time of day"), number)
            continue
        band = math.floor(row["lat"] / size)
        # Degrees of longitude shrink towards the poles, so each band has its own columns.
        column = math.floor(row["lon"] * math.cos(math.radians(band * size)) / size)
        cells[band, column].append(row)

    def count(calls: list[Row], hour: int) -> float:
        own = (c for c in calls if 0 <= c["called_at"].of_day / 60 % 24 - hour < PERIOD_HOURS)
        return float(sum(call.get("calls", 1) for call in own) / days)

    return [
        {
            "name": f"{CELL} {number}",
            "lat": fmean(call["lat"] for call in calls),
            "lon": fmean(call["lon"] for call in calls),
            "calls": [count(calls, hour) for _, hour, _ in PERIODS],
        }
        for number, (_, calls) in enumerate(sorted(cells.items()), 1)
    ]
