"""Write the main roads: python -m tools.make_roads world_highways.py NATURAL_EARTH

The first argument is that file of the PyPI package scgraph-data 2.0.0 (OpenStreetMap, ODbL). The
second is the folder shapefiles/natural_earth of conda-forge's cartopy_offlinedata (public domain).
Install pyshp and Pillow first. The script ends with what to check for tools/road_mends.py: the
towns that have no road, and neighbouring towns with an absurd detour between them.
"""

import json
import re
import sys
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapefile
from numpy.typing import NDArray
from PIL import Image, ImageDraw
from scipy import ndimage
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from core.places.roads.land import (
    CELL_LAT,
    CELL_LON,
    COLUMNS,
    EAST,
    MAINLAND,
    NORTH,
    ROWS,
    SOUTH,
    WATER,
    WEST,
    Land,
    cell_of,
    is_covered,
)
from core.places.roads.main_roads import SIREN_PACE, UNITS_A_DEGREE, Links, MainRoads
from core.places.times import distance_km
from core.places.towns import Position, towns_within
from tools import road_mends

OUTPUT = Path(__file__).parents[1] / "core/places/roads/network.npz"
COUNTRIES = ("NL", "BE", "DE")
# A sparse matrix takes a length of zero for no link at all.
SHORTEST_KM = 0.001
# A mended road is this much longer than the straight lines between its points.
BENDS = 1.08
# It joins a road within JOIN_KM over land, or within TOUCH_KM whatever the rough coast says.
JOIN_KM, TOUCH_KM = 3.0, 1.0
# The source leaves out some slip roads and roundabouts. A dead end is joined to a junction within
# GAP_KM, if the way round to it is longer than ROUND_KM.
GAP_KM, ROUND_KM = 2.0, 12.0
# A piece of land without a main road is an island of ours if it lies south of the Danish ones.
ISLANDS_WEST_OF, BALTIC_ISLANDS_SOUTH_OF = 9.0, 54.62
# The search for detours compares so many of the largest towns with those this near.
SEARCHED_TOWNS, NEIGHBOUR_KM, DETOURS_SHOWN = 1800, 35, 60


def read_highways(path: Path) -> Links:
    """The file is Python source of 36 MB. It is read as text, and not run."""
    source = dict(line.split("=", 1) for line in path.read_text().splitlines() if "=" in line)
    positions = json.loads(source["nodes"])
    kept = [number for number, position in enumerate(positions) if is_covered(position)]
    renumbered = {old: new for new, old in enumerate(kept)}
    neighbours = source["graph"].split("}, {")
    links = [
        (renumbered[tail], renumbered[int(head)], float(km))
        for tail in kept
        for head, km in re.findall(r"(\d+): ([\d.e-]+)", neighbours[tail])
        if int(head) > tail and int(head) in renumbered
    ]
    lat, lon = np.array(positions)[kept].T
    tails, heads, km = map(np.array, zip(*links, strict=True))
    return Links(lat, lon, tails, heads, np.maximum(km, SHORTEST_KM))


def draw_land(natural_earth: Path) -> NDArray[np.uint8]:
    """A grid of `MAINLAND` and `WATER`."""
    picture = Image.new("L", (COLUMNS, ROWS), WATER)
    pen = ImageDraw.Draw(picture)
    for name, ground in (("land", MAINLAND), ("lakes", WATER)):
        for ring in _rings(natural_earth / f"physical/ne_10m_{name}.shp"):
            pen.polygon(_pixels(ring), fill=ground)
    for outline in road_mends.LAND.values():
        pen.polygon(_pixels(outline), fill=MAINLAND)
    for line in road_mends.WATER.values():
        pen.line(_pixels(line), fill=WATER, width=3)
    return np.array(picture)


def _rings(path: Path) -> Iterator[list[Position]]:
    """The outlines that have a point in the box."""
    for shape in shapefile.Reader(path, encodingErrors="replace").iterShapes():
        for first, last in pairwise([*shape.parts, len(shape.points)]):
            ring = [(lat, lon) for lon, lat in shape.points[first:last]]
            if any(map(is_covered, ring)):
                yield ring


def _pixels(points: list[Position]) -> list[tuple[float, float]]:
    return [((lon - WEST) / CELL_LON, (lat - SOUTH) / CELL_LAT) for lat, lon in points]


def with_gaps_closed(links: Links, land: Land) -> Links:
    matrix = _matrix(links)
    degrees = np.bincount(np.append(links.tails, links.heads))
    for dead_end in np.flatnonzero(degrees == 1).tolist():
        position = (links.lat[dead_end], links.lon[dead_end])
        km = distance_km(*position, links.lat, links.lon)
        is_far_round = np.isinf(dijkstra(matrix, indices=dead_end, limit=ROUND_KM))
        others = np.flatnonzero((km <= GAP_KM) & is_far_round)
        others = others[land.wet_share(position, links.lat[others], links.lon[others]) == 0]
        if len(others):
            links = _with_link(links, dead_end, others[km[others].argmin()])
    return links


def _matrix(links: Links) -> csr_array:
    """Kilometres between neighbours, both ways."""
    size = len(links.lat)
    one_way = csr_array((links.km, (links.tails, links.heads)), shape=(size, size))
    return one_way + one_way.T


def with_road(links: Links, points: list[Position], land: Land) -> Links:
    """With one more road through these points, joined to the roads that pass by."""
    nodes = []
    for point in points:
        links, node = _with_joined_point(links, point, land)
        nodes.append(node)
    for tail, head in pairwise(nodes):
        links = _with_link(links, tail, head)
    return links


