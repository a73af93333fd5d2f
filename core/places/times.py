"""Travel times: as the incident gives them, or else estimated from positions."""

from collections import defaultdict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model import Incident, Kind
from core.model.record import MOST_MINUTES

EARTH_RADIUS_KM = 6371.0088
# With a siren a trip takes this share of the ordinary driving time, as in the exercises.
SIREN_SHARE = 0.7


def distance_km(
    lat: ArrayLike, lon: ArrayLike, other_lat: ArrayLike, other_lon: ArrayLike
) -> NDArray[np.float64]:
    """Great-circle distance; the arguments broadcast."""
    lat, lon, other_lat, other_lon = map(np.radians, (lat, lon, other_lat, other_lon))
    half_chord = (
        np.sin((other_lat - lat) / 2) ** 2
        + np.cos(lat) * np.cos(other_lat) * np.sin((other_lon - lon) / 2) ** 2
    )
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(half_chord, 1))))


class Travel:
    """Minutes between any two places of one incident.

    Times are worked out a station at a time, when first asked for, so that a national list of
    hospitals never becomes a square matrix.
    """

    def __init__(self, incident: Incident) -> None:
        self._settings = incident.settings
        self.index = {place.id: i for i, place in enumerate(incident.places)}
        self._lat = np.array([place.lat for place in incident.places], float)
        self._lon = np.array([place.lon for place in incident.places], float)
        self._given: dict[tuple[str, Kind], dict[str, float]] = defaultdict(dict)
        for leg in incident.travel:
            given: dict[Kind, float | None] = {
                "ambulance": leg.ambulance_min,
                "helicopter": leg.helicopter_min,
            }
            for kind, minutes in given.items():
                if minutes is not None:
                    self._given[leg.origin, kind][leg.destination] = minutes
                    self._given[leg.destination, kind].setdefault(leg.origin, minutes)
        self._lines: dict[tuple[str, Kind, bool], list[float]] = {}

    def minutes(self, origin: str, destination: str, kind: Kind = "ambulance") -> float:
        """Between two place ids: as given, or as given for the way back, or else estimated."""
        # Stations come first in the index, so this keeps one line a station and direction.
        if self.index[origin] <= self.index[destination]:
            return self.outward(origin, kind)[self.index[destination]]
        return self.inward(destination, kind)[self.index[origin]]

    def is_given(self, origin: str, destination: str, kind: Kind = "ambulance") -> bool:
        """Whether the incident gives this time, in either direction."""
        return destination in self._given.get((origin, kind), ())

    def km_from(self, place: str) -> NDArray[np.float64]:
        """Straight-line distance to every place, in the order of `index`.

        Where a position is missing it is worked back from a given time, or else is NaN.
        """
        at, settings = self.index[place], self._settings
        km = distance_km(self._lat[at], self._lon[at], self._lat, self._lon)
        paces: tuple[tuple[Kind, float, float], ...] = (
            ("ambulance", settings.ambulance_start_min, settings.ambulance_min_per_km),
            ("helicopter", settings.helicopter_start_min, 60 / settings.helicopter_kmh),
        )
        if np.isnan(km).any():
            for kind, start_min, min_per_km in paces:
                for other, minutes in self._given.get((place, kind), {}).items():
                    if np.isnan(km[self.index[other]]):
                        km[self.index[other]] = max(0, minutes - start_min) / (min_per_km or 1)
        km[at] = 0
        return km

    def outward(self, origin: str, kind: Kind) -> list[float]:
        """Minutes to every place, in the order of `index`."""
        return self._lines.get((origin, kind, True)) or self._line(origin, kind, outward=True)

    def inward(self, destination: str, kind: Kind) -> list[float]:
        """Minutes from every place, in the order of `index`."""
        line = self._lines.get((destination, kind, False))
        return line or self._line(destination, kind, outward=False)

    def _line(self, place: str, kind: Kind, *, outward: bool) -> list[float]:
        settings, km = self._settings, self.km_from(place)
        if kind == "ambulance":
            estimate = settings.ambulance_start_min + settings.ambulance_min_per_km * km
        else:
            estimate = settings.helicopter_start_min + 60 * km / settings.helicopter_kmh
        # The incident's checks see to it that no plan needs a time that cannot be known.
        line: list[float] = np.nan_to_num(estimate, nan=MOST_MINUTES).tolist()
        line[self.index[place]] = 0.0
        for other, minutes in self._given.get((place, kind), {}).items():
            line[self.index[other]] = minutes if outward else self._given[other, kind][place]
        self._lines[place, kind, outward] = line
        return line
