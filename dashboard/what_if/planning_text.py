"""The answers to a planner's questions on size and place, for the page and the command line."""

import math
from collections.abc import Sequence

from core import Incident
from core.debriefing.assumptions import assumptions_of
from core.model import EPSILON
from core.model.outcome import ClassKpis
from core.places.register import entry_at
from core.places.roads import uses_roads
from core.scenarios.notes import LEVELS
from core.text import joined, msg, plural_msg
from core.what_if.in_time import Case, Shortage, share_in_time
from core.what_if.relocation import given_times
from core.what_if.sizing import Sizing
from core.what_if.sweep import Move, Spot, Sweep
from dashboard.app.text import wording
from dashboard.app.text.assumptions import worded
from dashboard.app.text.language import number
from dashboard.what_if import case_text
from dashboard.what_if.case_text import deadlines_text, part_of

BEST_FOUND = msg("Best plan found")
SHARE_IN_TIME = msg("T1 and T2 in time")
SIZE_NAMES = {"ambulances": msg("Ambulances"), "casualties": msg("T1 and T2 patients")}
FORESIGHT = msg(
    "No dispatcher knows every casualty beforehand, so keep a margin. A longer search may find a "
    "slightly better plan."
)
_CAUSES = {
    "ambulances": msg("ambulances"),
    "sooner": msg("ambulances that are at the scene sooner"),
    "level1_room": msg("level 1 room"),
    "specialty_room": msg("room for {needs}"),
    "t1_room": msg("hospital room for T1s"),
    "room": msg("hospital room"),
    "reach": msg("a hospital that can be reached in time"),
}
# The assumptions that change an answer.
_WEIGHTY = (
    "capacity_unknown", "ready_times_unknown", "vehicle_times_unknown", "drives_unknown",
    "level_unknown",
)  # fmt: skip
MOST_CAUSES = 3


def percent(share: float) -> str:
    """Rounded down, so that a share just short of a target never reads as the target."""
    return number(math.floor(100 * share + EPSILON) / 100, ".0%")


def sizing_answer(sizing: Sizing, called: int = 0) -> tuple[str, str]:
    """The answer itself, and what goes with it. A call has `called` so many ambulances."""
    if sizing.stopped:
        return msg("Stopped before there was an answer."), ""
    if sizing.find == "ambulances":
        lead, rest = _ambulances(sizing, called)
    else:
        lead, rest = _casualties(sizing)
    if sizing.case is None:
        return lead, joined(rest)
    classes = joined((case_text.classes_text(sizing.case), case_text.late_t1s_text(sizing.case)))
    assumes = case_text.assumes_text(sizing.case.incident)
    if sizing.for_each_class is None:
        # The case is that of the classes counted together, which the first sentence introduces.
        return lead, joined((rest[0], classes, *rest[1:], assumes))
    return lead, joined((classes, *rest, assumes))


def sizing_name(sizing: Sizing) -> str:
    """A few words for the case at the answer."""
    count = sizing.shown or 0
    if sizing.find == "ambulances":
        return plural_msg("{count:,} ambulance", "{count:,} ambulances", count)
    return plural_msg("{count:,} T1 or T2 patient", "{count:,} T1 and T2 patients", count)


def _ambulances(sizing: Sizing, called: int) -> tuple[str, list[str]]:
    target = 100 * sizing.target
    rest: list[str] = []
    if sizing.answer is None:
        lead: str = msg(
            "No number of ambulances gets {target:g}% of T1 and T2 patients into care in time.",
            target=target,
        )
        most = max(point.share for point in sizing.curve)
        rest.append(msg("The most is {share}.", share=percent(most)))
        # More of the same were tried, so only earlier ones would help.
        short = [
            one._replace(cause="sooner") if one.cause == "ambulances" else one
            for one in sizing.shortages
        ]
        rest.append(shortages_text(short))
    else:
        lead = _fewest_ambulances(sizing, called)
        if sizing.for_each_class != sizing.answer:
            rest.append(_counted_together(sizing))
        if sizing.case:
            rest.append(case_text.fleet_text(sizing.case.incident))
        rest += _at_the_answer(sizing)
    if sizing.today is not None:
        share = percent(sizing.at(sizing.today).share)
        rest.append(
            msg(
                "The best plan for today's fleet of {count:,} reaches {share}.",
                count=sizing.today,
                share=share,
            )
        )
    return lead, rest


