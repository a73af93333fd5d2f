"""The rows under a header that are none of the table's: totals, comments, and titles of blocks."""

import re
from collections.abc import Callable
from statistics import median

from core.clinical import words
from core.importing.apply.frame import cells_of, name_in
from core.importing.apply.lines import is_total
from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.mapping import HEADING, SHEET_NAME, TITLE, Area
from core.importing.propose.blocks import MOST_TITLE_LINES, texts_of
from core.importing.propose.draft import SAMPLE_ROWS, Context, Draft
from core.importing.propose.layout import Header
from core.importing.propose.profiles import MOST
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import VEHICLE, minute_of, shape_of
from core.importing.tables.fields import Kind
from core.importing.tables.moments import is_clock
from core.importing.tables.tags import history_of, tags_in
from core.importing.tables.values import is_unknown

# A row that fills one of these is no total, whatever it is called.
_KEY_FIELDS = ("lat", "position", "town", "station", "kind", "to", "hospital", "set")
# Such as "Filled in by:" under a log.
_SIGNED = re.compile(r"[^\W\d][^\d:]{3,30}:(?! ?\d+$)")
_UNITS = {"minutes", "seconds", "time", "hour", "distance"}
LONGEST_TITLE_WORDS = 7
OUTSIDE = (TITLE, SHEET_NAME, HEADING)


def skipped_rows(
    sheet: Sheet, area: Area, header: Header, kind: Kind, *, verbatim: bool
) -> dict[int, str]:
    lines = [[text_of(cell).lower() for cell in cells_of(sheet.rows[i], area)] for i in area.header]
    lines = [] if area.top in area.header else lines
    firsts = {line[0] for line in lines}
    keys = [i for name, i in header.places.items() if name in _KEY_FIELDS]
    sample = [cells_of(row, area) for row in sheet.rows[area.top : min(area.bottom, area.top + 60)]]
    is_heading, skipped = _heading_test(kind, len(header.columns), sample), {}
    for row in range(area.top, area.bottom):
        if row > area.top + SAMPLE_ROWS and _is_ordinary(sheet.rows[row], area, firsts):
            continue
        texts = [text_of(cell) for cell in sheet.rows[row][area.left : area.right]]
        first = next(filter(None, texts), "")
        if not first:
            continue
        is_alone = texts.count("") == len(texts) - 1 or texts.count(first) == len(texts) > 2
        if any(
            first.lower() in line and [text.lower() for text in texts] == line for line in lines
        ):
            skipped[row] = "header"
        elif is_total(first, [texts[i] for i in keys if i < len(texts)], verbatim):
            skipped[row] = "total"
        elif (is_alone and is_heading(first) and not _is_entry(texts, first, sample)) or (
            not verbatim and _is_remark(texts, first, kind, row == area.top)
        ):
            skipped[row] = "comment"
        elif sheet.delimited and not area.left and any(map(text_of, sheet.rows[row][area.right :])):
            skipped[row] = "overflow"
    return skipped


def _is_ordinary(row: list[Cell], area: Area, headers: set[str]) -> bool:
    """A quick look at a row of a long list, which spares reading all of its cells."""
    if len(row) != area.right or area.right < area.left + 2:
        return False
    first, second = text_of(row[area.left]), text_of(row[area.left + 1])
    is_pair = bool(first and second) and first != second and ":" not in first
    return is_pair and first.lower() not in headers and not is_total(first)


def _is_entry(texts: list[str], text: str, sample: list[list[Cell]]) -> bool:
    """Whether a lone cell goes on with a board's longest column: full rows have its like."""
    full = [row for row in sample if len(texts_of(row)) > 1]
    alike = [[shape_of(text_of(cell)) == shape_of(text) for cell in row] for row in full]
    return "#" in shape_of(text) and any(row[texts.index(text)] and sum(row) > 1 for row in alike)


def _is_remark(texts: list[str], first: str, kind: Kind, is_first: bool) -> bool:
    if is_first and _are_units(texts):
        return True
    return kind == "log" and bool(_SIGNED.match(first)) and not any(map(is_clock, texts))


def _are_units(texts: list[str]) -> bool:
    said = [meaning_of(text) for text in texts if not is_unknown(text)]
    is_worded = not any(char.isdigit() for text in texts for char in text)
    return (
        bool(said)
        and is_worded
        and all(one.concepts and one.concepts <= _UNITS and not one.strange for one in said)
    )


def _heading_test(kind: Kind, width: int, sample: list[list[Cell]]) -> Callable[[str], bool]:
    """Whether a text alone on its row is prose, going by how the other rows begin."""
    rows = [texts for row in sample if (texts := texts_of(row))]
    firsts = [texts[0] for texts in rows if len(texts) > 1]
    coded = bool(firsts) and all(
        " " not in text and re.search(r"\d", text) for text in firsts[:-1] or firsts
    )
    full = bool(rows) and median(map(len, rows)) >= 3 and kind != "vehicles"
    shapes = {shape_of(text) for text in firsts}

    def is_heading(text: str) -> bool:
        like_a_code = " " not in text and bool(re.search(r"\d", text))
        prose = len(text.split()) > 2 or text.startswith("#") or ": " in text
        if width < 2 or (kind == "log" and (shape_of(text) in shapes and like_a_code)):
            return False
        if words.is_triage(text) or (kind == "log" and VEHICLE.match(text)):
            is_other = not text.isdigit() and not any(
                map(words.is_triage, [one for one in firsts if not one.isdigit()])
            )
            return kind in ("log", "patients") and bool(firsts) and is_other
        return prose or ((coded or full) and not like_a_code)

    return is_heading


