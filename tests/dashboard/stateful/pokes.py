"""One random use of a widget that is on show, whichever page it is on."""

import json
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from tests.dashboard import screen

TEXTS = ("2", "3", "12", "2,5", "0", "-1", "10:20", "10.35", "Goor", "Team *B*", "=1+1", "  ", "")
NUMBERS = (0, 1, 2, 3, 12, 45)
# The shell's own buttons have steps of their own. The picker's boxes would start long searches.
SKIPPED_KEYS = ("language-", "undo-", "pick-")
# Roughly how often each kind of widget is used, however many of it the page has.
WEIGHTS = {
    "dataframe": 6,
    "button": 5,
    "selectbox": 4,
    "text_input": 3,
    "number_input": 1,
    "multiselect": 1,
    "radio": 1,
    "checkbox": 1,
    "toggle": 1,
}


class Poke(NamedTuple):
    """`check_paths` gets the paths of the stored values that changed.

    `check_shows_old_value` is for when the change has been undone.
    """

    told: str
    do: Callable
    check_paths: Callable = lambda paths: None
    check_shows_old_value: Callable | None = None


def any_poke(random, tab, among):
    """None if there is nothing to use."""
    usable = [one for one in tab.elements(*among) if _is_usable(one)]
    kinds = [kind for kind in WEIGHTS if any(one.type == kind for one in usable)]
    if not kinds:
        return None
    (kind,) = random.choices(kinds, [WEIGHTS[kind] for kind in kinds])
    widget = random.choice([one for one in usable if one.type == kind])
    if kind == "dataframe":
        return _in_grid(random, tab, widget)
    told = f"{kind} {screen.label_of(widget)!r}"
    if kind == "button":
        return Poke(told, partial(tab.press, widget))
    value = _any_value(random, widget)
    place = _alike(tab, widget).index(widget.id)
    before = tab.held.shown_in(widget.id)

    def check_shows_old_value():
        for number in _alike(tab, widget)[place : place + 1]:
            assert tab.held.shown_in(number) == before, f"After Undo, {told} shows another value"

    enter = partial(tab.enter, widget, **value)
    return Poke(f"{told} {value}", enter, check_shows_old_value=check_shows_old_value)


def _alike(tab, widget):
    """The ids of the widgets of its kind and label."""
    return [one.id for one in tab.elements(widget.type) if one.label == widget.label]


def _is_usable(node):
    if node.type == "dataframe":
        return node.editing_mode != "read_only" and len(node.value) and _open_columns(node)
    if node.type in screen.CHOOSERS and not node.proto.options:
        return False
    return not node.disabled and not (node.key or "").startswith(SKIPPED_KEYS)


def _any_value(random, widget):
    proto = widget.proto
    if widget.type in ("checkbox", "toggle"):
        return {"bool_value": not widget.value}
    if widget.type == "text_input":
        return {"string_value": random.choice(TEXTS)}
    if widget.type == "number_input":
        number = max(random.choice(NUMBERS), proto.min if proto.has_min else 0)
        return {"double_value": min(number, proto.max) if proto.has_max else number}
    if widget.type == "multiselect":
        return {"string_array_value": {"data": [random.choice(proto.options)]}}
    return {"string_value": random.choice(proto.options)}


def _open_columns(grid):
    settings = json.loads(grid.proto.columns or "{}")
    columns = {name: settings.get(name) or {} for name in screen.headings_of(grid)}
    return {name: column for name, column in columns.items() if not column.get("disabled")}


def _in_grid(random, tab, grid):
    edits = json.loads(json.dumps(tab.app.session_state[grid.key]))
    rows = [row for row in range(len(grid.value)) if row not in edits["deleted_rows"]]
    name, column = random.choice(list(_open_columns(grid).items()))
    cell = _any_cell(random, column.get("type_config") or {}, grid.value[name])
    (kind,) = random.choices(("cell", "add", "delete"), (6, 1, 1))
    if grid.editing_mode == "fixed":
        kind = "cell"
    if kind == "add" or not rows:
        kind, row = "add", None
        edits["added_rows"].append({name: cell})
    elif kind == "delete":
        row = random.choice(rows)
        edits["deleted_rows"].append(row)
    else:
        row = random.choice(rows)
        edits["edited_rows"].setdefault(str(row), {})[name] = cell
    told = f"grid {grid.key[:20]} {kind} row {row}, {name} = {cell!r}"
    poke = Poke(told, partial(tab.enter, grid, string_value=json.dumps(edits)))
    # A new code or a deletion reaches all that refers to the row.
    return poke._replace(check_paths=_check_one_row) if kind == "cell" and name != "id" else poke


def _any_cell(random, config, values):
    options = [
        one["value"] if isinstance(one, dict) else one for one in config.get("options") or []
    ]
    kind = config.get("type")
    if kind == "checkbox" or values.dtype == bool:
        return random.random() < 0.5
    if kind == "selectbox":
        return random.choice(options or [None])
    if kind in ("multiselect", "list"):
        return random.sample(options, min(1, len(options)))
    if kind == "number":
        return random.choice((*NUMBERS, None))
    return random.choice((*TEXTS, None))


def _check_one_row(paths):
    rows = {path[:3] for path in paths if len(path) > 3 and path[0] == 0}
    assert len(rows) <= 1, f"One cell changed several rows of the incident: {rows}"
