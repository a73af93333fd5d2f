"""What must be seen at once: the verdict, who is left behind, broken rules and the main KPIs."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st
from markupsafe import Markup

from core.model import Settings
from core.model.scored_plan import ScoredPlan
from core.text import joined
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text import wording
from dashboard.app.text.language import _, n_, say
from dashboard.widgets import banners
from dashboard.widgets.comparison import PickedPlan
from dashboard.widgets.kpi_table import kpi_html

MOST_NAMED = 8
MOST_RULES_NAMED = 2


def verdict(opened: OpenIncident, compared: Sequence[PickedPlan]) -> None:
    """Draw the bar that says which plan leads so far, with any alarms under it."""
    plans = [picked.scored for picked in compared if picked.scored]
    lead, text = "", _("Working out the plans.")
    if not opened.incident.stations:
        text = _("Start under the map: add a station and a hospital. Then add patients below.")
    elif plans:
        lead, text = _verdict_and_bound(opened, plans)
        if lead and any(picked.running for picked in compared):
            lead = _("So far: {verdict}", verdict=lead)
    failures = [
        joined((picked.method.title, picked.job.error), ": ")
        for picked in compared
        if picked.job.error
    ]
    tip = wording.DEADLINE_NOTE if opened.goal == "in_time" else wording.ESTIMATE_NOTE
    bar = banners.verdict(text, lead=lead, tip=tip)
    st.html(bar + alarms_html(plans, failures))


def _verdict_and_bound(opened: OpenIncident, plans: Sequence[ScoredPlan]) -> tuple[str, str]:
    """How the plans compare, and what goes with that.

    It quotes only the goal's figure: another can rise when the incident gets worse.
    """
    ranked = [plan for plan in plans if plan.is_ranked]
    rest = [wording.not_ranked_text(plan) for plan in plans if not plan.is_ranked]
    if not ranked:
        return "", say(joined(rest))
    lead = wording.verdict(opened.incident, [(p.title, p.outcome) for p in ranked], opened.goal)
    leader = max(ranked, key=lambda plan: plan.outcome.merit(opened.goal))
    # A log's own times can beat the travel times that a bound rests on.
    results = [plan.result for plan in ranked if plan.result and leader.result]
    bounds = [wording.bound_text(replace(one, outcome=leader.outcome)) for one in results]
    return lead, say(joined((*bounds, *rest)))


def alarms_html(plans: Sequence[ScoredPlan], others: Sequence[str] = ()) -> Markup:
    """The alarm for patients left behind and broken rules, after any `others`. It may be empty."""
    lines = [*_left_behind_lines(plans), *_broken_rule_lines(plans)]
    if len(lines) > 1 and not others:
        return banners.alarm(lines, summary=_in_short(plans))
    return banners.alarm([*others, *lines])


def _left_behind_lines(plans: Sequence[ScoredPlan]) -> list[str]:
    """Plans that leave the same patients for the same reason share a line."""
    left: dict[tuple[str, tuple[str, ...]], list[str]] = defaultdict(list)
    for plan in plans:
        by_reason = defaultdict(list)
        for one in plan.outcome.left:
            by_reason[one.reason].append(one.patient)
        for reason, patients in by_reason.items():
            left[reason, tuple(patients)].append(plan.title)
    return [
        _(
            "{count} left behind by {plans}. {reason}: {patients}.",
            count=len(patients),
            plans=titles,
            reason=reason,
            patients=_some(patients),
        )
        for (reason, patients), titles in left.items()
    ]


def _broken_rule_lines(plans: Sequence[ScoredPlan]) -> list[str]:
    return [
        n_(
            "{count:,} broken rule in {plan}: {rules}.",
            "{count:,} broken rules in {plan}: {rules}.",
            len(plan.outcome.breaches),
            plan=plan.title,
            rules=_some([one.message for one in plan.outcome.breaches], MOST_RULES_NAMED, "; "),
        )
        for plan in plans
        if plan.outcome.breaches
    ]


def _in_short(plans: Sequence[ScoredPlan]) -> str:
    """One line, so that the map stays on the first screen."""
    left = [
        _("{count} by {plan}", count=len(p.outcome.left), plan=p.title)
        for p in plans
        if p.outcome.left
    ]
    broken = [
        _("{count} in {plan}", count=len(p.outcome.breaches), plan=p.title)
        for p in plans
        if p.outcome.breaches
    ]
    sentences = ["⚠"]
    if left:
        sentences.append(_("Left behind: {counts}.", counts="; ".join(left)))
    if broken:
        sentences.append(_("Broken rules: {counts}.", counts="; ".join(broken)))
    sentences.append(_("Click for who and why."))
    return say(joined(sentences))


def _some(names: Sequence[str], most: int = MOST_NAMED, joint: str = ", ") -> str:
    first = joined(names[:most], joint)
    if len(names) <= most:
        return say(first)
    return _("{names} and {count} more", names=first, count=len(names) - most)


def kpi_table(opened: OpenIncident, compared: Sequence[PickedPlan]) -> None:
    """Draw the main figures of each picked plan, also of those still being worked out."""
    columns = [
        picked.scored or (picked.method.title, picked.colour, picked.running) for picked in compared
    ]
    cut_short = (
        banners.quiet(joined((picked.method.title, note), ": "))
        for picked in compared
        if picked.scored
        for note in picked.scored.cut_short_notes
    )
    measures = [
        m for m in wording.HEADLINES if m is not wording.RESCUED or opened.goal == "rescued"
    ]
    table = kpi_html(opened.incident, columns, measures)
    st.html(Markup().join([table, _standards(opened), *cut_short]))


def _standards(opened: OpenIncident) -> Markup:
    """Said for as long as a default deadline counts for someone."""
    settings, usual = opened.incident.settings, Settings()
    by_default = {
        "T1": settings.t1_deadline_min == usual.t1_deadline_min,
        "T2": settings.t2_deadline_min == usual.t2_deadline_min,
    }
    if not any(
        by_default.get(p.triage) and p.deadline_min is None for p in opened.incident.patients
    ):
        return Markup()
    text = _("The default deadlines are everyday standards. Change them under Settings.")
    return banners.quiet(text)
