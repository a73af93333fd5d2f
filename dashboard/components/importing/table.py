"""One sheet: what it is, what its columns and words mean, and the rows as understood."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from core import InputError
from core.clinical import words
from core.files.tables.fields import FIELDS, Kind
from core.files.tables.layout import matrix_top
from core.files.tables.moments import Clock
from core.files.tables.reader import read_table
from core.files.tables.reading import Choices, Reading
from core.model import TRIAGES
from dashboard.components.importing.sources import Source
from dashboard.style import as_markdown, triage_label

MOST_SHOWN_ROWS, MOST_WORDS, MOST_COLUMNS = 500, 24, 120
SCHEME_NAMES = {
    "start": "START (US)", "uk": "United Kingdom", "dutch": "Netherlands", "german": "Germany",
    "french": "France", "medtoc": "MEDTOC", "draijer": "Draijer's thesis",
}  # fmt: skip
AXES = {"check": "Warn if they look swapped", "swap": "Swap them", "keep": "They are right"}


def _answers(source: Source, kind: Kind) -> dict[str, Any]:
    """Kept apart from the widgets, so that the table can be read before they are drawn."""
    answers: dict[str, Any] = st.session_state.setdefault(
        f"{source.key}-{kind}", {"columns": {}, "words": {}, "scheme": None, "plain": {}}
    )
    return answers


def read(source: Source, kind: Kind, given: Choices) -> Reading:
    answers = _answers(source, kind)
    meanings = words.SCHEMES.get(answers["scheme"], {}) | answers["words"]
    choices = replace(given, columns=answers["columns"], words=meanings, **answers["plain"])
    return read_table(source.sheet, kind, choices)


def _choice(
    label: str, options: dict[Any, str], value: Any, into: dict[Any, Any], name: Any, key: str
) -> None:
    """The key holds the value, so that the box follows when another answer changes it."""
    key = f"{key}-{name}-{value}"
    st.selectbox(
        as_markdown(label),
        list(options),
        index=list(options).index(value) if value in options else None,
        format_func=options.__getitem__,
        placeholder="Choose",
        key=key,
        on_change=lambda: into.update({name: st.session_state[key]}),
        width=175,
    )


def show_all(
    sources: Sequence[Source],
    names: Mapping[Kind | None, str],
    kinds: Mapping[str, Kind | None],
    readings: Mapping[str, Reading],
) -> None:
    """A tab for each sheet, but for a workbook's sheets that hold only a header."""
    empty = {key for key, one in readings.items() if not (one.written or one.problems)}
    shown = [source for source in sources if source.key not in empty] or sources
    tabs = st.tabs([as_markdown(source.title[:30]) for source in shown]) if shown else []
    for source, tab in zip(shown, tabs, strict=True):
        with tab:
            st.selectbox(
                "This table holds",
                list(names),
                index=list(names).index(kinds[source.key]),
                format_func=names.__getitem__,
                key=f"{source.key}-kind",
                width=290,
            )
            if source.key in readings:
                show(source, readings[source.key])


def show(source: Source, reading: Reading) -> None:
    answers, key = _answers(source, reading.kind), f"{source.key}-{reading.kind}"
    if reading.problems:
        st.error(as_markdown(str(InputError(reading.problems))))
    if not (reading.kind == "travel" and matrix_top(source.sheet) is not None):
        with st.expander("Columns", expanded=any(p.row is None for p in reading.problems)):
            _columns(reading, answers, key)
    if reading.words:
        with st.expander("Triage words", expanded=None in reading.words.values()):
            _words(reading, answers, key)
    _options(reading, answers["plain"], key)
    labels = {field.name: field.label for field in FIELDS[reading.kind]}
    rows = [
        {"Row": number} | {labels[k]: _shown(v) for k, v in row.items() if k in labels}
        for number, row in reading.rows[:MOST_SHOWN_ROWS]
    ]
    if rows:
        height = min(213, 38 + 35 * len(rows))
        st.dataframe(pd.DataFrame(rows), hide_index=True, height=height, placeholder="")
    if reading.start:
        st.caption(f"Times are shown as minutes after {reading.start:%H:%M}.")
    for note in reading.notes[:40]:
        (st.warning if "eft out" in note[:25] else st.caption)(as_markdown(note[:3000]))


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Clock):
        return f"{value.dates[0] if value.dates else ''} {value.on(date.today()):%H:%M}"
    if isinstance(value, list):
        return ", ".join(value)
    return (
        "no limit" if value is None else f"{value:.7g}" if isinstance(value, float) else str(value)
    )


def _columns(reading: Reading, answers: dict[str, Any], key: str) -> None:
    options = {"": "Not used"} | {field.name: field.label for field in FIELDS[reading.kind]}
    with st.container(horizontal=True):
        for i, column in enumerate(reading.columns[:MOST_COLUMNS]):
            label, value = (
                column.header or f"Column {i + 1}",
                column.field.name if column.field else "",
            )
            _choice(label[:40], options, value, answers["columns"], i, f"{key}-column")


def _words(reading: Reading, answers: dict[str, Any], key: str) -> None:
    options = {t: triage_label(t) for t in (words.LEVEL1, *TRIAGES)}
    unsure_first = sorted(reading.words, key=lambda word: reading.words[word] is not None)
    with st.container(horizontal=True):
        for name, word in list({words.key_of(w): w for w in unsure_first}.items())[:MOST_WORDS]:
            label = f"{word[:30]} means"
            _choice(label, options, reading.words[word], answers["words"], name, f"{key}-word")
        _choice("Or follow a scheme", SCHEME_NAMES, answers["scheme"], answers, "scheme", key)


def _options(reading: Reading, plain: dict[str, Any], key: str) -> None:
    with st.container(horizontal=True):
        if "axes" in plain or any("swapped" in problem.cause for problem in reading.problems):
            _choice("Latitude and longitude", AXES, plain.get("axes", "check"), plain, "axes", key)
        if reading.kind == "travel":
            units = {False: "Minutes", True: "Seconds"}
            _choice("Times are in", units, plain.get("in_seconds"), plain, "in_seconds", key)
            sirens = {True: "With a siren", False: "Ordinary driving"}
            _choice("Ambulance times are", sirens, plain.get("siren", True), plain, "siren", key)
