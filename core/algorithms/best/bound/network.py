"""A relaxed incident on a grid of time steps, in which vehicles are free of each other.

Every plan without a breach maps onto it with each time rounded down, so no plan is worth more
than the network's best. The rules that tie vehicles together become `Limits`: at most so many
loadings, starts of care or landings on a `line` within a span of steps. Minimum and exclusion
are left out. The last step stands for all later time, and needs no vehicle and no hourly room.

A shared ride is one trip that loads for longer, and counts its best patient once for each rider.
No real ride earns more, as none of its riders earns more than the best. Where it brings more than
the hospital takes in an hour, the riders count in waves, each an hour after the last.
"""

import math
from collections import Counter, defaultdict
from typing import Literal, NamedTuple

import numpy as np

from core.algorithms.best.objective import Stake, worth
from core.algorithms.best.search.arrays import ANYONE, NO_LIMIT, Layout, Rows, may_take, people_of
from core.algorithms.legs import Flags, Floats, Ints
from core.algorithms.request import Request
from core.model import EPSILON, HOUR, Settings

# Each divides an hour.
STEPS_MIN = (0.125, 0.25, 0.5, 1, 2, 3, 5, 10, 15, 30, 60)
# A hospital's three lines follow those of the groups.
STARTS, T1_STARTS, LANDINGS = range(3)
SLACK = 1e-8
# The bits of `carries` for those who may share a ride.
NO_T1 = ANYONE - 1
# Larger rides are priced in ranges of sizes, each this factor wider than the last.
RIDE_GROWTH = 1.4
# The last wave of a ride holds all who are left.
MOST_WAVES = 6
Rounding = Literal["down", "nearest", "up"]


class Limits(NamedTuple):
    """One entry a limit: its line, its first step, the step after its last, and the most."""

    line: Ints
    first: Ints
    end: Ints
    most: Floats


class Make(NamedTuple):
    """Trips that take equally long and may hold the same patients. `load_min` is for them all."""

    flies: int
    load_min: float
    handover_min: float
    carries: int
    riders: int


class Type(NamedTuple):
    """The makes of its trips, from one patient upwards."""

    makes: tuple[int, ...]
    vehicle: Rows


class Network(NamedTuple):
    """A group is patients who differ only in when they are ready; a type is like vehicles.

    `solo` lists trips that need no listed vehicle, as group, first step and number. `fixed`
    lists trips under way, as group, hospital and step of arrival. `starts` lists vehicles as
    type and number, with the step at which they can be at each station in `start_steps`.
    `flies`, `riders`, `carries` (for each group) and the times go by make; 0 is a fresh ambulance.
    `drives` says which makes of trip each type has, and `make` is its trip with one patient.
    `waves` gives, by make and hospital, the riders whose care can start in each `hour` of steps.

    A group loads from `ready` on, and care for it is worth nothing from `lost` on.
    From a station with `detours` a vehicle may also drive empty. The rest only saves work: a
    group's `soonest` arrival at each hospital, a make's `shortest` trip, each line's first
    limit in `line_from`, and the groups `by_station`, with each station's first in `station_from`.
    """

    worth: Floats
    station: Ints
    is_t1: Flags
    ready: Ints
    suits: Flags
    is_open: Flags
    takes: Flags
    make: Ints
    drives: Flags
    flies: Ints
    riders: Ints
    waves: Ints
    hour: int
    carries: Flags
    may_go: Flags
    works: Flags
    to_arrive: Ints
    to_free: Ints
    to_fetch: Ints
    solo: Ints
    fixed: Ints
    starts: Ints
    start_steps: Ints
    limits: Limits
    detours: Flags
    lost: Ints
    soonest: Ints
    shortest: Ints
    line_from: Ints
    by_station: Ints
    station_from: Ints


class Relaxed(NamedTuple):
    """`members` holds each group's patients by ready time; `vehicles`, those of each start."""

    network: Network
    members: list[list[int]]
    vehicles: list[list[int]]
    step_min: float
    rounding: Rounding

    def steps(self, minutes: Floats) -> Ints:
        return _in_steps(minutes / self.step_min, self.rounding, self.network.worth.shape[1] - 1)


def _in_steps(steps: Floats, rounding: Rounding, last: int) -> Ints:
    shift = {"down": SLACK, "nearest": 0.5, "up": 1 - SLACK}[rounding]
    return np.clip(np.floor(steps + shift), 0, last).astype(np.int64)


def _groups(x: Layout) -> list[list[int]]:
    groups: dict[tuple[object, ...], list[int]] = defaultdict(list)
    keys = x.people[[*Stake._fields, "station", "rank", "need"]].tolist()
    for p in np.argsort(x.people["ready"], kind="stable").tolist():
        groups[(p,) if p < x.rules[0]["fixed"] else keys[p]].append(p)
    return list(groups.values())


