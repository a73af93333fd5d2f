"""Which hospital can we least lose?"""

from collections.abc import Sequence

from core.referee import scene_of
from core.text import joined, msg
from core.what_if.variations import Change, Variation
from dashboard.app.state.open_incident import OpenIncident
from dashboard.what_if import answers, cases, differences
from dashboard.what_if.difference_text import Difference

MOST_HOSPITALS = 20
MOST_NAMED = 4


def draw_closures(opened: OpenIncident) -> None:
    """Closing one that the best plan does not use costs nothing, so only those in use are tried."""
    start = cases.start_of(opened)
    if start is None:
        return
    loads, label = start.outcome.loads, scene_of(opened.incident).label
    used = sorted(loads, key=lambda name: -sum(loads[name].sent.values()))
    closures = [
        Variation(name=label(name), changes=(Change(kind="close", place=name),))
        for name in used[:MOST_HOSPITALS]
    ]
    base, found = differences.solved(opened, start, closures)
    found.sort(key=lambda one: one.harm, reverse=True)
    if found and len(found) == len(closures):
        lead, *rest = _sentences(found)
        if len(used) > MOST_HOSPITALS:
            rest.append(msg("The {count} busiest were tried.", count=MOST_HOSPITALS))
        answers.draw_answer(lead, joined(rest))
        closed = msg("{place} closed", place=found[0].variation.name)
        cases.draw_open_button(found[0].case, closed)
    differences.draw_differences(base, found, "closures")


def _sentences(found: Sequence[Difference]) -> list[str]:
    """The most harmful comes first in `found`."""
    worst = found[0]
    if worst.harm <= (0, 0):
        return [msg("Whichever hospital is lost, as many T1 and T2 patients are in care in time.")]
    lines: list[str] = [
        msg("We can least afford to lose {hospital}.", hospital=worst.variation.name)
    ]
    if worst.more_left:
        lines.append(msg("{count} more would be left behind.", count=worst.more_left))
    lines.append(worst.sentence)
    close = [one.variation.name for one in found[1:] if one.harm == worst.harm]
    if close:
        lines.append(msg("Too close to tell apart from it: {names}.", names=close[:MOST_NAMED]))
    return lines
