"""Write the offline map's data: python -m tools.make_atlas countries-10m.json

The argument is the TopoJSON of the npm package world-atlas (Natural Earth, public domain).
"""

import json
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[1]


def write_borders(topology_path: Path) -> None:
    """Every country's outer rings, as steps in thousandths of a degree."""
    topology = json.loads(topology_path.read_text(encoding="utf-8"))
    scale, shift = (np.array(topology["transform"][key]) for key in ("scale", "translate"))
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    rings = []
    for country in topology["objects"]["countries"]["geometries"]:
        for polygon in [country["arcs"]] if country["type"] == "Polygon" else country["arcs"]:
            ring = np.vstack([arcs[i] if i >= 0 else arcs[~i][::-1] for i in polygon[0]])
            ring[:, 0] = np.unwrap(ring[:, 0], period=360)
            ring[:, 0] -= 360 * np.round(ring[:, 0].mean() / 360)
            rings.append(np.round(ring * 1000).astype(np.int32))
    np.savez_compressed(
        ROOT / "dashboard/widgets/map/borders.npz",
        steps=np.diff(np.vstack(rings), axis=0, prepend=0).astype(np.int32).T,
        ends=np.cumsum([len(ring) for ring in rings]),
    )


if __name__ == "__main__":
    write_borders(Path(sys.argv[1]))