def is_whole(x: Layout) -> bool:
    """Whether every time is in whole minutes, so that a step of a minute loses nothing."""
    rules, stations = x.rules[0], np.unique(x.people["station"])
    places = np.union1d(x.fleet["place"], rules["first_hospital"] + np.arange(len(x.wards)))
    times = (
        x.carry[:, stations], x.fetch[:, stations][:, :, places], x.people["ready"],
        x.fleet["free_min"], x.fleet["load_min"], x.fleet["handover_min"], x.wards["opens"],
    )  # fmt: skip
    return all(np.all(some % 1 == 0) for some in times)


def work_of(x: Layout, end_min: float) -> float:
    """About the operations in one pass over the network, in steps of a minute."""
    ranks = x.people["rank"][[group[0] for group in _groups(x)]]
    makes = {make for vehicle in x.fleet for make in _makes(x, vehicle)}
    work = 12 * len(x.wards)
    for make in makes:
        loads = int(may_take(make.carries, ranks).sum())
        if make.riders == 1:
            work += loads * len(x.wards)
        else:
            work += (loads + 1) * int(np.count_nonzero(_waves(x, make.riders)))
    return end_min * work


def step_for(x: Layout, end_min: float, most_work: float) -> float | None:
    """The finest step at which one pass over the network stays within so many operations."""
    work = work_of(x, end_min)
    finest = 1 if is_whole(x) else 0
    return next((s for s in STEPS_MIN if s >= finest and work / s <= most_work), None)


def relax(
    request: Request,
    x: Layout,
    step: float,
    end_min: float,
    prize_min: float,
    rounding: Rounding = "down",
) -> Relaxed:
    """Only rounding down gives a bound. The other networks hold just the trips that a plan can."""
    rules, settings, last = x.rules[0], request.scene.settings, math.ceil(end_min / step) + 1

    def steps(minutes: Floats) -> Ints:
        return _in_steps(minutes / step, rounding, last)

    members, grid = _groups(x), np.arange(last + 1, dtype=np.float64) * step
    leaders = x.people[[group[0] for group in members]]
    stakes = [Stake(*row) for row in leaders[list(Stake._fields)].tolist()]
    values = np.array([worth(s, grid, request.goal, settings, prize_min) for s in stakes])
    # Worth never rises with time, so the steps that have some come first.
    lost = (values > 0).sum(axis=1)
    last = min(last, max(1, int(lost.max())))
    grid, values = grid[: last + 1], values[:, : last + 1].copy()
    ready = [steps(np.maximum(request.now, x.people["ready"][group])) for group in members]
    waiting = np.array([group[0] >= rules["fixed"] for group in members])

    histories = [x.states[ward["state"] : ward["end_state"]] for ward in x.wards]
    takes = np.array(
        [_takes(history, w, grid, step) for history, w in zip(histories, x.wards, strict=True)]
    )
    scene, bounds = request.scene, rounding == "down"
    makes, types, starts = _fleet(x, settings)
    to_arrive = np.array([steps(make.load_min + x.carry[make.flies]) for make in makes])
    to_free = np.array([steps(m.load_min + x.carry[m.flies] + m.handover_min) for m in makes])
    # Carrying someone who is not due, or lost, can be a short cut, and is a trip like any other.
    detours = np.zeros(x.fetch.shape[1], bool)
    if bounds:
        planned = set() if scene.can_share else {patient.id for patient in people_of(request)}
        staying = (patient for patient in scene.patients.values() if patient.id not in planned)
        detours[[scene.travel.index[patient.station] for patient in staying]] = True
        detours[leaders["station"][lost <= last]] = True
    origins = np.union1d(leaders["station"], np.flatnonzero(detours))
    # A trip that takes no step would let a vehicle make any number, so then vehicles are no limit.
    used = sorted({make for one in types for make in one.makes})
    instant = bool(used) and to_free[used][:, origins].min() == 0
    if instant:
        types, starts = [], {}
        to_arrive[0] = to_arrive[used + [0] * bool(rules["unlimited"])].min(axis=0)
    loads = [make.load_min for make in makes]
    limited = not (instant or rules["unlimited"])
    solo = [
        (g, first, count)
        for g in np.flatnonzero(waiting)
        for first, count in Counter(
            [last] * len(ready[g]) if limited else ready[g].tolist()
        ).items()
    ]
    fixed = [
        (g, leaders["hospital"][g], steps(max(leaders["arrive"][g], leaders["hold"][g])))
        for g in np.flatnonzero(~waiting)
    ]
    carried = may_take(np.bitwise_or.reduce(x.fleet["carries"]), leaders["rank"])
    suits = (waiting & carried)[:, None] & x.suits[leaders["need"]]
    first_hospital = rules["first_hospital"]
    first_ready = np.array([some[0] for some in ready])
    soonest = np.minimum(last, first_ready[:, None] + to_arrive.min(axis=0)[leaders["station"]])
    soonest[~suits] = last + 1
    for g, h, arrive in fixed:
        soonest[g, h] = arrive
    limits = _limits(x, histories, ready, grid, step)
    by_station = np.argsort(leaders["station"], kind="stable")
    network = Network(
        worth=values,
        station=leaders["station"].copy(),
        is_t1=leaders["rank"] == 0,
        ready=first_ready,
        suits=suits & reachable(x),
        is_open=np.array(
            [
                _during(h, h["available"], grid + min(loads), step + max(loads) - min(loads))
                for h in histories
            ],
            bool,
        ),
        takes=takes,
        make=np.array([one.makes[0] for one in types], np.int64),
        drives=np.array([np.isin(range(len(makes)), one.makes) for one in types], bool).reshape(
            -1, len(makes)
        ),
        flies=np.array([make.flies for make in makes], np.int64),
        riders=np.array([make.riders for make in makes], np.int64),
        waves=np.array([_waves(x, make.riders) for make in makes]),
        hour=round(HOUR / step),
        carries=np.array([may_take(make.carries, leaders["rank"]) for make in makes]),
        may_go=np.array(
            [
                x.may_go[v["rule"]] & ((x.wards["landings"] > 0) | (v["kind"] == 0))
                for _, v in types
            ],
            bool,
        ).reshape(-1, len(x.wards)),
        works=np.array(
            [_works(x, v, loads[own[-1]], grid, step) for own, v in types], bool
        ).reshape(-1, last + 1),
        to_arrive=to_arrive,
        to_free=to_free,
        to_fetch=steps(x.fetch[[make.flies for make in makes], :, first_hospital:-1]),
        solo=np.array(solo, np.int64).reshape(-1, 3),
        fixed=np.array(fixed, np.int64).reshape(-1, 3),
        starts=np.array([(key[0], len(some)) for key, some in starts.items()], np.int64).reshape(
            -1, 2
        ),
        start_steps=np.array(
            [
                steps(free + x.fetch[types[t].vehicle["kind"], :, place])
                for t, place, free in starts
            ],
            np.int64,
        ).reshape(-1, x.fetch.shape[1]),
        limits=limits,
        detours=detours,
        lost=lost,
        soonest=soonest,
        shortest=np.maximum(1, to_free[:, origins].min(axis=(1, 2))),
        line_from=np.searchsorted(limits.line, np.arange(len(members) + 3 * len(x.wards) + 1)),
        by_station=by_station,
        station_from=np.searchsorted(leaders["station"][by_station], np.arange(len(detours) + 1)),
    )
    return Relaxed(network, members, list(starts.values()), step, rounding)


