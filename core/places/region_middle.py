"""A region's middle, as text that a box for a place takes."""

from contextlib import suppress

from core.model import Incident, InputError
from core.model.record import plain
from core.places.positions import find_place
from core.places.regions import middle_of
from core.places.times import distance_km
from core.places.towns import towns_around

# A region's own town may lie this far from the middle of its places, in degrees of latitude.
_NAMED_WITHIN, _LARGEST_WITHIN = 0.3, 0.1
_TOWNS_TRIED = 500
_SAME_TOWN_KM = 1


def middle_town(region: Incident) -> str:
    """The town in the region's name, or else the largest at its middle, or else coordinates.

    `find_place` takes it for that place, given the region's middle. Empty without any position.
    """
    middle = middle_of(region)
    if middle is None:
        return ""
    around = towns_around(middle, _NAMED_WITHIN, _TOWNS_TRIED)
    named = [town for town in around if plain(region.name).endswith(plain(town.name))]
    named.sort(key=lambda town: -len(town.name))
    for town in (*named[:1], *towns_around(middle, _LARGEST_WITHIN, _TOWNS_TRIED)[:1]):
        with suppress(InputError):
            found = find_place(town.name, middle).position
            if distance_km(*found, town.lat, town.lon) <= _SAME_TOWN_KM:
                return town.name
    return f"{middle[0]:.4f}, {middle[1]:.4f}"
