"""The helipad rule: at most so many landings in any 60 minutes."""

import math
from collections.abc import Iterator, Sequence

from core.model import EPSILON, HOUR, Hospital, Kind


def takes(hospital: Hospital, kind: Kind) -> bool:
    """Whether this kind of vehicle can ever come here. A limit of 0 means no helipad."""
    return kind != "helicopter" or hospital.helicopters_per_hour != 0


def landings_too_many(hospital: Hospital, landings: Sequence[float]) -> Iterator[float]:
    """Those of the sorted landings that pass the limit. Exactly 60 minutes apart is allowed."""
    allowed = hospital.helicopters_per_hour
    if allowed is not None:
        pairs = zip(landings, landings[allowed:], strict=False)
        yield from (last for first, last in pairs if last - first < HOUR - EPSILON)


def next_landing(hospital: Hospital, landings: Sequence[float], minute: float) -> float:
    """The first moment from `minute` on at which one more may land, beside these sorted ones."""
    for moment in (minute, *(other + HOUR for other in landings if other + HOUR > minute)):
        near = sorted([moment, *(other for other in landings if abs(other - moment) < HOUR)])
        if next(landings_too_many(hospital, near), None) is None:
            return moment
    return math.inf
