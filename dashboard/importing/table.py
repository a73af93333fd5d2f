"""One sheet: what it is, what its columns and words mean, and the rows as understood."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from core import Incident, InputError
from core.clinical import words
from core.clinical.needs import named
from core.clinical.triage import triage_name
from core.importing.apply.tables import Table
from core.importing.log_sheet import is_log_sheet
from core.importing.mapping import Correction, key_of
from core.importing.own_workbook import is_front
from core.importing.propose.layout import matrix_top
from core.importing.reader import corrections_in, tables_of
from core.importing.tables.fields import FIELDS, Kind
from core.importing.tables.moments import Clock
from core.importing.tables.reading import Choices, Reading, Row
from core.importing.tables.rows import TYPE_NAME, station_name
from core.importing.tables.values import NO, NO_LIMIT, YES
from core.model import TRIAGES
from core.model.clock import clock_text
from core.text import Message, joined, msg
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, number, say
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.app.text.vehicle_words import TYPE_NAMES
from dashboard.importing.answers import answers_on
from dashboard.importing.sources import Source
from dashboard.widgets import controls

MOST_SHOWN_ROWS, MOST_WORDS, MOST_COLUMNS = 500, 24, 120
SCHEME_NAMES = {
    "start": msg("START (US)"),
    "uk": msg("United Kingdom"),
    "dutch": msg("Netherlands"),
    "german": msg("Germany"),
    "french": msg("France"),
    "medtoc": "MEDTOC",
    "draijer": msg("Draijer's thesis"),
}
# The fields that hold a code, which has a name in each language.
_NAMED: dict[str, Callable[[Any], str]] = {
    "needs": named,
    "offers": named,
    "station": station_name,
    "triage": triage_name,
    "true_triage": triage_name,
    "carries": lambda classes: joined([triage_name(one) for one in classes], ", "),
    "kind": lambda kind: TYPE_NAMES.get(kind, kind),
}
# By the field of `Choices` that they fill: a label, the options and the default.
_QUESTIONS: dict[str, tuple[str, dict[Any, str], Any]] = {
    "axes": (
        msg("Latitude and longitude"),
        {
            "check": msg("Warn if they look swapped"),
            "swap": msg("Swap them"),
            "keep": msg("They are right"),
        },
        "check",
    ),
    "times": (
        msg("These numbers are"),
        {"clock": msg("Clock times"), "minutes": msg("Minutes from the start")},
        None,
    ),
    "in_seconds": (msg("Times are in"), {False: msg("Minutes"), True: msg("Seconds")}, None),
    "siren": (
        msg("Ambulance times are"),
        {True: msg("With a siren"), False: msg("Ordinary driving")},
        True,
    ),
    "accept": (
        msg("Unlikely values"),
        {False: msg("Ask about them"), True: msg("They are right")},
        False,
    ),
}


def tables(
    sources: Sequence[Source], base: Incident | None = None, kinds: Sequence[Kind | None] = ()
) -> list[Table]:
    """What each sheet is taken for, by `kinds` or by the user's answers where there are any."""
    files = list({source.file: source.sheets for source in sources}.items())
    if not files:
        return []
    corrections = []
    for i, source in enumerate(sources):
        answers = answers_on(source)
        own = corrections_in(answers.choices(None))
        if kinds or "kind" in answers.table:
            kind = kinds[i] if kinds else answers.table["kind"]
            own.append(Correction(about="kind", value=kind or ""))
        for columns in answers.columns.values():
            own += corrections_in(Choices(columns=dict(columns.items())))
        scope = {"file": source.file, "sheet": source.sheet.name, "table": source.number}
        corrections += [one.replace(**scope) for one in own]
    return tables_of(files, base, Choices(corrections=corrections), region_in_use())


def _choice(
    source: Source,
    label: str,
    options: dict[Any, str],
    value: Any,
    into: dict[Any, Any],
    name: Any,
    width: int = 175,
    subject: str = "table",
) -> None:
    """The answer goes `into` its `name`. `subject` keeps a user's word apart from our names."""

    def answered(option: Any) -> None:
        into[name] = option
        answers_on(source).remember()

    key = f"{source.key}-{subject}-{name}"
    controls.select(
        as_markdown(label), options, value, answered, key=key, placeholder=_("Choose"), width=width
    )


def show_all(
    sources: Sequence[Source],
    names: Mapping[Kind | None, str],
    kinds: Sequence[Kind | None],
    readings: Mapping[int, Reading],
) -> None:
    """A tab for each sheet, but for a workbook's sheets that hold only a header or settings."""
    sources = sources[: len(kinds)]
    empty = {i for i, one in readings.items() if not (one.written or one.problems)}
    empty |= {i for i, one in enumerate(sources) if is_front(one.sheet) or is_log_sheet(one.sheet)}
    shown = [i for i in range(len(sources)) if i not in empty] or list(range(len(sources)))
    tabs = st.tabs([as_markdown(say(sources[i].title)[:30]) for i in shown]) if shown else []
    for i, tab in zip(shown, tabs, strict=True):
        with tab:
            table = answers_on(sources[i]).table
            _choice(sources[i], _("This table holds"), dict(names), kinds[i], table, "kind", 290)
            if i in readings:
                draw_table(sources[i], readings[i])


