"""The land, water, built-up areas and roads behind the offline map, cut to a part of the world."""

from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.places.roads import lines_within
from core.places.towns import Position

# Rows of latitude and longitude, in thousandths of a degree.
Line = NDArray[np.int32]
# The `packed` lines of each kind.
Landscape = dict[str, list[list[int]]]
PER_DEGREE = 1000
# A view so wide that it holds more points of one kind gets only every second, third and so on.
MOST_POINTS = 12_000


class _Shapes(NamedTuple):
    """Shape `i` is `points[starts[i]:starts[i + 1]]`, between the corners `least` and `most`."""

    points: Line
    starts: NDArray[np.int64]
    least: Line
    most: Line


def land_and_water(south: float, west: float, north: float, east: float) -> Landscape:
    """An island's ring turns against that of its lake."""
    low, high = _line([(south, west), (north, east)])
    rivers = [piece for line in _near("rivers", low, high) for piece in _cut(line, low, high)]
    return {
        "land": _areas("land", low, high),
        "lakes": _areas("lakes", low, high),
        "rivers": [packed(line) for line in _thinned(rivers, low, high, fewest=2)],
    }


def roads_and_built_up(south: float, west: float, north: float, east: float) -> Landscape:
    """These are five times as much data as the land and water of the same box."""
    low, high = _line([(south, west), (north, east)])
    return {
        "built_up": _areas("built_up", low, high),
        "roads": [packed(line) for line in _joined(lines_within(south, west, north, east))],
    }


def _areas(kind: str, low: Line, high: Line) -> list[list[int]]:
    rings = [_pressed(ring, low, high) for ring in _near(kind, low, high)]
    return [packed(ring) for ring in _thinned(rings, low, high, fewest=3)]


def packed(line: Line) -> list[int]:
    """The first point and then each step, in one flat list: half the text of the points."""
    steps: list[int] = np.diff(line, axis=0, prepend=0).ravel().tolist()
    return steps


def _line(positions: list[Position]) -> Line:
    return np.array(np.round(np.array(positions) * PER_DEGREE), dtype=np.int32)


@cache
def _shapes(kind: str) -> _Shapes:
    """From Natural Earth, as `tools/make_atlas.py` stores it."""
    with np.load(Path(__file__).with_name("atlas.npz")) as atlas:
        points = np.cumsum(atlas[f"{kind}_steps"].T, axis=0, dtype=np.int32)
        starts = np.cumsum([0, *atlas[f"{kind}_sizes"]])
    least, most = (pick.reduceat(points, starts[:-1]) for pick in (np.minimum, np.maximum))
    return _Shapes(points, starts, least, most)


def _near(kind: str, low: Line, high: Line) -> list[Line]:
    points, starts, least, most = _shapes(kind)
    touching = np.flatnonzero(((most >= low) & (least <= high)).all(axis=1))
    return [points[starts[number] : starts[number + 1]] for number in touching]


def _pressed(ring: Line, low: Line, high: Line) -> Line:
    """Pressing the points outside onto the box's edge keeps the fill right inside it."""
    clamped = np.clip(ring, low, high)
    if (clamped == ring).all():
        return ring
    clamped = clamped[(clamped != np.roll(clamped, 1, 0)).any(axis=1)]
    on_edge = (clamped == low) | (clamped == high)
    flat = on_edge & (clamped == np.roll(clamped, 1, 0)) & (clamped == np.roll(clamped, -1, 0))
    return np.compress(~flat.any(axis=1), clamped, axis=0)


def _cut(line: Line, low: Line, high: Line) -> list[Line]:
    """The stretches of the line that lie in the box."""
    inside = np.flatnonzero(((line >= low) & (line <= high)).all(axis=1))
    return [line[run] for run in np.split(inside, np.flatnonzero(np.diff(inside) > 1) + 1)]


def _joined(roads: list[list[Position]]) -> list[Line]:
    """The same roads as few long lines, so that most junctions are sent only once."""
    meeting: dict[Position, list[int]] = defaultdict(list)
    for number, road in enumerate(roads):
        meeting[road[0]].append(number)
        meeting[road[-1]].append(number)
    unused = set(range(len(roads)))

    def extend(line: list[Position]) -> None:
        while onward := unused.intersection(meeting[line[-1]]):
            number = min(onward)
            unused.remove(number)
            road = roads[number]
            line += road[1:] if road[0] == line[-1] else road[-2::-1]

    lines = []
    for number, road in enumerate(roads):
        if number in unused:
            line = [road[0]]
            extend(line)
            line.reverse()
            extend(line)
            lines.append(_line(line))
    return lines


def _thinned(lines: list[Line], low: Line, high: Line, fewest: int) -> list[Line]:
    """Ends and points on the box's edge stay. A line left with under `fewest` points is dropped."""
    step = 1 + sum(map(len, lines)) // MOST_POINTS
    thinned = []
    for line in lines:
        if step > 1 and len(line):
            kept = ((line == low) | (line == high)).any(axis=1)
            kept[::step] = kept[-1] = True
            thinned.append(line[kept])
        else:
            thinned.append(line)
    return [line for line in thinned if len(line) >= fewest]
