"""A coverage problem from the user's tables, through the same reader as the Import page."""

from collections.abc import Callable
from contextlib import suppress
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
from core.importing.reader import read_alone
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Reading
from core.text import joined, msg
from dashboard.app.text.language import _, language, n_
from dashboard.app.text.style import as_markdown
from dashboard.coverage.store import Importing, OpenProblem, open_problem
from dashboard.importing import questions, sources, table
from dashboard.importing.answers import answers_on
from dashboard.widgets import messages
from dashboard.widgets.form import Form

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
MOST_DAYS = 100_000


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
    tables = table.tables(found, kinds=kinds)
    readings = {i: read_alone(one) for i, one in enumerate(tables) if one.kind}
    left, right = st.columns([6, 5])
    with right:
        try:
            _draft(opened, Path(found[0].file).stem, list(readings.values()))
        except InputError as error:
            messages.draw_error(error)
    with left:
        table.show_all(found, KIND_NAMES, kinds, readings)


def _ask(opened: OpenProblem, readings: list[Reading]) -> Callable[[], Assumptions]:
    """Draw the questions. Gives a function that reads the answers as they are when it is called."""
    centre = questions.place(_("Keep only what lies around"), None, key=opened.key("centre"))
    form, asked = Form(opened.key("assume")), list[str]()

    def ask(
        field: str, label: str, default: float, least: float, most: float, whole: bool = False
    ) -> None:
        form.number(field, label, default, least, most, whole=whole, width=200)
        asked.append(field)

    def answers() -> Assumptions:
        given: dict[str, Any] = {field: form.read(field) for field in asked}
        return Assumptions(centre=centre, **given)

    with st.container(horizontal=True):
        if centre:
            ask("radius_km", msg("Within (km)"), 30, 1, 2000)
        today = todays_fleet(readings, answers())
        fleet = min(MOST_AMBULANCES, max(0, today)) or USUAL_AMBULANCES
        ask("vehicles", msg("Ambulances"), fleet, 0, MOST_AMBULANCES, whole=True)
        for reading in [reading for reading in readings if reading.kind == "demand"][:1]:
            if reading.has("called_at"):
                ask("days", msg("Days in the log"), int(days_in(reading)), 1, MOST_DAYS)
                ask("cell_km", msg("Cell size (km)"), 2, 0.2, 50)
            elif reading.has("calls"):
                ask("days", msg("Calls counted over (days)"), days_in(reading), 1, MOST_DAYS)
            else:
                ask("yearly_rate", msg("Calls a year per 1,000 people"), 70, 1, 5000)
    return answers


def _draft(opened: OpenProblem, name: str, readings: list[Reading]) -> None:
    answers = _ask(opened, readings)
    problem = coverage_from(name, readings, answers())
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
        # An answer that is refused at the click is explained when the questions are drawn again.
        with suppress(InputError):
            open_problem(coverage_from(name, readings, answers()))
            opened.kept(Importing).active = False

    # The first table's own tab is open, and shows its warnings.
    warnings = [text for reading in readings[1:] for text in reading.warnings]
    if warnings:
        st.warning(as_markdown(joined(warnings[:MOST_WARNINGS], "\n")))
    blocked = questions.faults_block(readings, KIND_NAMES, key=opened.key("faults"))
    st.button(_("Open this problem"), type="primary", on_click=take, disabled=blocked)