def _section(source: Source, title: Message, *, needed: bool) -> Any:
    """It opens when it is needed, and then stays as the user leaves it."""
    key = f"{source.key}-{title.code}"
    st.session_state[key] = ever = needed or st.session_state.get(key, False)
    return st.expander(say(title), expanded=ever, key=f"{key}-{ever}")


def draw_table(source: Source, reading: Reading) -> None:
    # Each part has a container of its own, so that none moves when a message comes or goes.
    with st.container():
        if reading.problems:
            st.error(as_markdown(str(InputError(reading.problems))))
    with st.container():
        if not (reading.kind == "travel" and matrix_top(source.sheet) is not None):
            with _section(
                source, msg("Columns"), needed=any(p.row is None for p in reading.problems)
            ):
                _columns(source, reading)
    with st.container():
        if reading.words:
            with _section(source, msg("Triage words"), needed=None in reading.words.values()):
                _words(source, reading)
    _options(source, reading)
    labels = {
        field.name: say(field.label) for field in FIELDS[reading.kind] if field.name != "assumed"
    }
    times = {field.name for field in FIELDS[reading.kind] if field.form == "time"}
    rows = [
        {_("Row"): line}
        | {
            labels[k]: clock_text(v, reading.start)
            if k in times
            else _shown(_NAMED[k](v) if k in _NAMED else v)
            for k, v in _as_called(row).items()
            if k in labels
        }
        for line, row in (reading.cleared if reading.kind == "log" else reading.rows)[
            :MOST_SHOWN_ROWS
        ]
    ]
    if reading.warnings:
        st.warning(as_markdown("\n".join(say(text)[:3000] for text in reading.warnings[:40])))
    if rows:
        height = min(213, 38 + 35 * len(rows))
        st.dataframe(pd.DataFrame(rows), hide_index=True, height=height, placeholder="")
    for note in reading.notes[:40]:
        st.caption(as_markdown(say(note)[:3000]))


def _as_called(row: Row) -> Row:
    """A bus that was read stays a bus, and a role is the yes that its column asks for."""
    called = dict(row)
    if TYPE_NAME in row:
        called["kind"] = row[TYPE_NAME]
    if "role" in row:
        called["role"] = True
    return called


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return say(YES if value else NO)
    if isinstance(value, Clock):
        return f"{value.dates[0] if value.dates else ''} {value.on(date.today()):%H:%M}"
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, float):
        return number(value, ".7g")
    return say(NO_LIMIT if value is None else str(value))


def _columns(source: Source, reading: Reading) -> None:
    options: dict[str, str] = {"": _("Not used")} | {
        f.name: f.label for f in FIELDS[reading.kind] if f.name != "assumed"
    }
    chosen = answers_on(source).columns.setdefault(reading.kind, {})
    with st.container(horizontal=True):
        for i, column in enumerate(reading.columns[:MOST_COLUMNS]):
            label = column.header or _("Column {number}", number=i + 1)
            place = i if column.key == key_of(i) else column.key
            name = column.field.name if column.field else ""
            if i == [one.key for one in reading.columns].index(column.key):
                _choice(source, label[:40], options, name, chosen, place)


def _words(source: Source, reading: Reading) -> None:
    options, answers = {t: triage_label(t) for t in (words.LEVEL1, *TRIAGES)}, answers_on(source)
    unsure_first = sorted(reading.words, key=lambda word: reading.words[word] is not None)
    with st.container(horizontal=True):
        for name, word in list({words.key_of(w): w for w in unsure_first}.items())[:MOST_WORDS]:
            _choice(
                source,
                _("{word} means", word=word[:30]),
                options,
                reading.words[word],
                answers.words,
                name,
                subject="word",
            )
        scheme = answers.table.get("scheme")
        _choice(source, _("Or follow a scheme"), SCHEME_NAMES, scheme, answers.table, "scheme")


def _options(source: Source, reading: Reading) -> None:
    """A question stays once it is answered, so that the answer can be changed."""
    given = answers_on(source).options
    asked = {problem.answer for problem in reading.problems} | {*given}
    asked |= {"accept"} if asked & {"in_seconds", "stopwatch"} else set()
    asked |= {"in_seconds", "siren"} if reading.kind == "travel" else set()
    with st.container(horizontal=True):
        for name, (label, options, default) in _QUESTIONS.items():
            if name in asked:
                _choice(source, label, options, given.get(name, default), given, name)
