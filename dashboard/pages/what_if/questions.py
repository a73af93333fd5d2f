"""The planner's two questions, answered with variations."""

import streamlit as st

from core import Result
from core.analysis.variations import Change, Variation
from core.referee import scene_of
from core.text import joined, msg
from dashboard.pages.what_if import differences
from dashboard.pages.what_if.builder import describe
from dashboard.state.desk import Desk
from dashboard.text.language import _
from dashboard.text.style import as_html

MOST_HOSPITALS = 20
EXTRA_AMBULANCES = (1, 2, 3, 5, 10, 20)
_AMOUNTS = {
    "survivors": msg("{value} expected survivors"),
    "rescued": msg("{value} rescued in time"),
    "in_time": msg("{value} with care in time"),
    "time": msg("{value} weighted minutes to care"),
}


def _answer(*sentences: str) -> None:
    text = joined(sentences)
    st.html(f'<div class="sb-verdict">{as_html(text)}</div>')


def hospitals(desk: Desk, base: Result) -> None:
    """Closing one that the best plan does not use costs nothing, so only those in use are tried."""
    loads, label = base.outcome.loads, scene_of(desk.incident).label
    used = sorted(loads, key=lambda name: -sum(loads[name].sent.values()))
    closures = [
        Variation(name=label(name), changes=(Change(kind="close", place=name),))
        for name in used[:MOST_HOSPITALS]
    ]
    found = sorted(differences.solved(desk, base, closures), key=lambda d: d.harm, reverse=True)
    if found and len(found) == len(closures):
        worst = found[0]
        margin = max(one.result.gap or 0 for one in found)
        close = [
            one.variation.name
            for one in found[1:]
            if one.more_left == worst.more_left and abs(one.change - worst.change) <= margin
        ]
        lines = [_("Losing any one hospital costs too little to tell from the solver's gap.")]
        if worst.harm > (0, 0):
            cost = (
                msg("{count} more left behind", count=worst.more_left)
                if worst.more_left
                else _AMOUNTS[base.goal].fill(value=worst.text)
            )
            lines = [
                _(
                    "We can least afford to lose {hospital}: {cost}.",
                    hospital=worst.variation.name,
                    cost=cost,
                )
            ]
            if close:
                lines.append(_("Too close to tell apart from it: {names}.", names=close[:4]))
        if len(used) > MOST_HOSPITALS:
            lines.append(_("The {count} busiest were tried.", count=MOST_HOSPITALS))
        _answer(*lines)
    differences.draw_differences(base, found, "closures")


def ambulances(desk: Desk, base: Result) -> None:
    if desk.incident.settings.unlimited_ambulances:
        _answer(_("Ambulances are unlimited in this incident, so one more buys nothing."))
        return
    changes = [Change(kind="ambulances", amount=count) for count in EXTRA_AMBULANCES]
    more = [Variation(name=describe(desk.incident, one), changes=(one,)) for one in changes]
    found = differences.solved(desk, base, more)
    if len(found) == len(more):
        text = _(
            "Even {count} more make too little difference to tell.", count=EXTRA_AMBULANCES[-1]
        )
        for count, one in reversed(list(zip(EXTRA_AMBULANCES, found, strict=True))):
            if one.is_clear:
                gain = _AMOUNTS[base.goal].fill(value=one.text)
                text = (
                    _(
                        "With {count} more ambulances: {gain}, or {each:,.2f} for each.",
                        count=count,
                        gain=gain,
                        each=abs(one.change) / count,
                    )
                    if count > 1
                    else _("With 1 more ambulance: {gain}.", gain=gain)
                )
        _answer(text, _("Each arrives when the middle one of the fleet does."))
    differences.draw_differences(base, found, "fleet")
