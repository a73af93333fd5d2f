"""A coverage problem from the user's tables, through the same reader as the Import page."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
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
from core.importing.mapping import Correction
from core.importing.reader import Import, read_apart
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Reading
from core.text import joined, msg
from dashboard.app.text.language import _, language, n_
from dashboard.app.text.style import as_markdown
from dashboard.coverage.store import Importing, OpenProblem, open_problem
from dashboard.importing import questions
from dashboard.importing.draft import Draft
from dashboard.importing.review import SPOT, Review, ask_files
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


@dataclass
class _Files:
    draft: Draft = field(default_factory=Draft)


def draw_importer(opened: OpenProblem) -> None:
    """Ask for tables, and show how they are read. Nothing opens until the user agrees."""
    draft = opened.kept(_Files).draft
    label = _("A table of bases, and one of calls or population")
    with st.container(horizontal=True):
        st.button(_("Back"), on_click=_leave, args=(opened,))
        _offer_template()
        if draft.files:
            ask_files(draft, label)
    if not draft.files:
        ask_files(draft, label)
        messages.draw_message(SPOT)
        return
    review = Review(draft, partial(draft.cached, "apart", None, partial(_read, draft)), KIND_NAMES)
    if review.read and review.is_settled:
        with review.side:
            try:
                _draw_offer(opened, draft, review.read)
            except InputError as error:
                messages.draw_error(error)
    review.draw_result()


def _leave(opened: OpenProblem) -> None:
    opened.kept(Importing).active = False
    opened.kept(_Files).draft = Draft()


def _read(draft: Draft) -> Import:
    """Here a list of places is one of bases or of demand, whatever it would be in an incident."""
    kinds = [
        Correction(
            about="kind", value="" if sheet.hidden else kind_in_region(sheet), file=file, sheet=name
        )
        for (file, name), sheet in draft.sheets.items()
    ]
    return read_apart(*draft.given(kinds))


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


def _draw_offer(opened: OpenProblem, draft: Draft, read: Import) -> None:
    name = Path(draft.files[0].name).stem
    readings = [one for one in read.whole.readings.values() if one.kind in KIND_NAMES]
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
            draft.remember(read.mapping)
            _leave(opened)

    # The first table is on show, with its warnings.
    warnings = [text for reading in readings[1:] for text in reading.warnings]
    if warnings:
        st.warning(as_markdown(joined(warnings[:MOST_WARNINGS], "\n")))
    blocked = questions.faults_block(readings, KIND_NAMES, key=opened.key("faults"))
    st.button(_("Open this problem"), type="primary", on_click=take, disabled=blocked)
