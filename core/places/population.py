"""How many people live in a town, estimated from its place in our list, which goes by size."""

import numpy as np

from core.places.towns import Town, ranked_within

# The people in the town of each rank, read from the GeoNames data that the list was made from.
_PEOPLE_AT_RANK = {
    1: 24_874_500,
    100: 3_517_182,
    500: 1_104_521,
    2_000: 296_973,
    6_000: 102_658,
    15_000: 40_045,
    30_000: 17_780,
    60_000: 6_289,
    100_000: 2_442,
    140_000: 1_126,
    150_000: 677,
}


def towns_with_people(south: float, west: float, north: float, east: float) -> dict[Town, int]:
    """Largest first. A city's districts are listed beside it, so their people count twice."""
    ranked = ranked_within(south, west, north, east)
    ranks, people = np.log([list(_PEOPLE_AT_RANK), list(_PEOPLE_AT_RANK.values())])
    return {
        town: round(np.exp(np.interp(np.log(rank), ranks, people))) for rank, town in ranked.items()
    }
