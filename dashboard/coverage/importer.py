"""A coverage problem from the user's tables, through the same reader as the Import page."""

from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from core import InputError
from core.coverage.from_tables import (
    Assumptions,
    coverage_from,
    days_in,
    kind_in_region,
    todays_fleet,
)
from core.coverage.template import template_bytes
from core.importing.tables.fields import Kind
from core.importing.tables.reader import read_table
from core.importing.tables.reading import Reading
from core.text import joined, msg
from dashboard.app.text.language import _, language, n_
from dashboard.app.text.style import as_markdown
from dashboard.coverage.store import Importing, OpenProblem, open_problem
from dashboard.importing import questions, sources, table
from dashboard.importing.answers import answers_on

KIND_NAMES: dict[Kind | None, str] = {
    "bases": msg("Bases"),
    "demand": msg("Calls, population or a log of calls"),
    "travel": msg("Travel times"),
    None: msg("Nothing to import"),
}
MOST_AMBULANCES = 5000
# Offered where the tables do not tell today's fleet.
USUAL_AMBULANCES = 10
MOST_WARNINGS = 10


def _offer_template() -> None:
    st.download_button(
        _("Download a template"),
        partial(template_bytes, language()),
        "surgeboard-region.xlsx",
        on_click="ignore",
        help=_("Bases, population and drives, with an example to type over. A town is enough."),
    )


def draw_importer(opened: OpenProblem) -> None:
    """Ask for tables, and show how they are read. Nothing opens until the user agrees."""
    with st.container(horizontal=True):
        st.button(_("Back"), on_click=setattr, args=(opened.kept(Importing), "active", False))
        _offer_template()
    found = sources.readable(
        sources.ask(opened.key("tables"), _("A table of bases, and one of calls or population"))
    )
    if not found:
        return
    kinds = [answers_on(source).table.get("kind", kind_in_region(source.sheet)) for source in found]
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
    with st.container(horizontal=True):
        if answers["centre"]:
            answers["radius_km"] = st.number_input(_("Within (km)"), 1, 2000, 30, width=150)
        today = todays_fleet(readings, Assumptions(**answers))
        fleet = min(MOST_AMBULANCES, max(0, today)) or USUAL_AMBULANCES
        answers["vehicles"] = st.number_input(_("Ambulances"), 0, MOST_AMBULANCES, fleet, width=150)
        for reading in [reading for reading in readings if reading.kind == "demand"][:1]:
            if reading.has("called_at"):
                answers["days"] = st.number_input(
                    _("Days in the log"), 1, None, int(days_in(reading)), width=150
                )
                answers["cell_km"] = st.number_input(
                    _("Cell size (km)"), 0.2, 50.0, 2.0, 0.5, width=150
                )
            elif reading.has("calls"):
                answers["days"] = st.number_input(
                    _("Calls counted over (days)"),
                    1.0,
                    None,
                    float(days_in(reading)),
                    1.0,
                    "%g",
                    width=190,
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

    # The first table's own tab is open, and shows its warnings.
    warnings = [text for reading in readings[1:] for text in reading.warnings]
    if warnings:
        st.warning(as_markdown(joined(warnings[:MOST_WARNINGS], "\n")))
    blocked = questions.faults_block(readings, KIND_NAMES)
    st.button(_("Open this problem"), type="primary", on_click=take, disabled=blocked)
