"""Actions on a coverage problem. A period goes by its position, as none can be added or moved."""

from collections.abc import Collection, Mapping, Sequence

from core.coverage.problem import Base, Coverage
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
    before = {base.id: base for base in problem.bases}
    for name in (*changes, *deleted):
        if name not in before:
            raise InputError(no_such("place", name))
    fresh = fresh_ids("bases", {place.id for place in (*problem.bases, *problem.demand)})
    changed = {name: _base(problem, dict(before[name]), changes[name]) for name in changes}
    new_bases = [_base(problem, {"id": next(fresh)}, values) for values in added]
    bases = [changed.get(name, base) for name, base in before.items() if name not in deleted]
    bases += new_bases
    for base in (*changed.values(), *new_bases):
        if base.id not in before or base.label != before[base.id].label:
            check_name_is_free(base.label, [other.label for other in bases])
    kept = {place.id for place in (*bases, *problem.demand)}
    travel = [leg for leg in problem.travel if leg.origin in kept and leg.destination in kept]
    pairs = [(before[name], base) for name, base in changed.items()]
    description = rows_edited(pairs, new_bases, [before[name] for name in deleted])
    return Done(problem.replace(bases=bases, travel=travel), description)


def change_periods(problem: Coverage, changes: Mapping[int, Values]) -> Done[Coverage]:
    """Give new values to the periods at these positions."""
    if not changes.keys() <= set(range(len(problem.periods))):
        raise InputError(msg("That period is no longer there."))
    periods = [
        period.replace(**with_checked_name(changes.get(position, {})))
        for position, period in enumerate(problem.periods)
    ]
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