def with_titles(sheet: Sheet, area: Area, first_line: int, context: Context) -> list[Area]:
    """An area for each block under a title of its own."""
    skipped = dict(area.skipped)
    for row in [row for row, why in skipped.items() if why == "header"]:
        for above in range(row - 1, max(area.top, row - 1 - MOST_TITLE_LINES), -1):
            cells = cells_of(sheet.rows[above], area)
            is_title = (
                0 < len(texts_of(cells)) <= len(cells) / 2 and not text_of(cells[0])[:1].isdigit()
            )
            if above not in skipped and (not is_title or any(map(is_clock, cells))):
                break
            skipped.setdefault(above, "comment")
    start = min((area.top, *area.header))
    pending = list(range(max(first_line, start - MOST_TITLE_LINES), start))
    starts: list[tuple[int, tuple[int, int] | None]] = []
    has_repeats = "header" in skipped.values()
    for row in range(area.top, area.bottom):
        if row in skipped:
            pending.append(row)
        elif texts_of(cells_of(sheet.rows[row], area)):
            own = [one for one in pending if skipped.get(one, "comment") == "comment"]
            if not starts and own and own[-1] >= area.top:
                own = [one for one in own if one >= area.top]
            title, is_plain = _title_among(sheet, area, own, context)
            is_block = (
                is_plain or not has_repeats or any(skipped.get(one) == "header" for one in pending)
            )
            if not starts or (title and is_block):
                starts.append((row, title))
            pending = []
    tops = [area.top, *(row for row, _ in starts[1:])]
    areas = []
    for top, bottom, (_, title) in zip(
        tops, [*tops[1:], area.bottom], starts or [(0, None)], strict=True
    ):
        own_rows = {row: why for row, why in skipped.items() if top <= row < bottom}
        areas.append(area.replace(top=top, bottom=bottom, title=title, skipped=own_rows))
    return areas


def _title_among(
    sheet: Sheet, area: Area, rows: list[int], context: Context
) -> tuple[tuple[int, int] | None, bool]:
    """The cell that names a hospital, class or vehicle, or else the last short one; and which."""
    cells = [
        ((row, area.left + i), name_in(text_of(cell)))
        for row in rows
        for i, cell in enumerate(cells_of(sheet.rows[row], area))
        if isinstance(cell, str) and text_of(cell)
        if not text_of(cell).endswith(":") or len(texts_of(sheet.rows[row])) == 1
    ]
    short = [
        (at, name)
        for at, name in cells
        if len(name.split()) < LONGEST_TITLE_WORDS and not re.search(r"\d[:.]\d\d", name)
    ]
    for test in (context.is_hospital, VEHICLE.match, is_stay, lambda name: len(tags_in(name)) == 1):
        if found := [at for at, name in short if test(name)]:
            return found[-1], True
    worded = [(at, name) for at, name in short if not tags_in(name)]
    last = [at for at, _ in worded if at[0] == worded[-1][0][0]]
    return (last[0] if last else None), False


def without_strays(draft: Draft, patient: str) -> list[Area]:
    """Without the signatures and tallies that have something under the patients' codes."""
    codes = draft.strip_of(patient)
    is_plain = draft.table.shape == "list" and not (draft.did("unpivot") or draft.table.turned)
    spots = [codes.spots[i] for i in _strays(draft, codes.texts)] if codes and is_plain else []
    areas = []
    for area in draft.table.areas:
        rows = [at[1] for at in spots if at and area.left <= at[2] < area.right]
        own = {row: "comment" for row in rows if area.top <= row < area.bottom}
        areas.append(area.replace(skipped=area.skipped | own))
    return areas


def _strays(draft: Draft, codes: list[str]) -> list[int]:
    """Rows without a time whose code is unlike the others, or that stand apart below them."""

    def rows_with(names: tuple[str, ...], test: Callable[[Cell], object]) -> set[int]:
        keys = [key for name in names for key in draft.keys_of(name) if key not in OUTSIDE]
        strips = [draft.frame.strips[key] for key in keys]
        return {i for one in strips for i, cell in enumerate(one.cells) if test(cell)}

    timed = rows_with(("depart_min", "arrive_min"), lambda cell: minute_of(cell) is not None)
    tagged = rows_with(("triage",), lambda cell: history_of(text_of(cell)))
    placed = rows_with(("hospital",), text_of)
    if TITLE in draft.frame.strips:
        placed |= {
            i for i, text in enumerate(draft.frame.strips[TITLE].texts) if text and is_stay(text)
        }
    solid = [i for i in timed | tagged if "#" in shape_of(codes[i])]
    if len(solid) < 2 or len(solid) < MOST * len(timed):
        return []
    shapes, last, numbers = {shape_of(codes[i]) for i in solid}, max(solid), draft.frame.numbers
    strays = []
    for i, code in enumerate(codes):
        is_worded = not is_unknown(code) and "#" not in shape_of(code)
        is_bare = i not in tagged and i not in placed
        is_apart = numbers[i] - numbers[last] > i - last or shape_of(code) not in shapes
        is_below = i > last and is_apart and (is_bare or (is_worded and i not in placed))
        if i not in timed and (is_below or (is_worded and is_bare)):
            strays.append(i)
    return strays
