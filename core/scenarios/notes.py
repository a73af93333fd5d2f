"""What the notes of a made-up incident say is real, and what is invented."""

from collections.abc import Sequence

from core.model import Incident
from core.model.assumed import Code
from core.model.errors import quoted
from core.text import joined, msg

CAPACITIES = msg("Their capacities are invented, except those that you gave or confirmed.")
LEVELS = msg(
    "The register tells only which hospitals are level 1, so the others count as level 2 unless "
    "you give their level."
)
MODEL_MADE = msg("Injuries and vital signs are model-made, and no clinician has reviewed them.")
_MOST_NAMED = 12
_GUESSES: dict[Code, str] = {
    "capacity_invented": CAPACITIES,
    "care_invented": msg("Some levels and specialties are invented."),
    "post_invented": msg("Ambulance posts that are marked as assumed are invented."),
    "vehicle_invented": msg("Vehicles that are marked as assumed are our guess."),
}


def from_register(town: str, passed_over: Incident | None) -> list[str]:
    """`passed_over` is the user's region, if the town lies outside it."""
    real = msg("The hospitals are real, with specialties from public lists.")
    if passed_over is None:
        return [LEVELS, real]
    outside = msg(
        "{place} lies outside {region}, so that region is not used.",
        place=town,
        region=quoted(passed_over.name),
    )
    return [outside, LEVELS, real]


def from_region(region: Incident, left_out: Sequence[str]) -> list[str]:
    """`left_out` names what could not be used without a position."""
    source = msg("The vehicles and hospitals are those of {region}.", region=quoted(region.name))
    if not left_out:
        return [source]
    names: str = joined(left_out[:_MOST_NAMED], ", ")
    if len(left_out) > _MOST_NAMED:
        names = msg("{names} and {count} more", names=names, count=len(left_out) - _MOST_NAMED)
    return [msg("Left out for lack of a position: {names}.", names=names), source]


def on_guesses(incident: Incident) -> list[str]:
    """These follow the sentence on where the hospitals come from."""
    codes = incident.assumed_codes()
    told = [sentence for code, sentence in _GUESSES.items() if code in codes]
    told.append(msg("The casualties and events are invented."))
    if codes.isdisjoint(("drives_by_road", "drives_from_extract")):
        return [*told, msg("Drives are estimated from distance, also across water.")]
    if "no_road" in codes:
        return [*told, msg("Drives are estimated by road, or from distance where none is known.")]
    return [*told, msg("Drives are estimated by road.")]