def highest(x: Layout, field: str) -> Ints:
    """For each hospital, over all of its history."""
    return np.array(
        [x.states[field][a:b].max() for a, b in x.wards[["state", "end_state"]].tolist()]
    )


def reachable(x: Layout) -> Flags:
    """The hospitals to which a trip can be added at all."""
    ever_open = highest(x, "available") > 0
    allowed = ever_open & x.may_go[np.unique(x.fleet["rule"])].any(axis=0)
    in_use = np.isin(np.arange(len(x.wards)), x.people["hospital"][: x.rules[0]["fixed"]])
    for a, b in x.rivals:
        allowed[a] &= in_use[a] or not in_use[b]
        allowed[b] &= in_use[b] or not in_use[a]
    return np.asarray(allowed)


def _makes(x: Layout, vehicle: np.void) -> list[Make]:
    """Its trip with one patient, and its shared rides.

    A range of sizes loads as fast as its smallest ride, and holds as many as its largest.
    """
    alone = Make(
        vehicle["kind"], vehicle["load_min"], vehicle["handover_min"], vehicle["carries"], 1
    )
    makes, sharing = [alone], alone.carries & NO_T1
    if vehicle["seats"] == 1 or not x.rules[0]["shares"]:
        return makes
    waiting = x.people["rank"][x.rules[0]["fixed"] :]
    seats = int(min(vehicle["seats"], may_take(sharing, waiting).sum()))
    while makes[-1].riders < seats:
        fewest = makes[-1].riders + 1
        most = min(seats, int(RIDE_GROWTH * fewest))
        makes.append(alone._replace(load_min=fewest * alone.load_min, carries=sharing, riders=most))
    return makes


def _waves(x: Layout, riders: int) -> Ints:
    """By hospital, how many of a ride can at best start care in its first hour, its second..."""
    beds = np.where(x.wards["discharges"] > 0, NO_LIMIT, highest(x, "beds"))
    cared = np.clip(beds, 1, riders)[:, None]
    hourly = np.maximum(1, highest(x, "total_per_hour"))[:, None]
    before = np.minimum(cared, hourly * np.arange(MOST_WAVES))
    return np.asarray(np.diff(before, append=cared))


