"""An error as pages and phones show it: with the user's words for the format's lists and fields."""

from dataclasses import replace

from core import InputError
from core.clinical.triage import triage_name
from core.editing.setting_labels import SETTING_LABELS
from core.importing.tables.fields import FIELDS, SHEET_TITLES
from core.model import Problem
from core.text import Message, joined, msg
from dashboard.app.text.columns import COLUMNS

_PARTS: dict[str, str] = {
    **{str(kind): title for kind, title in SHEET_TITLES.items()},
    "settings": msg("Settings"),
    "trips": msg("Trips"),
    "rows": msg("Log"),
    "periods": msg("Periods"),
    "demand": msg("Calls, population or a log of calls"),
    "changes": msg("Changes"),
    "injects": msg("Injects"),
    "tickets": msg("Distribution card"),
}
# Those that no list or importable table has a column for.
_OTHER_FIELDS: dict[str, str] = {
    "start": msg("Start", context="time"),
    "today": msg("Today"),
    "minutes": msg("Minutes"),
    "amount": msg("How many"),
    "place": msg("Place"),
    "service_min": msg("Minutes a call takes"),
    "move_cost": msg("Cost of a move"),
    "busy": msg("Busy share (0 to 1)"),
    "t1_curve": triage_name("T1"),
    "t2_curve": triage_name("T2"),
    "half_min": msg("Halves after (min)"),
    "steepness": msg("Steepness"),
    "start_hour": msg("First hour"),
    "triage_rule": msg("Triage rule"),
    "crew_times_given": msg("Times"),
}
# Of two labels for one name, the later wins: that of a list on screen, and the first list's.
_LABELS: dict[str, str] = {
    **SETTING_LABELS,
    **{field.name: field.label for fields in reversed(FIELDS.values()) for field in fields},
    **{column.field: column.label for part in reversed(COLUMNS.values()) for column in part},
    **_OTHER_FIELDS,
    **_PARTS,
}
# The gaps in which a cause names a list or fields.
_NAMING_GAPS = ("part", "field", "allowed")


def in_users_words(error: InputError) -> str:
    """Its text, as a message. What the user wrote, a table's header or a JSON key, stays."""
    if error.is_about_json:
        return str(error)
    return str(InputError(map(_reworded, error.problems), error.source))


def _reworded(problem: Problem) -> Problem:
    if _is_in_users_table(problem):
        return problem
    return replace(
        problem,
        cause=_with_labels(problem.cause),
        part=problem.part and _label(problem.part),
        field=problem.field and _label(problem.field, problem.part),
    )


def _is_in_users_table(problem: Problem) -> bool:
    """Such a problem has a sheet as its part, or in a file without sheets only a row."""
    return isinstance(problem.part, Message) or (problem.part is None and problem.row is not None)


def _label(path: str, part: str | None = None) -> str:
    """`path` is a name, or several with points or commas between them."""
    own = {column.field: column.label for column in COLUMNS.get(part or "", ())}
    names = path.replace(", ", ".").split(".")
    if not any(name in _LABELS for name in names):
        return path
    return joined((own.get(name) or _LABELS.get(name, name) for name in names), ", ")


def _with_labels(cause: str) -> str:
    if not isinstance(cause, Message) or not cause.values:
        return cause
    values = dict(cause.values)
    for gap, value in cause.values.items():
        if isinstance(value, Message):
            values[gap] = _with_labels(value)
        elif gap in _NAMING_GAPS and isinstance(value, str):
            values[gap] = _label(value)
    return cause.fill(**values)
