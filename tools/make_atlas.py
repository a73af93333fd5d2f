"""Write the offline map's data: python -m tools.make_atlas FOLDER

The folder holds Natural Earth's shapefiles at 1:10 million (public domain), at any depth.
conda-forge's package cartopy_offlinedata has them. Install pyshp and shapely first.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
import shapefile
import shapely

ROOT = Path(__file__).parents[1]
# Each kind's shapefile, and how many degrees its lines may move when they are simplified.
LANDSCAPE = {
    "land": ("ne_10m_admin_0_countries", 0.002),
    "lakes": ("ne_10m_lakes", 0.002),
    "rivers": ("ne_10m_rivers_lake_centerlines", 0.003),
    "built_up": ("ne_10m_urban_areas", 0.005),
}
# Built-up areas are many, so only Europe's are kept. West, south, east and north.
BUILT_UP_WITHIN = (-11, 35, 32, 66)


def write_landscape(folder: Path) -> None:
    """For each kind the size of every line, and all points as steps in thousandths of a degree."""
    arrays: dict[str, Any] = {}
    for kind, (name, tolerance) in LANDSCAPE.items():
        within = BUILT_UP_WITHIN if kind == "built_up" else None
        with shapefile.Reader(next(folder.rglob(f"{name}.shp"))) as reader:
            shapes = [shapely.geometry.shape(s) for s in reader.iterShapes(bbox=within) if s.points]
        parts = shapely.get_parts(shapely.simplify(shapes, tolerance))
        # The map fills by winding, so a hole must turn against the ring around it.
        lines = parts if kind == "rivers" else shapely.get_rings(shapely.orient_polygons(parts))
        points = np.round(shapely.get_coordinates(lines)[:, ::-1] * 1000)
        arrays[f"{kind}_steps"] = np.diff(points, axis=0, prepend=0).astype(np.int32).T.copy()
        arrays[f"{kind}_sizes"] = shapely.get_num_coordinates(lines)
    np.savez_compressed(ROOT / "dashboard/widgets/map/atlas.npz", **arrays)


if __name__ == "__main__":
    write_landscape(Path(sys.argv[1]))
