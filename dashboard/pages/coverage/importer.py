"""A coverage problem from the user's tables, through the same reader as the Import page."""

from pathlib import Path
from typing import Any

import streamlit as st

from core import InputError
from core.coverage.from_tables import Assumptions, coverage_from, days_in
from core.files.tables.fields import Kind
from core.files.tables.layout import header_of, kind_of
from core.files.tables.reader import read_table
from core.files.tables.reading import Reading
from core.text import msg
from dashboard.pages.coverage.store import Importing, OpenProblem, open_problem
from dashboard.text.language import _, n_
from dashboard.text.style import as_markdown
from dashboard.widgets.table_import import questions, sources, table
from dashboard.widgets.table_import.answers import answers_on
from dashboard.widgets.table_import.sources import Source

KIND_NAMES: dict[Kind | None, str] = {
    "bases": msg("Bases"),
    "demand": msg("Calls, population or a log of calls"),
    "travel": msg("Travel times"),
    None: msg("Nothing to import"),
}


def _guess(source: Source) -> Kind:
    fields = header_of(source.sheet, "demand").fields
    travel = kind_of(source.sheet) == "travel"
    if fields & {"calls", "population"} or ("called_at" in fields and not travel):
        return "demand"
    return "travel" if travel else "bases"


def draw_importer(opened: OpenProblem) -> None:
    st.button(_("Back"), on_click=setattr, args=(opened.kept(Importing), "active", False))
    found = sources.readable(
        sources.ask(opened.key("tables"), _("A table of bases, and one of calls or population"))
    )
    if not found:
        return
    kinds = [answers_on(source).table.get("kind", _guess(source)) for source in found]
    kinds = [kind if kind in KIND_NAMES else None for kind in kinds]
    readings = {
        i: read_table(source.sheet, kind, answers_on(source).choices(kind))
        for i, (source, kind) in enumerate(zip(found, kinds, strict=True))
        if kind
    }
    left, right = st.columns([6, 5])
    with right:
        try:
            _draft(opened, Path(found[0].file).stem, list(readings.values()))
        except InputError as error:
            st.error(as_markdown(str(error)))
    with left:
        table.show_all(found, KIND_NAMES, kinds, readings)


def _draft(opened: OpenProblem, name: str, readings: list[Reading]) -> None:
    answers: dict[str, Any] = {"centre": questions.place(_("Keep only what lies around"), None)}
    today = sum(
        row.get("vehicles", 0) for r in readings if r.kind == "bases" for _number, row in r.rows
    )
    with st.container(horizontal=True):
        if answers["centre"]:
            answers["radius_km"] = st.number_input(_("Within (km)"), 1, 2000, 30, width=150)
        answers["vehicles"] = st.number_input(
            _("Ambulances"), 0, 5000, min(5000, max(0, today)) or 10, width=150
        )
        for reading in [reading for reading in readings if reading.kind == "demand"][:1]:
            if reading.has("called_at"):
                answers["days"] = st.number_input(
                    _("Days in the log"), 1, None, days_in(reading), width=150
                )
                answers["cell_km"] = st.number_input(
                    _("Cell size (km)"), 0.2, 50.0, 2.0, 0.5, width=150
                )
            elif reading.has("calls"):
                answers["days"] = st.number_input(
                    _("Calls counted over (days)"), 1, None, 365, width=190
                )
            else:
                answers["yearly_rate"] = st.number_input(
                    _("Calls a year per 1,000 people"), 1, 5000, 70, width=220
                )
    problem = coverage_from(name, readings, Assumptions(**answers))
    calls = sum(sum(place.calls) for place in problem.demand)
    st.caption(
        _(
            "{bases}, {places}, {calls:,.1f} calls a day.",
            bases=n_("{count:,} base", "{count:,} bases", len(problem.bases)),
            places=n_("{count:,} place", "{count:,} places", len(problem.demand)),
            calls=calls,
        )
    )

    def take() -> None:
        opened.kept(Importing).active = False
        open_problem(problem)

    blocked = questions.faults_block(readings, KIND_NAMES)
    st.button(_("Open this problem"), type="primary", on_click=take, disabled=blocked)
