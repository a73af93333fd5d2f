"""The planner's two questions, answered with variations."""

import streamlit as st

from core import Result
from core.analysis.variations import Change, Variation
from core.referee import scene_of
from dashboard.pages.what_if import differences
from dashboard.state.desk import Desk
from dashboard.text import wording
from dashboard.text.style import as_html
from dashboard.text.wording import plural

MOST_HOSPITALS = 20
EXTRA_AMBULANCES = (1, 2, 3, 5, 10, 20)


def _answer(text: str) -> None:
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
        worst, unit = found[0], wording.GOAL_MEASURES[base.goal].label.lower()
        margin = max(one.result.gap or 0 for one in found)
        close = [
            one.variation.name
            for one in found[1:]
            if one.more_left == worst.more_left and abs(one.change - worst.change) <= margin
        ]
        text = "Losing any one hospital costs too little to tell from the solver's gap."
        if worst.harm > (0, 0):
            cost = (
                f"{worst.more_left} more left behind" if worst.more_left else f"{worst.text} {unit}"
            )
            text = f"We can least afford to lose {worst.variation.name}: {cost}."
            text += f" Too close to tell apart from it: {', '.join(close[:4])}." * bool(close)
        _answer(text + f" The {MOST_HOSPITALS} busiest were tried." * (len(used) > MOST_HOSPITALS))
    differences.draw_differences(base, found, "closures")


def ambulances(desk: Desk, base: Result) -> None:
    if desk.incident.settings.unlimited_ambulances:
        _answer("Ambulances are unlimited in this incident, so one more buys nothing.")
        return
    more = [
        Variation(name=plural(n, "more ambulance"), changes=(Change(kind="ambulances", amount=n),))
        for n in EXTRA_AMBULANCES
    ]
    found = differences.solved(desk, base, more)
    if len(found) == len(more):
        unit = wording.GOAL_MEASURES[base.goal].label.lower()
        text = f"Even {EXTRA_AMBULANCES[-1]} more make too little difference to tell."
        for count, one in reversed(list(zip(EXTRA_AMBULANCES, found, strict=True))):
            if one.is_clear:
                each = f", or {abs(one.change) / count:,.2f} for each" * (count > 1)
                text = f"With {one.variation.name}: {one.text} {unit}{each}."
        _answer(f"{text} Each arrives when the middle one of the fleet does.")
    differences.draw_differences(base, found, "fleet")
