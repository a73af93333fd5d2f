"""The assumptions under which an incident is scored."""

from typing import Annotated, Literal

from pydantic import Field

from core.model.record import NUMBER, Amount, Minutes, Positive, Record, Share

TriageRule = Literal["start", "sieve", "mstart"]


class Curve(Record):
    """Survival after m minutes without care: start / (1 + (m / half_min) ** steepness)."""

    start: Share
    half_min: Positive
    steepness: Annotated[float, Field(ge=0.1, le=20), NUMBER]


class Settings(Record):
    load_min: Minutes = 2
    handover_min: Minutes = 5
    # True where the user gave these two, which cannot be told from the values if they are the
    # defaults. Only a debrief looks at it.
    crew_times_given: bool = False
    transfer_min: Minutes = 60
    horizon_min: Minutes = 360
    rescue_threshold: Share = 0.3
    # Minutes from injury to care: everyday standards, not rules for a disaster.
    t1_deadline_min: Minutes = 90
    t2_deadline_min: Minutes = 240
    carry_t3: bool = False
    # Of T1s who are only counted so far, the share that a call makes need level 1. No result
    # depends on it, as each patient has their own `needs_level1`.
    level1_share: Share = 0.5
    # By which vital signs suggest a tag. No result depends on it.
    triage_rule: TriageRule = "start"
    # An incident settles None on loading: true exactly if it lists no ambulance.
    unlimited_ambulances: bool | None = None

    # Draijer, section 5.4.
    weight_t1_level1: Positive = 9
    weight_t1: Positive = 8
    weight_other: Positive = 1

    # Training assumptions, not clinical figures.
    t1_curve: Curve = Curve(start=0.85, half_min=120, steepness=2.0)
    t2_curve: Curve = Curve(start=0.97, half_min=480, steepness=2.3)

    # The estimate for a leg that the incident does not give; see docs/rules.md.
    ambulance_start_min: Minutes = 4.8
    ambulance_min_per_km: Amount = 0.77
    helicopter_start_min: Minutes = 5
    helicopter_kmh: Annotated[float, Field(ge=1, le=2000), NUMBER] = 240
