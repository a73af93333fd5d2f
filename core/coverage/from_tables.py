"""A coverage problem from the user's tables: bases, and calls, population or a log of calls."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from core.coverage.problem import ASSUMED_SPREAD, CELL, DAY, EVENING, FORMAT, NIGHT, Coverage
from core.files.tables.moments import Clock, one_order
from core.files.tables.reading import Reading, Row
from core.files.tables.values import NO_LIMIT
from core.model import InputError
from core.model.edits import fresh_ids
from core.text import msg
from core.travel.times import distance_km
from core.travel.towns import Position

KM_A_DEGREE = 111.2
# Name, first hour, and the share of a day's calls that we assume where no times are given.
PERIODS = ((DAY, 8, 0.47), (EVENING, 16, 0.35), (NIGHT, 0, 0.18))
PERIOD_HOURS = 8


class Assumptions(NamedTuple):
    """`days` is the span that counted calls, or a log, cover. `yearly_rate` is per 1,000 people."""

    vehicles: int
    days: float = 365
    yearly_rate: float = 70
    cell_km: float = 2
    centre: Position | None = None
    radius_km: float = 30


def days_in(log: Reading) -> int:
    clocks = [row["called_at"] for _, row in log.rows if isinstance(row.get("called_at"), Clock)]
    order = one_order(clocks)
    dates = [clock.dates[order] for clock in clocks if clock.dates]
    return (max(dates) - min(dates)).days + 1 if dates else 1


def coverage_from(name: str, readings: Sequence[Reading], given: Assumptions) -> Coverage:
    """Rows that cannot be used get a remark in their reading."""

    def near(reading: Reading) -> list[tuple[int, Row]]:
        centre = given.centre
        return [
            (number, row)
            for number, row in reading.rows
            if centre is None or distance_km(*centre, row["lat"], row["lon"]) <= given.radius_km
        ]

    bases = [_base(row) for r in readings if r.kind == "bases" for _, row in near(r)]
    demand: list[Row] = []
    for reading in (reading for reading in readings if reading.kind == "demand"):
        gather = _gathered if reading.has("called_at") else _counted
        demand += gather(reading, near(reading), given)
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
    known, travel = seen | {base["id"] for base in bases}, []
    by_name = {row["name"]: row["id"] for row in (*demand, *bases) if row.get("name")}
    for reading in (reading for reading in readings if reading.kind == "travel"):
        for number, row in reading.rows:
            ends = {k: row[k] if row[k] in known else by_name.get(row[k]) for k in ("from", "to")}
            if None in ends.values():
                reading.remark(msg("Skipped times of places that are not in the problem"), number)
            else:
                travel.append(row | ends)
    periods = [
        {"name": title, "minutes": 60 * PERIOD_HOURS, "vehicles": given.vehicles}
        for title, _, _ in PERIODS
    ]
    assumed = any(r.kind == "demand" and not r.has("called_at") for r in readings)
    notes = ASSUMED_SPREAD if assumed else ""
    return Coverage.from_dict(
        {"format": FORMAT, "name": name, "notes": notes, "periods": periods, "bases": bases,
         "demand": demand, "travel": travel}
    )  # fmt: skip


def _base(row: Row) -> Row:
    base = {
        key: value
        for key, value in row.items()
        if key not in ("vehicles", "assumed") and value != NO_LIMIT
    }
    return base | {"today": [row["vehicles"]] * len(PERIODS) if "vehicles" in row else []}


def _counted(reading: Reading, rows: list[tuple[int, Row]], given: Assumptions) -> list[Row]:
    column = "calls" if reading.has("calls") else "population"
    daily = 1 / given.days if column == "calls" else given.yearly_rate / 1000 / 365
    places = []
    for number, row in rows:
        if row.get(column, -1) < 0:
            why = (
                msg("Left out, as it gives no calls")
                if column == "calls"
                else msg("Left out, as it gives no population")
            )
            reading.leave_out(why, number, row.get("id"))
            continue
        own = {key: row[key] for key in ("id", "name", "lat", "lon", "limit_min") if key in row}
        places.append(own | {"calls": [row[column] * daily * share for _, _, share in PERIODS]})
    return places


def _gathered(reading: Reading, rows: list[tuple[int, Row]], given: Assumptions) -> list[Row]:
    """Calls in one square cell become one place, at their mean position."""
    size, cells = given.cell_km / KM_A_DEGREE, defaultdict(list)
    for number, row in rows:
        if not isinstance(row.get("called_at"), Clock):
            reading.leave_out(msg("Left out, as it has no time of day"), number)
            continue
        band = math.floor(row["lat"] / size)
        cells[band, math.floor(row["lon"] * math.cos(math.radians(band * size)) / size)].append(row)

    def count(calls: list[Row], hour: int) -> float:
        own = (c for c in calls if 0 <= c["called_at"].of_day / 60 % 24 - hour < PERIOD_HOURS)
        return float(sum(call.get("calls", 1) for call in own) / given.days)

    return [
        {
            "name": CELL.fill(number=number),
            "lat": fmean(call["lat"] for call in calls),
            "lon": fmean(call["lon"] for call in calls),
            "calls": [count(calls, hour) for _, hour, _ in PERIODS],
        }
        for number, (_, calls) in enumerate(sorted(cells.items()), 1)
    ]
