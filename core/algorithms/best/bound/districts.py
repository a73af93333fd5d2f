"""A district of a large incident as a layout of its own, small enough to dive in."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.algorithms.best.search.arrays import NOBODY, Layout
from core.algorithms.best.search.plans import Stop, routes_of
from core.algorithms.legs import Ints

PATIENTS = 100
HOSPITALS_A_STATION = 3


class District(NamedTuple):
    """`layout` serves only to make a network. The arrays give its numbers in the whole."""

    layout: Layout
    vehicles: Ints
    people: Ints
    hospitals: Ints

    def in_whole(self, stops: Iterable[Stop], whole: Layout) -> list[Stop]:
        """With the trips of the whole plan that count, and that the district has no part in."""
        vehicles, people = {*self.vehicles.tolist()}, {*self.people.tolist()}
        counts = (whole.people["ideal"] > 0).tolist()
        others = [
            s
            for s in routes_of(whole)
            if counts[s[1]] and s[0] not in vehicles and s[1] not in people
        ]
        return others + [(self.vehicles[v], self.people[p], self.hospitals[h]) for v, p, h in stops]


def district(x: Layout, centre: int) -> District | None:
    """The patients nearest to this one, with all others who share a vehicle with them."""
    counts = x.people["ideal"] > 0
    driver = np.where(counts, x.people["vehicle"], NOBODY)
    inside, vehicles = np.zeros(len(x.people), bool), []
    for p in x.near_people[x.people["station"][centre]]:
        if inside.sum() >= PATIENTS:
            break
        if driver[p] != NOBODY and not inside[p]:
            vehicles.append(driver[p])
            inside |= driver == driver[p]
        inside[p] = True
    if not vehicles:
        return None
    people, fleet = x.people[inside], x.fleet[sorted(vehicles)]
    stations, people["station"] = np.unique(people["station"], return_inverse=True)
    near = x.near_hospitals[:, stations, :HOSPITALS_A_STATION]
    hospitals = np.union1d(near, people["hospital"][people["hospital"] != NOBODY])

    states, others = x.states.copy(), x.people[~inside & counts]
    for h in hospitals:
        own = slice(x.wards["state"][h], x.wards["end_state"][h])
        there = others[others["hospital"] == h]
        for beds, taken in (("beds", len(there)), ("t1_beds", (there["rank"] == 0).sum())):
            states[beds][own] = np.maximum(0, states[beds][own] - taken)
    places = [*fleet["place"], *(x.rules[0]["first_hospital"] + hospitals), -1]
    rules = x.rules.copy()
    rules["fixed"], rules["first_hospital"], fleet["place"] = 0, len(fleet), np.arange(len(fleet))
    layout = x._replace(
        rules=rules,
        people=people,
        wards=x.wards[hospitals],
        fleet=fleet,
        states=states,
        fetch=np.ascontiguousarray(x.fetch[:, stations][:, :, places]),
        carry=np.ascontiguousarray(x.carry[:, stations][:, :, hospitals]),
        may_go=np.ascontiguousarray(x.may_go[:, hospitals]),
        suits=np.ascontiguousarray(x.suits[:, hospitals]),
        rivals=x.rivals[:0],
    )
    return District(layout, np.sort(vehicles), np.flatnonzero(inside), hospitals)
