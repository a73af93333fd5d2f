"""Other ways in which an incident could turn out. Spreads are standard deviations, as shares."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from core.model import Incident, Leg
from core.model.parts import LIMITS
from core.referee import scene_of

SPREAD = 0.2


def _factors(rng: np.random.Generator, spread: float, count: int) -> list[float]:
    """Log-normal, with a mean of 1."""
    sigma = np.sqrt(np.log1p(spread**2))
    factors: list[float] = np.exp(sigma * rng.standard_normal(count) - sigma**2 / 2).tolist()
    return factors


def with_luck(
    incident: Incident, rng: np.random.Generator, travel_spread: float, capacity_spread: float
) -> Incident:
    """Half of the variance in road times is the day's, and half each hospital's own.

    A hospital's four limits move together. Flights keep their times.
    """
    travel, count = scene_of(incident).travel, len(incident.hospitals)
    day, *roads = _factors(rng, travel_spread / np.sqrt(2), 1 + count)
    road = {h.id: factor for h, factor in zip(incident.hospitals, roads, strict=True)}
    room = dict(zip(road, _factors(rng, capacity_spread, count), strict=True))
    # Added before rounding down, so that a small limit keeps its mean.
    rounding = dict(zip(road, rng.random(count).tolist(), strict=True))

    def scaled(name: str, values: Mapping[str, Any]) -> dict[str, int]:
        given = (limit for limit in LIMITS if values.get(limit) is not None)
        return {limit: int(values[limit] * room[name] + rounding[name]) for limit in given}

    given = {(leg.origin, leg.destination): leg for leg in incident.travel}
    pairs = dict.fromkeys([*given, *((s.id, h) for s in incident.stations for h in road)])
    legs = tuple(
        Leg.model_construct(
            origin=a,
            destination=b,
            ambulance_min=travel.minutes(a, b) * day * road.get(a, 1) * road.get(b, 1),
            helicopter_min=given[a, b].helicopter_min if (a, b) in given else None,
        )
        for a, b in pairs
    )
    settings = incident.settings
    estimate = {
        name: getattr(settings, name) * day
        for name in ("ambulance_start_min", "ambulance_min_per_km")
    }
    return incident.model_copy(
        update={
            "settings": settings.model_copy(update=estimate),
            "hospitals": tuple(
                h.model_copy(update=scaled(h.id, vars(h))) for h in incident.hospitals
            ),
            "events": tuple(
                e.model_copy(update={"set": e.set | scaled(e.hospital, e.set)}) if e.hospital else e
                for e in incident.events
            ),
            "travel": legs,
        }
    )


def future(incident: Incident, rng: np.random.Generator) -> Incident:
    """With other road times, and other casualties, drawn from those who are due.

    Their number varies, and with the draw their mix. So does the time until each is ready.
    """
    due = scene_of(incident).due
    count = max(1, round(len(due) * _factors(rng, SPREAD, 1)[0])) if due else 0
    picks = rng.integers(max(1, len(due)), size=count).tolist()
    patients = []
    for number, (pick, factor) in enumerate(zip(picks, _factors(rng, SPREAD, count), strict=True)):
        like = due[pick]
        from_min = min(like.ready_min, max(0.0, like.injured_min))
        ready_min = from_min + (like.ready_min - from_min) * factor
        own = {"id": str(number), "ready_min": ready_min, "reported_min": None}
        patients.append(like.model_copy(update=own))
    lucky = with_luck(incident, rng, SPREAD, 0.0)
    events = tuple(event for event in lucky.events if not event.patient)
    return lucky.model_copy(update={"patients": tuple(patients), "events": events})
