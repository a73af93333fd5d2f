"""Plans' key figures side by side, as HTML."""

from collections.abc import Sequence

from core import Incident
from core.model.scored_plan import ScoredPlan
from dashboard.app.text import wording
from dashboard.app.text.language import _
from dashboard.app.text.style import as_html


def kpi_html(
    incident: Incident,
    columns: Sequence[ScoredPlan | tuple[str, str, bool]],
    measures: Sequence[wording.Measure],
) -> str:
    """A column without a plan is its title, its colour and whether work on it goes on.

    A row for which no plan has a figure is left out.
    """
    outcomes = [column.outcome for column in columns if isinstance(column, ScoredPlan)]
    legend = as_html(_("★ best"))
    head = f'<th class="sb-quiet" style="text-align:left;font-weight:400">{legend}</th>'
    for column in columns:
        title, colour = (
            (column.title, column.colour) if isinstance(column, ScoredPlan) else column[:2]
        )
        head += f'<th style="color:{colour};border-bottom:3px solid {colour}">{as_html(title)}</th>'
    body = ""
    for measure in measures:
        if len(outcomes) == len(columns) and all(measure.value(o.kpis) is None for o in outcomes):
            continue
        marks = iter(measure.best(outcomes, incident))
        body += f"<tr><th>{_label(measure, incident)}</th>"
        for column in columns:
            if not isinstance(column, ScoredPlan):
                state = _("working…") if column[2] else _("failed")
                body += f'<td class="pending">{as_html(state)}</td>'
                continue
            kpis, best = column.outcome.kpis, next(marks)
            alarm = measure is wording.LEFT_BEHIND and kpis.unplaced
            style = "alarm" if alarm else "best" if best else ""
            rough = (
                measure.form == "clock"
                and column.estimated_minutes
                and (measure.mean or measure.value(kpis) in column.estimated_minutes)
            )
            marked = ("★ " if best else "") + ("≈ " if rough else "")
            body += f'<td class="{style}">{marked}{measure.text(kpis, incident)}</td>'
        body += "</tr>"
    return f'<table class="sb-kpis"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


def _label(measure: wording.Measure, incident: Incident) -> str:
    settings = incident.settings
    for triage, in_time in (("T1", wording.T1_IN_TIME), ("T2", wording.T2_IN_TIME)):
        if measure is in_time:
            allowed = _allowed(wording.deadlines(incident, triage))
            return _with_aside(measure, allowed, wording.DEADLINE_NOTE)
    if measure is wording.SURVIVORS:
        return _with_aside(measure, _("ranks plans, no forecast"), wording.ESTIMATE_NOTE)
    aside = {
        wording.AVOIDABLE_LOSS: _("estimate, against care as soon as ready"),
        wording.RESCUED: _("survival {share:.0%} or more", share=settings.rescue_threshold),
        wording.WEIGHTED_TIME: _(
            "T1 × {weight:g} or {level1:g}",
            weight=settings.weight_t1,
            level1=settings.weight_t1_level1,
        ),
    }.get(measure, "")
    return _with_aside(measure, aside)


def _allowed(deadlines: Sequence[float]) -> str:
    if not deadlines:
        return ""
    if len(set(deadlines)) > 1:
        return _("of {count:,}, own deadlines", count=len(deadlines))
    return _("of {count:,}, within {minutes:g} min", count=len(deadlines), minutes=deadlines[0])


def _with_aside(measure: wording.Measure, aside: str, tip: str = "") -> str:
    label = as_html(measure.label)
    if not aside:
        return label
    return f'{label} <span class="sb-quiet" title="{as_html(tip)}">{as_html(aside)}</span>'