def _fewest_ambulances(sizing: Sizing, called: int) -> str:
    target = 100 * sizing.target
    if sizing.for_each_class is None:
        return msg(
            "No number of ambulances gets {target:g}% of the T1s and of the T2s into care in time.",
            target=target,
        )
    minimum = plural_msg(
        "{count:,} ambulance is the bare minimum to meet the deadline for {target:g}% of the T1s "
        "and of the T2s.",
        "{count:,} ambulances are the bare minimum to meet the deadline for {target:g}% of the T1s "
        "and of the T2s.",
        sizing.for_each_class,
        target=target,
    )
    if not called or (sizing.today or 0) <= sizing.for_each_class:
        return minimum
    why = msg(
        "The call asks for {count:,} because it gets patients away early, T1s first, and not "
        "just by the deadline.",
        count=called,
    )
    return joined((minimum, why))


def _casualties(sizing: Sizing) -> tuple[str, list[str]]:
    target = 100 * sizing.target
    today = msg(
        "This incident has {count:,}, with {share} in time.",
        count=sizing.today,
        share=percent(sizing.at(sizing.today).share),
    )
    if sizing.answer is None:
        lead = msg(
            "No incident of this kind has {target:g}% of T1 and T2 patients in care in time, "
            "however small.",
            target=target,
        )
        return lead, [today, shortages_text(sizing.shortages)]
    if sizing.at_least and sizing.for_each_class == sizing.answer:
        lead = msg(
            "Even with {count:,} T1 and T2 patients, the most that were tried, {target:g}% are in "
            "care in time.",
            count=sizing.answer,
            target=target,
        )
        return lead, [msg("Check that the hospitals' limits and the ambulances are filled in.")]
    if sizing.for_each_class is None:
        lead = msg(
            "No size that was tried has {target:g}% of the T1s and of the T2s in care in time.",
            target=target,
        )
    else:
        lead = plural_msg(
            "{count:,} T1 or T2 patient is the very most with the deadline met for {target:g}% of "
            "the T1s and of the T2s.",
            "{count:,} T1 and T2 patients are the very most with the deadline met for {target:g}% "
            "of the T1s and of the T2s.",
            sizing.for_each_class,
            target=target,
        )
    rest: list[str] = []
    if sizing.for_each_class != sizing.answer:
        rest.append(_counted_together(sizing))
    if sizing.shortages:
        rest.append(msg("What runs out first: {causes}.", causes=_causes(sizing.shortages)))
    return lead, [*rest, *_at_the_answer(sizing), today]


def _counted_together(sizing: Sizing) -> str:
    return msg(
        "With T1s and T2s counted together it is {count:,}, but then one class falls short.",
        count=sizing.answer,
    )


def _at_the_answer(sizing: Sizing) -> list[str]:
    """What the share hides: a dispatcher does less well."""
    by_rule = sizing.at(sizing.shown).by_rule
    if by_rule >= sizing.target - EPSILON:
        return []
    return [msg("Sending each where care comes soonest reaches {share}.", share=percent(by_rule))]


def shortages_text(shortages: Sequence[Shortage]) -> str:
    """Names the first `MOST_CAUSES`, and is empty if nothing is short."""
    return msg("What is short: {causes}.", causes=_causes(shortages)) if shortages else ""


def _causes(shortages: Sequence[Shortage]) -> str:
    causes = [
        msg(
            "{cause} ({late:,} late)",
            cause=_CAUSES[one.cause].fill(needs=one.needs),
            late=one.patients,
        )
        for one in shortages[:MOST_CAUSES]
    ]
    return joined(causes, ", ")


def sizing_table(sizing: Sizing) -> list[list[str]]:
    """A header, then a row for each size that was tried."""
    rows = [[SIZE_NAMES[sizing.find], SHARE_IN_TIME, *FIGURES[1:3], msg("Soonest care")]]
    for point in sizing.curve:
        t1s = part_of(point.t1_in_time, point.t1_due)
        t2s = part_of(point.t2_in_time, point.t2_due)
        rows.append([number(point.size), percent(point.share), t1s, t2s, percent(point.by_rule)])
    return rows


def sizing_notes(incident: Incident, sizing: Sizing) -> str:
    """How the size was varied, and the deadlines unless the answer itself names them."""
    if sizing.find == "casualties":
        how: str = msg("The mix of classes, needs and ready times stays the same.")
    else:
        how = case_text.posts_text(incident)
    return joined(("" if sizing.case else deadlines_text(incident), how, FORESIGHT))


def assumed_text(incident: Incident) -> str:
    """What was filled in for the user, as far as an answer rests on it."""
    weighty = [one for one in assumptions_of(incident, ()) if one.code in _WEIGHTY]
    if not weighty:
        return ""
    texts = {one.assumption.code: one.text for one in worded(incident, weighty)}
    unknown = [one for one in incident.hospitals if "level_unknown" in one.assumed]
    if unknown and all(one.position and entry_at(one.position) for one in unknown):
        texts["level_unknown"] = LEVELS
    return joined((msg("Assumed:"), *texts.values()))


