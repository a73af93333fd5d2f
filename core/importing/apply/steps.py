"""The steps that bring a table to one row for each patient, and one column for each fact."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from core.clinical import words
from core.importing.apply.frame import Frame, Strip, name_in
from core.importing.load.sheet import Cell, Sheet, text_of
from core.importing.mapping import COLOUR, ENTRY, HEADING, Step
from core.importing.tables.facts import GAP, Facts, Lexicon
from core.importing.tables.fields import field_named
from core.importing.tables.tags import colour_name, says_retagged, tags_in
from core.importing.tables.values import is_unknown
from core.text import joined, msg

CARRIED = ("T1", "T2", "T3")
PARTS = {
    "rest": msg("the rest"),
    "patient": msg("Patient"),
    "triage": field_named("log", "triage").label,
    "vehicle": msg("Vehicle"),
    "hospital": msg("Hospital"),
    "time": msg("time", context="column"),
    "depart": msg("Leaves"),
    "arrive": msg("Arrives"),
    "retag": msg("Later triage"),
    "event": msg("What happened"),
}
ROUND = re.compile(
    r"\b(rit|fahrt|tour|trip|run|transport|journey) ?\d\b"
    r"|\b\d(\.|e|st|nd|rd) ?(rit|fahrt|tour|trip|run|transport|journey)\b"
    r"|(?:[ _]|(?<=[a-z]{2}))\d$|^\d\. ",
    re.IGNORECASE,
)


def after(step: Step, frame: Frame, sheet: Sheet, lexicon: Lexicon) -> Frame:
    if step.do == "split":
        return _split(frame, frame.strips[step.columns[0]], lexicon)
    if step.do == "colour":
        return _colour(frame, frame.strips[step.columns[0]], sheet)
    nothing = [None] * len(frame.numbers)
    strips = [frame.strips[key] if key else Strip("", "", nothing, nothing) for key in step.columns]
    return _STEPS[step.do](frame, strips, step)


def _plan(frame: Frame, strips: list[Strip], _: Step) -> Frame:
    """Only these columns, without the "Plan: " before their headers."""
    own = [replace(one, header=one.header.rpartition(": ")[2]) for one in strips]
    return frame.having(own, list(frame.strips))


def _ticks(frame: Frame, strips: list[Strip], step: Step) -> Frame:
    """One column, with the name of each that has a mark."""
    cells, spots = list[Cell](), []
    for i in range(len(frame.numbers)):
        marked = [n for n, one in enumerate(strips) if is_mark(one.cells[i])]
        cells.append(" + ".join(step.names[n] for n in marked))
        spots.append(strips[marked[0]].spots[i] if marked else None)
    header = joined(step.names, " / ")
    return frame.having([Strip(f"{strips[0].key}.ticks", header, cells, spots)], step.columns)


def is_mark(cell: Cell) -> bool:
    return text_of(cell).lower() not in ("0", "☐", "false", "nee", "nein", "no") and not is_unknown(
        cell
    )


def by_class(text: str) -> dict[str, int]:
    """Of "2x rot, 4x gelb". Empty unless each part of the text is a class with its number."""
    counts = {}
    for part in re.split(r" ?[,;/+\n] ?", text[:80]):
        found = re.fullmatch(r"(\d+|keine?|geen|no) ?[x×]? (.+)|(.+?) ?[:=] ?(\d+)", part)
        name = words.meaning(found[2] or found[3]) if found else None
        if not found or name not in CARRIED:
            return {}
        number = found[1] or found[4]
        counts[name] = int(number) if number.isdecimal() else 0
    return counts


def _classes(frame: Frame, strips: list[Strip], step: Step) -> Frame:
    """A column for each class, under these names, from "3/5/10" or "2x rot, 4x gelb"."""
    (whole,), rows = strips, list[Sequence[Cell]]()
    for text in whole.texts:
        if counts := by_class(text):
            rows.append([counts.get(name, 0) for name in CARRIED])
        elif text.count("/") == len(step.names) - 1:
            rows.append(text.split("/"))
        else:  # It stays whole, to be refused by its reader.
            rows.append([text] * len(step.names))
    parts = [
        Strip(f"{whole.key}.{n + 1}", name, [row[n] for row in rows], whole.spots)
        for n, name in enumerate(step.names)
    ]
    return frame.having(parts, step.columns)


def _combine(frame: Frame, strips: list[Strip], step: Step) -> Frame:
    """An hour and a minute as one time, under this name."""
    pairs = zip(strips[0].texts, strips[1].texts, strict=True)
    times = [f"{hour}:{minute.zfill(2)}" if hour and minute else None for hour, minute in pairs]
    return frame.having([replace(strips[0], header=step.names[0], cells=times)], step.columns[1:])


def _unpivot(frame: Frame, strips: list[Strip], step: Step) -> Frame:
    """Groups of like columns below each other, with each group's name as a further column.

    A row without anything in any group stays once. A column that a group lacks has an empty key.
    """
    size = len(strips) // len(step.names)
    groups = [strips[i : i + size] for i in range(0, len(strips), size)]
    pairs = []
    for i in range(len(frame.numbers)):
        filled = [n for n, group in enumerate(groups) if any(is_mark(s.cells[i]) for s in group)]
        pairs += [(i, n) for n in filled] or [(i, -1)]
    new = []
    for k, first in enumerate(groups[0]):
        cells = [groups[n][k].cells[i] if n >= 0 else None for i, n in pairs]
        spots = [groups[n][k].spots[i] for i, n in pairs]
        own = "" if first.header.endswith(step.names[0] or "\n") else first.header
        header = ROUND.sub("", own.removeprefix(step.names[0])).strip(" :-")
        new.append(Strip(first.key if header or k else ENTRY, header, cells, spots))
    names = [name_in(step.names[n]) if n >= 0 else None for _, n in pairs]
    new.append(Strip(HEADING, msg("The heading above"), names, [None] * len(pairs)))
    return frame.taking([i for i, _ in pairs]).having(new, step.columns)


def _fill(frame: Frame, strips: list[Strip], step: Step) -> Frame:
    """In these rows, an empty cell has the value above it."""
    filled, rows = [], set(step.rows)
    for strip in strips:
        cells, spots = list(strip.cells), list(strip.spots)
        for i, number in enumerate(frame.numbers):
            if i and number in rows and not text_of(cells[i]):
                cells[i], spots[i] = cells[i - 1], spots[i - 1]
        filled.append(replace(strip, cells=cells, spots=spots))
    return frame.having(filled)


def _colour(frame: Frame, strip: Strip, sheet: Sheet) -> Frame:
    """The names of this column's colours, as a further one."""
    found = [at and sheet.colours.get(at[1:]) for at in strip.spots]
    names = [colour_name(rgb) if rgb else None for rgb in found]
    return frame.having([Strip(COLOUR, msg("The colour"), names, strip.spots)])