def _fleet(
    x: Layout, settings: Settings
) -> tuple[list[Make], list[Type], dict[tuple[int, int, float], list[int]]]:
    """The makes, the types, and the vehicles by type, place and the minute they are free."""
    makes = {Make(0, settings.load_min, settings.handover_min, ANYONE, 1): 0}
    numbers: dict[tuple[object, ...], int] = {}
    types: list[Type] = []
    starts = defaultdict(list)
    for v, vehicle in enumerate(x.fleet):
        own = x.states[vehicle["state"] : vehicle["end_state"]]
        if vehicle["fresh"] or not own["available"].any():
            continue
        driven = tuple(makes.setdefault(make, len(makes)) for make in _makes(x, vehicle))
        key = (driven, vehicle["rule"], own.tobytes())
        if key not in numbers:
            numbers[key] = len(types)
            types.append(Type(driven, vehicle))
        starts[numbers[key], vehicle["place"], vehicle["free_min"]].append(v)
    return list(makes), types, starts


def _works(x: Layout, vehicle: Rows, longest_load: float, grid: Floats, step: float) -> Ints:
    """Whether it may depart, by the step in which it starts to load."""
    own = x.states[vehicle["state"] : vehicle["end_state"]]
    load = vehicle["load_min"]
    return _during(own, own["available"], grid + load, step + (longest_load - load))


def _during(history: Rows, values: Ints | Flags, starts: Floats, length: float) -> Ints:
    """The highest of the states' values in each span of this length. The last one never ends."""
    ends = np.append(starts[:-1] + length, np.inf)
    until = np.append(history["from_min"][1:], np.inf)
    holds = (history["from_min"][:, None] < ends + SLACK) & (until[:, None] > starts - SLACK)
    return np.asarray((values[:, None] * holds).max(axis=0))


def _takes(history: Rows, ward: Rows, grid: Floats, step: float) -> Flags:
    """Whether any patient, and any T1, can start care in each step."""
    anyone = (history["total_per_hour"] > 0) & ((history["beds"] > 0) | (ward["discharges"] > 0))
    t1 = anyone & (history["t1_per_hour"] > 0) & (history["t1_beds"] > 0)
    opened = np.append(grid[1:], np.inf) > ward["opens"] + SLACK * step
    return np.array([opened * _during(history, some, grid, step) for some in (anyone, t1)]) > 0


def _limits(
    x: Layout, histories: list[Rows], ready: list[Ints], grid: Floats, step: float
) -> Limits:
    last, hour, people = len(grid) - 1, round(HOUR / step), len(x.people)
    parts: list[tuple[int, Ints | int, Ints | int, Floats | Ints]] = []
    for g, steps in enumerate(ready):
        later, before = np.unique(steps, return_index=True)
        parts.append((g, 0, np.append(later[1:], last + 1), np.append(before[1:], len(steps))))
    firsts = np.arange(0, max(1, last - hour + 1), max(1, round(1 / step)))
    ends = np.minimum(firsts + hour, last)
    for h, (ward, history) in enumerate(zip(x.wards, histories, strict=True)):
        line = len(ready) + 3 * h
        for which, hourly, beds in (
            (STARTS, "total_per_hour", "beds"),
            (T1_STARTS, "t1_per_hour", "t1_beds"),
        ):
            most = _during(history, history[hourly], np.append(grid[firsts], 0), HOUR)[:-1]
            parts.append((line + which, firsts, ends, most))
            so_far = np.maximum.accumulate(_during(history, history[beds], grid, step))
            if which == STARTS and ward["discharges"]:
                # A bed that comes free exactly at a step's end belongs to the next step.
                freed = np.floor((grid + step - 2 * SLACK + EPSILON) * ward["discharges"] / HOUR)
                so_far = np.append(so_far[:-1] + freed[:-1], NO_LIMIT)
            rises = np.flatnonzero(np.diff(so_far, append=np.inf))
            parts.append((line + which, 0, rises + 1, so_far[rises]))
        if x.rules[0]["helicopters"] and hour > 1:
            # A landing may lie up to a step later than its own, so the span is one shorter.
            parts.append(
                (line + LANDINGS, firsts, ends - 1, np.full(len(firsts), ward["landings"]))
            )
    columns = [
        np.concatenate(c) for c in zip(*(np.broadcast_arrays(*part) for part in parts), strict=True)
    ]
    binds = (columns[0] < len(ready)) | (columns[3] < people)
    lines, first, end, most = (column[binds] for column in columns)
    return Limits(lines, first, end, most.astype(float))
