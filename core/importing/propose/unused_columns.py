"""Columns that lie unused, though their values are like those of a field that the log lacks."""

import re
from collections.abc import Iterator

from core.importing.apply.tables import Table
from core.importing.mapping import ColumnMap
from core.importing.propose.draft import Context
from core.importing.propose.log_times import may_end
from core.importing.propose.profiles import HALF, MOST, Profile, share

TIME_IN_TEXT = re.compile(r"\b[012]?\d[:.][0-5]\d\b|\b[012]\d[0-5]\d\b|\b[tT] ?\+ ?\d")
_SILENT = {"time", "status", "notes", "transport"}
# Moments in a patient's or a vehicle's day that are neither the departure nor the arrival.
_OTHER_MOMENTS = {"triage", "found", "alert", "reported", "injured", "available", "deadline", "age"}
_MEASURES = {"age", "sex", "distance", "minutes", "time", "injury", "count"}
Used = dict[str, Profile]


def unused_columns(table: Table, context: Context) -> Iterator[tuple[ColumnMap, str, bool]]:
    """Each with that field, and whether it more likely than not is it."""
    strips = table.frame.strips
    split = {step.columns[0] for step in table.mapping.steps if step.do == "split"}
    free = [
        one for one in table.mapping.columns if one.is_written and not (one.field or one.chosen)
    ]
    free = [one for one in free if one.key in strips and one.key not in split]
    used = {
        one.field: Profile(strips[one.key], context) for one in table.columns if one.field and free
    }
    for column in free:
        one = Profile(strips[column.key], context)
        is_silent = one.concepts <= _SILENT and not column.rival
        if not one.cells:
            continue
        if name := _fitting_time(one, used) or _fitting_name(one, used, table):
            yield column, name, True
        elif name := _any_time(one, used, is_silent=is_silent):
            yield column, name, name == "depart_min"
        elif one.tags > HALF and one.numbers < HALF and is_silent and "triage" not in used:
            yield column, "triage", True


def _fitting_time(one: Profile, used: Used) -> str:
    """A drive before the arrival, or after the departure."""
    left, came = used.get("depart_min"), used.get("arrive_min")
    if one.concepts & {*_OTHER_MOMENTS, "number"} or one.counts_on:
        return ""
    if came and not left and may_end(one, came):
        return "depart_min"
    is_return = one.concepts & {"ready", "base", "depart"}
    return "arrive_min" if left and not came and not is_return and may_end(left, one) else ""


def _any_time(one: Profile, used: Used, *, is_silent: bool) -> str:
    lacking = [name for name in ("depart_min", "arrive_min") if name not in used]
    may_leave = "depart_min" in lacking and not one.concepts & _OTHER_MOMENTS and one.clocks > HALF
    is_timed = one.filled > HALF and share(TIME_IN_TEXT.search, one.texts) > HALF
    return lacking[0] if lacking and is_timed and (is_silent or may_leave) else ""


def _fitting_name(one: Profile, used: Used, table: Table) -> str:
    """Codes that all differ where patients go by their row, or that repeat as vehicles do."""
    if one.concepts & _MEASURES or one.clocks > HALF or one.tags > HALF:
        return ""
    patients = used.get("patient")
    is_numbered = patients and (patients.key == "@row" or patients.is_row_number)
    is_time = one.times > MOST and one.concepts & {"depart", "arrive"}
    if is_numbered and one.is_code and not is_time and not one.concepts & {"vehicle", "transport"}:
        return "patient"
    has_vehicle = any(own.field == "vehicle" and (own.sure or own.chosen) for own in table.columns)
    if has_vehicle or ("vehicle" in used and used["vehicle"].numbers < HALF):
        return ""
    is_sign = one.codes > MOST and one.filled > HALF and min(map(len, one.texts)) > 2
    repeats = one.distinct < MOST and len({*one.texts}) > 2
    return "vehicle" if is_sign and repeats and one.concepts <= {"number", "team"} else ""
