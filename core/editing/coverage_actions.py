"""Actions on a coverage problem. A period goes by its position, as none can be added or moved."""

from collections.abc import Callable, Collection, Mapping, Sequence

from core.coverage.problem import Base, Coverage, Demand, Located
from core.editing.descriptions import rows_edited
from core.editing.row_actions import Values, check_name_is_free, with_checked_name
from core.editing.work import Done
from core.model import InputError
from core.model.edits import fresh_ids
from core.model.errors import no_such
from core.text import joined, msg

SETTING_NAMES = {
    "name": msg("Name"),
    "limit_min": msg("Time limit (min)"),
    "service_min": msg("Minutes a call takes"),
    "move_cost": msg("Cost of a move"),
    "busy": msg("Busy share (0 to 1)"),
}


def change_setting(problem: Coverage, field: str, value: object) -> Done[Coverage]:
    """None brings back the default."""
    changed = problem.replace(**with_checked_name({field: value}))
    return Done(changed, msg("“{setting}” changed", setting=SETTING_NAMES[field]))


def edit_bases(
    problem: Coverage,
    changes: Mapping[str, Values],
    added: Sequence[Values] = (),
    deleted: Collection[str] = (),
) -> Done[Coverage]:
    """Under "today", the values hold ambulances by period. The other periods keep theirs."""
    return _edit_places(problem, "bases", _base, changes, added, deleted)


def edit_demand(
    problem: Coverage,
    changes: Mapping[str, Values],
    added: Sequence[Values] = (),
    deleted: Collection[str] = (),
) -> Done[Coverage]:
    """Under "calls", the values hold calls by period. The other periods keep theirs."""
    return _edit_places(problem, "demand", _demand, changes, added, deleted)


def _edit_places(
    problem: Coverage,
    part: str,
    make: Callable[[Coverage, Values, Values], Located],
    changes: Mapping[str, Values],
    added: Sequence[Values],
    deleted: Collection[str],
) -> Done[Coverage]:
    before: dict[str, Located] = {place.id: place for place in getattr(problem, part)}
    for name in (*changes, *deleted):
        if name not in before:
            raise InputError(no_such("place", name))
    fresh = fresh_ids("bases", {place.id for place in (*problem.bases, *problem.demand)})
    changed = {name: make(problem, dict(before[name]), changes[name]) for name in changes}
    new_places = [make(problem, {"id": next(fresh)}, values) for values in added]
    places = [changed.get(name, place) for name, place in before.items() if name not in deleted]
    places += new_places
    for place in (*changed.values(), *new_places):
        if place.id not in before or place.label != before[place.id].label:
            check_name_is_free(place.label, [other.label for other in places])
    others = problem.demand if part == "bases" else problem.bases
    kept = {place.id for place in (*places, *others)}
    travel = [leg for leg in problem.travel if leg.origin in kept and leg.destination in kept]
    pairs = [(before[name], place) for name, place in changed.items()]
    description = rows_edited(pairs, new_places, [before[name] for name in deleted])
    return Done(problem.replace(**{part: places}, travel=travel), description)


def change_periods(problem: Coverage, changes: Mapping[int, Values]) -> Done[Coverage]:
    """Give new values to the periods at these positions."""
    if not changes.keys() <= set(range(len(problem.periods))):
        raise InputError(msg("That period is no longer there."))
    periods = list(problem.periods)
    if any(values.keys() & {"name", "minutes"} for values in changes.values()):
        # The usual hours go by these two fields, and must outlast a change to them.
        hours = zip(periods, problem.start_hours(), strict=True)
        periods = [period.replace(start_hour=hour) for period, hour in hours]
    for position, values in changes.items():
        periods[position] = periods[position].replace(**with_checked_name(values))
    for position in changes:
        if periods[position].name != problem.periods[position].name:
            check_name_is_free(periods[position].name, [period.name for period in periods])
    names = joined((problem.periods[position].label for position in changes), ", ")
    return Done(problem.replace(periods=periods), msg("period {name} changed", name=names))


def _base(problem: Coverage, before: Values, values: Values) -> Base:
    merged = {**before, **with_checked_name(values)}
    if "today" in values:
        counts = enumerate(before.get("today") or [0] * len(problem.periods))
        today = [values["today"].get(period, count) or 0 for period, count in counts]
        merged["today"] = today if any(today) else ()
    return Base.from_dict(merged)


def _demand(problem: Coverage, before: Values, values: Values) -> Demand:
    counts = enumerate(before.get("calls") or [0] * len(problem.periods))
    calls = [values.get("calls", {}).get(period, count) or 0 for period, count in counts]
    place = Demand.from_dict({**before, **with_checked_name(values), "calls": calls})
    has_moved = place.position != (before.get("lat"), before.get("lon"))
    if has_moved and any(base.id == place.id for base in problem.bases):
        raise InputError(msg("this place is also a base, so add a new row for the other position"))
    return place
