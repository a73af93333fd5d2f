"""Which hospital can we least lose?"""

from collections.abc import Sequence

from core.referee import scene_of
from core.text import joined, msg
from core.what_if.variations import Change, Variation
from dashboard.app.state.open_incident import OpenIncident
from dashboard.what_if import answers, differences
from dashboard.what_if.difference_text import Difference

MOST_HOSPITALS = 20
MOST_NAMED = 4


def draw_closures(opened: OpenIncident) -> None:
    """Closing one that the best plan does not use costs nothing, so only those in use are tried."""
    base = differences.base_of(opened)
    if base is None:
        return
    loads, label = base.outcome.loads, scene_of(opened.incident).label
    used = sorted(loads, key=lambda name: -sum(loads[name].sent.values()))
    closures = [
        Variation(name=label(name), changes=(Change(kind="close", place=name),))
        for name in used[:MOST_HOSPITALS]
    ]
    found = sorted(differences.solved(opened, base, closures), key=lambda d: d.harm, reverse=True)
    if found and len(found) == len(closures):
        lead, *rest = _sentences(found)
        if len(used) > MOST_HOSPITALS:
            rest.append(msg("The {count} busiest were tried.", count=MOST_HOSPITALS))
        answers.draw_answer(lead, joined(rest))
    differences.draw_differences(opened.incident, base, found, "closures")


def _sentences(found: Sequence[Difference]) -> list[str]:
    """The most harmful comes first in `found`."""
    worst, margin = found[0], max(one.doubt or 0 for one in found)
    if worst.harm <= (0, 0):
        return [msg("Losing any one hospital costs too little to tell from the solver's gap.")]
    lines: list[str] = [
        msg("We can least afford to lose {hospital}.", hospital=worst.variation.name)
    ]
    if worst.more_left:
        lines.append(msg("{count} more would be left behind.", count=worst.more_left))
    lines.append(worst.sentence)
    close = [
        one.variation.name
        for one in found[1:]
        if one.more_left == worst.more_left and abs(one.gain - worst.gain) <= margin
    ]
    if close:
        lines.append(msg("Too close to tell apart from it: {names}.", names=close[:MOST_NAMED]))
    return lines
