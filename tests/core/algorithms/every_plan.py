"""Every plan of a tiny incident, made without the planner."""

import itertools

import core
from benchmarks.soundness import shared, usable
from core.referee import scene_of
from tests.incidents import plan


def every_outcome(given, everyone=False):
    """Each order, vehicle, hospital and ride for each choice of patients, without holds."""
    due = [patient.id for patient in (given.patients if everyone else scene_of(given).due)]
    ways = list(itertools.product([h.id for h in given.hospitals], usable(given)))
    for size in range(len(due) + 1):
        for order in itertools.permutations(due, size):
            for chosen in itertools.product(ways, repeat=size):
                trips = plan(*((p, *w) for p, w in zip(order, chosen, strict=True))).trips
                alike = [at for at in range(1, size) if chosen[at] == chosen[at - 1]]
                for count in range(1 + len(alike) * scene_of(given).can_share):
                    for joining in itertools.combinations(alike, count):
                        yield core.score(given, shared(given, trips, joining))
