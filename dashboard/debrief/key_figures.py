"""The six figures that evaluators of exercises look at, and all the others."""

from core.clinical.triage import triage_name
from core.model import Kpis
from core.text import msg
from dashboard.app.text import wording
from dashboard.app.text.wording import Measure


def _last_away(triage: str) -> Measure:
    def minute(kpis: Kpis) -> float | None:
        return kpis.by_class[triage].last_departure_min

    return Measure(msg("Last {triage} off the scene", triage=triage_name(triage)), minute, "clock")


def _last_arrival(kpis: Kpis) -> float | None:
    """Of the T1s and T2s, since a team may carry T3s whom the best plan leaves."""
    minutes = (kpis.by_class[triage].last_arrival_min for triage in ("T1", "T2"))
    return max((minute for minute in minutes if minute is not None), default=None)


# Those left behind stand among them, as leaving people makes each of the times look better.
MAIN = (
    wording.T1_IN_TIME,
    wording.T2_IN_TIME,
    wording.LEFT_BEHIND,
    _last_away("T1"),
    _last_away("T2"),
    Measure(msg("Last T1 or T2 at a hospital"), _last_arrival, "clock"),
)
OTHERS = tuple(one for one in (*wording.HEADLINES, *wording.DETAILS) if one not in MAIN)