def move_answer(move: Move, place: str) -> tuple[str, str]:
    """The answer for the scene moved to `place`, and what is short there."""
    lead = msg(
        "At {place}, {there} of T1 and T2 patients are in care in time, against {here} here.",
        place=place,
        there=percent(share_in_time(move.there.result.outcome.kpis)),
        here=percent(share_in_time(move.here.outcome.kpis)),
    )
    rest = (
        case_text.late_t1s_text(move.there),
        shortages_text(move.shortages),
        case_text.assumes_text(move.there.incident),
    )
    return joined((lead, case_text.classes_text(move.there))), joined(rest)


def move_table(incident: Incident, move: Move, place: str) -> list[list[str]]:
    """A row for each of `FIGURES`, with a column for here and one for `place`."""
    results = [(msg("Here"), move.here), (place, move.there.result)]
    if move.estimated:
        results.insert(1, (msg("Here, times estimated"), move.estimated))
    columns = [figures(Case(incident, result)) for _, result in results]
    rows = [[label, *cells] for label, *cells in zip(FIGURES, *columns, strict=True)]
    return [["", *(title for title, _ in results)], *rows]


FIGURES = (
    SHARE_IN_TIME,
    wording.T1_IN_TIME.label,
    msg("T2 in time"),
    msg("Last T1 leaves"),
    msg("Last T2 leaves"),
    wording.LEFT_BEHIND.label,
)


def figures(case: Case) -> list[str]:
    """The `FIGURES`, which compare across incidents. Leaving someone behind improves no time."""
    kpis = case.result.outcome.kpis
    classes = [kpis.by_class["T1"], kpis.by_class["T2"]]
    return [
        percent(share_in_time(kpis)),
        *(part_of(one.in_time, one.due) for one in classes),
        *(_last_departure(case.incident, one) for one in classes),
        part_of(kpis.unplaced, kpis.placed + kpis.unplaced),
    ]


def _last_departure(incident: Incident, kpis: ClassKpis) -> str:
    if kpis.placed < kpis.due:
        return msg("never")
    if kpis.last_departure_min is None:
        return "–"
    return incident.clock(kpis.last_departure_min)


def move_notes(incident: Incident) -> str:
    """What does not move with the scene."""
    notes = [
        msg(
            "Only this incident's hospitals and vehicles are used, so a place near other "
            "hospitals looks weaker than it is. Vehicles keep their base and their ready time."
        )
    ]
    if uses_roads(incident):
        by_road = msg(
            "At each place, drives are estimated over the main roads, or from the straight line "
            "where those are missing. From an island with no road, a boat is assumed."
        )
        notes.insert(0, by_road)
    elif given_times(incident):
        given = msg(
            "Given travel times do not move with the scene: elsewhere they are estimated from "
            "distance."
        )
        notes.insert(0, given)
    return joined(notes)


def sweep_answer(found: Sweep) -> tuple[str, str]:
    """The answer, which names the weakest place, and what goes with it."""
    weakest, strongest = found.spots[0], found.spots[-1]
    if weakest.share_in_time == strongest.share_in_time:
        lead = msg(
            "At every place tried within {km:g} km, {share} of T1 and T2 patients are in care in "
            "time.",
            km=found.radius_km,
            share=percent(weakest.share_in_time),
        )
        rest = []
    else:
        lead = msg(
            "The weakest place is {place}, with {share} of T1 and T2 patients in care in time.",
            place=weakest.name,
            share=percent(weakest.share_in_time),
        )
        here = percent(found.here.share_in_time)
        if found.is_estimated:
            here = msg("{share} with its drives estimated alike", share=here)
        rest = [
            msg(
                "The strongest of {count:,} has {share}, and the present site {here}.",
                count=len(found.spots),
                share=percent(strongest.share_in_time),
                here=here,
            )
        ]
    if len(found.spots) < found.planned:
        done = part_of(len(found.spots), found.planned)
        rest.append(msg("Stopped after {part} places.", part=done))
    return lead, joined(rest)


def spots_table(spots: Sequence[Spot]) -> list[list[str]]:
    """A header, then a row for each spot in the order given."""
    rows = [[msg("Weakest places"), SHARE_IN_TIME, wording.T1_IN_TIME.label]]
    for spot in spots:
        rows.append([spot.name, percent(spot.share_in_time), part_of(spot.t1_in_time, spot.t1_due)])
    return rows
