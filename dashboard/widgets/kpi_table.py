"""Plans' key figures side by side, as HTML."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from core import Incident
from core.model.scored_plan import ScoredPlan
from dashboard.app.templates import render
from dashboard.app.text import wording
from dashboard.app.text.language import _

# The column of a method that has no plan: its title, its colour, and whether work on it goes on.
Pending = tuple[str, str, bool]
Column = ScoredPlan | Pending


class _Cell(NamedTuple):
    text: str
    style: str


def kpi_html(
    incident: Incident, columns: Sequence[Column], measures: Sequence[wording.Measure]
) -> Markup:
    """A row a measure, with a star at the best. A row without any figure is left out."""
    outcomes = [column.outcome for column in columns if isinstance(column, ScoredPlan)]
    all_are_in = len(outcomes) == len(columns)
    ranked = [one.outcome for one in columns if isinstance(one, ScoredPlan) and one.is_ranked]
    rows = []
    for measure in measures:
        if all_are_in and all(measure.value(outcome.kpis) is None for outcome in outcomes):
            continue
        is_best = iter(measure.best(ranked, incident))
        cells = []
        for column in columns:
            if isinstance(column, ScoredPlan):
                cells.append(
                    _figure_cell(incident, measure, column, column.is_ranked and next(is_best))
                )
            else:
                cells.append(_pending_cell(column))
        aside, tip = _aside(measure, incident)
        rows.append((measure.label, aside, tip, cells))
    headings = [_heading(column) for column in columns]
    return render("widgets/kpi_table.html", headings=headings, rows=rows)


def _heading(column: Column) -> tuple[str, str]:
    """The title and the colour."""
    if isinstance(column, ScoredPlan):
        return column.title, column.colour
    return column[:2]


def _pending_cell(column: Pending) -> _Cell:
    _title, _colour, running = column
    return _Cell(_("working…") if running else _("failed"), "pending")


def _figure_cell(
    incident: Incident, measure: wording.Measure, plan: ScoredPlan, is_best: bool
) -> _Cell:
    kpis = plan.outcome.kpis
    text = measure.text(kpis, incident)
    style = ""
    if _is_estimated(measure, plan):
        text = f"≈ {text}"
    if is_best:
        text = f"★ {text}"
        style = "best"
    if measure is wording.LEFT_BEHIND and kpis.unplaced:
        style = "alarm"
    return _Cell(text, style)


def _is_estimated(measure: wording.Measure, plan: ScoredPlan) -> bool:
    """Whether a time of day is one that the log does not give, or a mean that may hold one."""
    if measure.form != "clock" or not plan.estimated_minutes:
        return False
    return measure.mean or measure.value(plan.outcome.kpis) in plan.estimated_minutes


def _aside(measure: wording.Measure, incident: Incident) -> tuple[str, str]:
    """The small print beside a row's label, and its tooltip. Either may be empty."""
    settings = incident.settings
    for triage, in_time in (("T1", wording.T1_IN_TIME), ("T2", wording.T2_IN_TIME)):
        if measure is in_time:
            return _allowed(wording.deadlines(incident, triage)), wording.DEADLINE_NOTE
    if measure is wording.SURVIVORS:
        return _("ranks plans, no forecast"), wording.ESTIMATE_NOTE
    asides = {
        wording.AVOIDABLE_LOSS: _("estimate, against care as soon as ready"),
        wording.RESCUED: _("survival {share:.0%} or more", share=settings.rescue_threshold),
        wording.WEIGHTED_TIME: _(
            "T1 × {weight:g} or {level1:g}",
            weight=settings.weight_t1,
            level1=settings.weight_t1_level1,
        ),
    }
    return asides.get(measure, ""), ""


def _allowed(deadlines: Sequence[float]) -> str:
    if not deadlines:
        return ""
    if len(set(deadlines)) > 1:
        return _("of {count:,}, own deadlines", count=len(deadlines))
    return _("of {count:,}, within {minutes:g} min", count=len(deadlines), minutes=deadlines[0])
