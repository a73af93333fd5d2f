"""Where there is open water, and which islands have no road to the mainland."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.places.roads.graph import Indices, Numbers
from core.places.times import distance_km
from core.places.towns import Position

SOUTH, WEST, NORTH, EAST = 47.2, 2.4, 55.1, 15.1
# A cell is about 330 metres each way.
CELL_LAT, CELL_LON = 0.003, 0.005
ROWS, COLUMNS = round((NORTH - SOUTH) / CELL_LAT), round((EAST - WEST) / CELL_LON)
# Any higher value of a cell is the number of an island with no road.
WATER, MAINLAND = 0, 1
# The coast is drawn roughly, so a place this many cells out at sea is taken to be on the shore.
SHORE_CELLS = 8


def is_covered(position: Position) -> bool:
    """Whether it lies in the box around the Netherlands, Belgium and Germany."""
    return SOUTH < position[0] < NORTH and WEST < position[1] < EAST


def cell_of(lat: ArrayLike, lon: ArrayLike) -> tuple[Indices, Indices]:
    """Rows and columns. A position outside the box gets the cell at its edge."""
    rows = ((np.asarray(lat) - SOUTH) / CELL_LAT).astype(np.intp)
    columns = ((np.asarray(lon) - WEST) / CELL_LON).astype(np.intp)
    return np.clip(rows, 0, ROWS - 1), np.clip(columns, 0, COLUMNS - 1)


@dataclass(frozen=True)
class Land:
    """A grid over the box, from its south-west corner."""

    cells: NDArray[np.uint8]

    def ground_at(self, position: Position) -> int:
        """`WATER`, `MAINLAND` or the number of an island."""
        return int(self.cells[cell_of(*position)])

    def ashore(self, position: Position) -> Position:
        """The nearest land if that is close, or else the position itself."""
        if self.ground_at(position) != WATER:
            return position
        row, column = map(int, cell_of(*position))
        bottom, left = max(0, row - SHORE_CELLS), max(0, column - SHORE_CELLS)
        around = self.cells[bottom : row + SHORE_CELLS + 1, left : column + SHORE_CELLS + 1]
        rows, columns = np.nonzero(around)
        if not len(rows):
            return position
        lat, lon = (
            SOUTH + (bottom + rows + 0.5) * CELL_LAT,
            WEST + (left + columns + 0.5) * CELL_LON,
        )
        nearest = distance_km(*position, lat, lon).argmin()
        return float(lat[nearest]), float(lon[nearest])

    def wet_share(self, start: Position, lat: ArrayLike, lon: ArrayLike) -> Numbers:
        """How much of the straight line to each of these ends is water, from 0 to 1."""
        up, side = np.atleast_1d(lat) - start[0], np.atleast_1d(lon) - start[1]
        cells_crossed = np.max(np.abs(up) / CELL_LAT + np.abs(side) / CELL_LON, initial=0)
        along = np.linspace(0, 1, int(cells_crossed) + 2)[:, np.newaxis]
        ground = self.cells[cell_of(start[0] + along * up, start[1] + along * side)]
        return np.asarray(np.mean(ground == WATER, axis=0))