def _split(frame: Frame, strip: Strip, lexicon: Lexicon) -> Frame:
    """A further column for each kind of fact in this one, and a row for each of its patients."""
    rows, found = [], list[dict[str, str]]()
    for i, text in enumerate(strip.texts):
        for facts in lexicon.entries(text):
            count = len(facts.patients) or (len(facts.tags) if facts.hospital else 1)
            for n in range(max(1, count)):
                rows.append(i)
                found.append(
                    _parts(facts, n) | {"retag": tags_in(text)[-1] if says_retagged(text) else ""}
                )
    frame = frame.taking(rows)
    spots, new = frame.strips[strip.key].spots, []
    for name, label in PARTS.items():
        cells = [parts[name] for parts in found]
        if any(cells):
            header = joined((strip.header, label), ": ")
            new.append(Strip(f"{strip.key}.{name}", header, cells, spots))
    return frame.having(new)


def _parts(facts: Facts, n: int) -> dict[str, str]:
    parts = {name: getattr(facts, name, "") for name in PARTS}
    parts["patient"] = "".join(facts.patients[n : n + 1])
    parts["triage"] = "".join(facts.tags[n : n + 1])
    rest = re.sub(rf"\([\s{GAP}]*\)|{GAP}+", " ", facts.rest)
    parts["rest"] = " ".join(rest.split()).strip(" ,;:/-–>→@+&")
    return parts


_STEPS: dict[str, Callable[[Frame, list[Strip], Step], Frame]] = {
    "plan": _plan,
    "ticks": _ticks,
    "classes": _classes,
    "combine": _combine,
    "unpivot": _unpivot,
    "fill": _fill,
}
