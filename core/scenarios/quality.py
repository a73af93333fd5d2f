"""Whether an incident makes a good exercise, from the referee's scores of two plans for it."""

from collections import Counter
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from core.clinical.needs import named
from core.clinical.suitability import demands_of, lacking
from core.model import Incident, Outcome
from core.referee import Scene, scene_of
from core.referee.second_look import truly_tagged
from core.text import joined, msg, plural_msg

# The methods that stand for a careless team and for a good one.
CARELESS, GOOD = "nearest", "best"
# These thresholds are our own judgement.
LONG_WAIT_MIN = 15
FEW_HOSPITALS = 2
LEAST_SURVIVORS_AT_STAKE = 0.25
LEAST_SHARE_IN_TIME = 0.8
_URGENT = ("T1", "T2")

NOBODY_URGENT = msg("Nobody is a T1 or T2, so there is little to decide.")
WORTH_PLAYING = msg("A good exercise: the team's choices matter, and a good team can succeed.")
TOO_EASY = msg(
    "An easy exercise: the choice of hospital hardly matters. More casualties, or less room in "
    "the nearest hospitals, make it harder."
)
TOO_HARD = msg(
    "A hard exercise: even the best plan that was found leaves many patients late. Fewer "
    "casualties, or more vehicles and room, make it easier."
)
ASSUMED = msg(
    "Both plans know every right tag, and call all vehicles at once. Survivors are the model's "
    "estimate."
)


class Quality(NamedTuple):
    """`verdict` is one sentence, and each of the `reasons` a short paragraph."""

    verdict: str
    reasons: tuple[str, ...] = ()


def as_on_the_cards(incident: Incident) -> Incident:
    """With each patient's right class as their tag. Make both plans for this one."""
    has_wrong_tags = any(one.true_triage not in (None, one.triage) for one in incident.patients)
    return truly_tagged(incident) if has_wrong_tags else incident


def judge_exercise(incident: Incident, careless: Outcome, good: Outcome) -> Quality:
    """What is scarce, what the `careless` plan loses, and how far the `good` one gets."""
    scene = scene_of(incident)
    due = sum(good.kpis.by_class[triage].due for triage in _URGENT)
    if not due:
        return Quality(NOBODY_URGENT)
    at_stake = good.kpis.expected_survivors - careless.kpis.expected_survivors
    verdict = WORTH_PLAYING
    if _in_time(good) < LEAST_SHARE_IN_TIME * due:
        verdict = TOO_HARD
    elif _in_time(good) <= _in_time(careless) and at_stake < LEAST_SURVIVORS_AT_STAKE:
        verdict = TOO_EASY
    scarce = [*_transport(scene, good), *_room(scene, careless), *_special_care(scene)]
    if not scarce:
        scarce = [msg("Neither vehicles nor room in the hospitals are plainly scarce.")]
    loses = msg(
        "A careless team, which always picks the nearest suitable hospital, gets {in_time:,} of "
        "{due:,} T1 and T2 patients into care in time.",
        in_time=_in_time(careless),
        due=due,
    )
    if round(at_stake, 1) > 0:
        loses = joined(
            (loses, msg("It loses {lost:.1f} expected survivors to the best plan.", lost=at_stake))
        )
    succeeds = msg(
        "The best plan that was found gets {in_time:,} of {due:,} into care in time.",
        in_time=_in_time(good),
        due=due,
    )
    return Quality(verdict, (joined(scarce), loses, succeeds))


def _in_time(outcome: Outcome) -> int:
    return sum(outcome.kpis.by_class[triage].in_time for triage in _URGENT)


def _transport(scene: Scene, good: Outcome) -> Iterator[str]:
    waits = [
        trip.depart_min - scene.load_min(trip.vehicle) - scene.patients[trip.patient].ready_min
        for trip in good.trips
        if trip.triage in _URGENT
    ]
    if waits and fmean(waits) >= LONG_WAIT_MIN and not scene.settings.unlimited_ambulances:
        yield msg(
            "Transport is scarce: even in the best plan, T1 and T2 patients wait {minutes:.0f} "
            "minutes on average at the scene.",
            minutes=fmean(waits),
        )
    carriers = [vehicle for vehicle in scene.carriers if vehicle]
    if on_call := sum(vehicle.on_call for vehicle in carriers):
        yield plural_msg(
            "{count:,} of {total:,} vehicles comes only when it is called.",
            "{count:,} of {total:,} vehicles come only when they are called.",
            on_call,
            total=len(carriers),
        )


def _room(scene: Scene, careless: Outcome) -> Iterator[str]:
    waits = {name: load.longest_wait_min for name, load in careless.loads.items()}
    fullest = max(waits, key=waits.__getitem__, default=None)
    if fullest and waits[fullest] >= LONG_WAIT_MIN:
        yield msg(
            "Room is scarce at {hospital}: a careless team's patients wait there for up to "
            "{minutes:.0f} minutes.",
            hospital=scene.label(fullest),
            minutes=waits[fullest],
        )


def _special_care(scene: Scene) -> Iterator[str]:
    """Of the needs that few hospitals meet, the one that most patients have."""
    needed = Counter(need for patient in scene.due for need in sorted(demands_of(patient)))
    for need, count in needed.most_common():
        able = [h.label for h in scene.hospitals.values() if not lacking(h, frozenset([need]))]
        if 0 < len(able) <= FEW_HOSPITALS and len(able) < len(scene.hospitals):
            yield plural_msg(
                "{count:,} patient needs {care}, which is only at {hospitals}.",
                "{count:,} patients need {care}, which is only at {hospitals}.",
                count,
                care=named([need]),
                hospitals=able,
            )
            return
