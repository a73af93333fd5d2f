"""What a changed copy of a plan gains or loses, in words and rows."""

from core import Incident, Outcome
from core.copies.scoring import effect
from core.model import ScoredTrip
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import joined, msg, plural_msg
from dashboard.app.text.language import _
from dashboard.app.text.style import triage_label

# Less than this does not show in the figures.
LEAST_SURVIVORS, LEAST_MINUTES = 0.005, 0.5


def effect_sentence(source: str, before: Outcome, after: Outcome) -> str:
    """What the copy (`after`) gains or loses against the plan whose title is `source`."""
    found = effect(before, after)
    lost = ""
    if found.without_care > 0:
        lost = plural_msg(
            "{count:,} more patient gets no care.",
            "{count:,} more patients get no care.",
            found.without_care,
        )
    elif found.without_care < 0:
        lost = plural_msg(
            "{count:,} more patient gets care.",
            "{count:,} more patients get care.",
            -found.without_care,
        )
    sentence = msg("Against {source}: {in_time}, {survivors}, and {minutes}.").fill(
        source=source,
        in_time=_in_time(found.in_time),
        survivors=_survivors(found.survivors),
        minutes=_minutes(found.minutes),
    )
    return joined((lost, sentence))


def _in_time(more: int) -> str:
    if more > 0:
        return plural_msg("{count:,} more patient in time", "{count:,} more patients in time", more)
    if more < 0:
        return plural_msg(
            "{count:,} patient fewer in time", "{count:,} patients fewer in time", -more
        )
    return msg("as many patients in time")


def _survivors(more: float) -> str:
    if abs(more) < LEAST_SURVIVORS:
        return msg("as many expected survivors")
    if more > 0:
        return msg("{number:.2f} more expected survivors", number=more)
    return msg("{number:.2f} fewer expected survivors", number=-more)


def _minutes(more: float) -> str:
    if abs(more) < LEAST_MINUTES:
        return msg("care no sooner or later")
    if more > 0:
        return msg("care {minutes:,.0f} min later in all", minutes=max(1, more))
    return msg("care {minutes:,.0f} min sooner in all", minutes=max(1, -more))


def changed_rows(incident: Incident, original: Outcome, copy: ScoredPlan) -> list[dict[str, str]]:
    """One for each patient for whom something is different: first those who were moved."""
    scene, clock = scene_of(incident), incident.clock
    before = {trip.patient: trip for trip in original.trips}
    after = {trip.patient: trip for trip in copy.outcome.trips}

    def cells(trip: ScoredTrip | None) -> tuple[str, ...]:
        if trip is None:
            return _("stays"), "–", "–", "–"
        care = _("NO BED") if trip.care_min is None else clock(trip.care_min)
        return scene.label(trip.hospital), trip.vehicle or "", clock(trip.depart_min), care

    moved, others = list[dict[str, str]](), list[dict[str, str]]()
    for name, patient in scene.patients.items():
        old, new = cells(before.get(name)), cells(after.get(name))
        if old == new:
            continue
        hospital, vehicle, leaves, care = (
            now if was == now else f"{was} → {now}" for was, now in zip(old, new, strict=True)
        )
        if name in after and copy.is_estimate(after[name], "depart_min"):
            leaves = f"{leaves.removesuffix(new[2])}≈ {new[2]}"
        rows = others if old[:2] == new[:2] else moved
        rows.append(
            {
                _("Patient"): name,
                _("Triage"): triage_label(patient.triage),
                _("Hospital"): hospital,
                _("Vehicle"): vehicle,
                _("Leaves"): leaves,
                _("Care"): care,
            }
        )
    return moved + others