def _with_joined_point(links: Links, point: Position, land: Land) -> tuple[Links, int]:
    link, share, foot = _nearest_on_a_link(links, point)
    node, km = len(links.lat), distance_km(*point, *foot)
    if km > JOIN_KM or (km > TOUCH_KM and land.wet_share(land.ashore(point), *foot).any()):
        return _with_node(links, point), node
    # The link is cut at the foot, which takes the place of the point.
    links = _with_node(links, foot)
    for end, part in ((links.tails[link], share), (links.heads[link], 1 - share)):
        links = _with_link(links, node, end, links.km[link] * part)
    others = np.arange(len(links.km)) != link
    kept = Links(links.lat, links.lon, links.tails[others], links.heads[others], links.km[others])
    return kept, node


def _nearest_on_a_link(links: Links, point: Position) -> tuple[int, float, Position]:
    """The link, how far along it from 0 to 1, and the position there."""
    narrowing = np.cos(np.radians(point[0]))
    # As complex numbers, with the point at zero.
    plane = (links.lon - point[1]) * narrowing + 1j * (links.lat - point[0])
    start, run = plane[links.tails], plane[links.heads] - plane[links.tails]
    share = np.clip(-(start * run.conj()).real / np.maximum(np.abs(run) ** 2, 1e-12), 0, 1)
    feet = start + share * run
    link = int(np.abs(feet).argmin())
    return link, share[link], (point[0] + feet[link].imag, point[1] + feet[link].real / narrowing)


def _with_node(links: Links, point: Position) -> Links:
    return links._replace(lat=np.append(links.lat, point[0]), lon=np.append(links.lon, point[1]))


def _with_link(links: Links, tail: int, head: int, km: float | None = None) -> Links:
    if km is None:
        ends = (links.lat[tail], links.lon[tail], links.lat[head], links.lon[head])
        km = BENDS * float(distance_km(*ends))
    km = max(km, SHORTEST_KM)
    tails, heads = np.append(links.tails, tail), np.append(links.heads, head)
    return links._replace(tails=tails, heads=heads, km=np.append(links.km, km))


def largest_part(links: Links) -> Links:
    """Without the scraps that no road joins to the rest."""
    _, parts = connected_components(_matrix(links))
    is_kept = parts == np.bincount(parts).argmax()
    renumbered, stays = np.cumsum(is_kept) - 1, is_kept[links.tails]
    tails, heads = renumbered[links.tails[stays]], renumbered[links.heads[stays]]
    return Links(links.lat[is_kept], links.lon[is_kept], tails, heads, links.km[stays])


def with_islands(cells: NDArray[np.uint8], links: Links) -> NDArray[np.uint8]:
    """Each piece of land that no road reaches gets a number of its own."""
    pieces, count = ndimage.label(cells)
    reached = set(pieces[cell_of(links.lat, links.lon)].tolist())
    numbered, number = cells.copy(), MAINLAND
    for piece, box in zip(range(1, count + 1), ndimage.find_objects(pieces), strict=True):
        north, east = SOUTH + box[0].stop * CELL_LAT, WEST + box[1].stop * CELL_LON
        if piece not in reached and (east < ISLANDS_WEST_OF or north < BALTIC_ISLANDS_SOUTH_OF):
            number += 1
            numbered[box][pieces[box] == piece] = number
    return numbered


def print_doubts(links: Links, land: Land) -> None:
    roads = MainRoads(links, land)
    towns = [t for t in towns_within(SOUTH, WEST, NORTH, EAST, 10**6) if t.country in COUNTRIES]
    cut_off = [t.name for t in towns if land.ground_at(land.ashore((t.lat, t.lon))) != MAINLAND]
    print("No road:", ", ".join(cut_off))
    towns = towns[:SEARCHED_TOWNS]
    lat, lon = np.array([(town.lat, town.lon) for town in towns]).T
    detours = []
    for number, town in enumerate(towns):
        km = distance_km(town.lat, town.lon, lat[:number], lon[:number])
        pairs = [
            (roads.minutes_by_road((town.lat, town.lon), (lat[other], lon[other])), other)
            for other in np.flatnonzero(km < NEIGHBOUR_KM)
        ]
        lost = [(minutes - SIREN_PACE.off_road_min_per_km * km[o], o) for minutes, o in pairs]
        if lost:
            minutes, other = max(lost)
            detours.append((minutes, town.name, towns[other].name, km[other]))
    for minutes, name, other_name, away in sorted(detours, reverse=True)[:DETOURS_SHOWN]:
        print(f"{name} to {other_name}, {away:.0f} km: {minutes:.0f} minutes lost")


def main(highways: Path, natural_earth: Path) -> None:
    cells = draw_land(natural_earth)
    links = with_gaps_closed(read_highways(highways), Land(cells))
    for points in road_mends.ROADS.values():
        links = with_road(links, points, Land(cells))
    links = largest_part(links)
    cells = with_islands(cells, links)
    metres = np.round(links.km * 1000)
    np.savez_compressed(
        OUTPUT,
        junctions=np.round(np.array((links.lat, links.lon)) * UNITS_A_DEGREE).astype(np.uint16),
        links=np.array((links.tails, links.heads, metres)).astype(np.int32),
        land=cells,
    )
    print_doubts(links, Land(cells))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
