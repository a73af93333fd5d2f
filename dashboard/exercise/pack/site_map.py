"""A map in greys for the team's part, as shapes for an SVG that needs no script."""

import math
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from core import Incident
from core.places.towns import Position, towns_within
from dashboard.exercise.pack.means import ListedHospital
from dashboard.widgets.map.frame import WIDEST_WITH_ROADS, first_view
from dashboard.widgets.map.landscape import PER_DEGREE, land_and_water, roads_and_built_up
from dashboard.widgets.map.spots import spots_of

# All sizes are millimetres on the sheet.
WIDTH, HEIGHT, MARGIN = 185, 160, 6
MARK_SIZE, LETTER_WIDTH = 5.5, 1.6
KM_A_DEGREE = 111.2
MOST_TOWNS = 40
SCALES_KM, LONGEST_SCALE = (500, 200, 100, 50, 20, 10, 5, 2, 1), 45
Point = tuple[float, float]


class Mark(NamedTuple):
    """It is drawn `at` a free spot, with a line to where it really `lies`."""

    text: str
    at: Point
    lies: Point


class SiteMap(NamedTuple):
    """`paths` are SVG path data by kind. A sketch has none, and no `scale` of km and mm."""

    stations: list[Mark]
    hospitals: list[Mark]
    towns: list[Mark]
    paths: dict[str, str]
    scale: tuple[int, float] | None
    size: tuple[int, int] = (WIDTH, HEIGHT)


class _Projection:
    """North is up, and the incident's first view fits within the margin."""

    def __init__(self, incident: Incident) -> None:
        view = first_view(incident)
        self.is_sketch = view.sketch
        self.lat, self.lon = (view.south + view.north) / 2, (view.west + view.east) / 2
        squeeze = max(0.01, math.cos(math.radians(self.lat)))
        self.mm_north = min(
            (HEIGHT - 2 * MARGIN) / (view.north - view.south),
            (WIDTH - 2 * MARGIN) / (view.east - view.west) / squeeze,
        )
        self.mm_east = self.mm_north * squeeze
        up, side = HEIGHT / 2 / self.mm_north, WIDTH / 2 / self.mm_east
        self.box = (self.lat - up, self.lon - side, self.lat + up, self.lon + side)

    def point(self, position: Position) -> Point:
        x = WIDTH / 2 + (position[1] - self.lon) * self.mm_east
        y = HEIGHT / 2 - (position[0] - self.lat) * self.mm_north
        return round(x, 1), round(y, 1)

    def path(self, packed_lines: list[list[int]]) -> str:
        lines = []
        for steps in packed_lines:
            positions = np.cumsum(np.reshape(steps, (-1, 2)), axis=0) / PER_DEGREE
            points = map(self.point, positions.tolist())
            lines.append("M" + " ".join(f"{x},{y}" for x, y in points))
        return "".join(lines)


def site_map(incident: Incident, hospitals: Sequence[ListedHospital]) -> SiteMap:
    """A hospital that lies far off, or has no position, gets no mark."""
    projection, spots = _Projection(incident), spots_of(incident)
    taken: list[Point] = []

    def marks(texts: dict[str, str]) -> list[Mark]:
        found = []
        for name, text in texts.items():
            spot = spots[name]
            if spot and _is_on_the_sheet(projection.point(spot)):
                lies = projection.point(spot)
                taken.append(next(one for one in _around(lies) if _is_free(one, taken)))
                found.append(Mark(text, taken[-1], lies))
        return found

    stations = marks({station.id: station.label for station in incident.stations})
    numbered = marks({one.hospital.id: str(one.number) for one in hospitals})
    if projection.is_sketch:
        return SiteMap(stations, numbered, [], {}, None)
    south, _west, north, _east = projection.box
    landscape = land_and_water(*projection.box)
    if north - south <= WIDEST_WITH_ROADS:
        landscape |= roads_and_built_up(*projection.box)
    paths = {kind: projection.path(lines) for kind, lines in landscape.items()}
    scales = ((km, km * projection.mm_north / KM_A_DEGREE) for km in SCALES_KM)
    scale = next((one for one in scales if one[1] <= LONGEST_SCALE), None)
    return SiteMap(stations, numbered, _towns(projection, taken), paths, scale)


def _is_on_the_sheet(point: Point) -> bool:
    edge = MARK_SIZE / 2
    return edge <= point[0] <= WIDTH - edge and edge <= point[1] <= HEIGHT - edge


def _is_free(point: Point, taken: Sequence[Point]) -> bool:
    return all(math.dist(point, other) >= MARK_SIZE for other in taken)


def _around(point: Point) -> Iterator[Point]:
    """The point itself, and then a spiral out from it."""
    for step in count():
        reach = MARK_SIZE / 2 * math.sqrt(step)
        x, y = point[0] + reach * math.cos(step), point[1] + reach * math.sin(step)
        yield round(x, 1), round(y, 1)


def _towns(projection: _Projection, marks: Sequence[Point]) -> list[Mark]:
    """The largest whose name finds room: on the town, or next to the mark that covers it."""
    scale_bar = [(float(x), HEIGHT - 4.0) for x in range(0, LONGEST_SCALE + 1, 5)]
    taken, found = [*marks, *scale_bar], []
    for town in towns_within(*projection.box, MOST_TOWNS):
        x, y = lies = projection.point((town.lat, town.lon))
        middle = (len(town.name) - 1) / 2
        rows = [y]
        if any(math.dist(lies, mark) < MARK_SIZE / 2 for mark in marks):
            rows += [y + MARK_SIZE + 1, y - MARK_SIZE - 1]
        for row in rows:
            letters = [(x + (i - middle) * LETTER_WIDTH, row) for i in range(len(town.name))]
            if all(_is_on_the_sheet(one) and _is_free(one, taken) for one in letters):
                taken += letters
                found.append(Mark(town.name, (x, row), lies))
                break
    return found
