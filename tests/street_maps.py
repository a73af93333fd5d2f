"""A tiny OpenStreetMap extract near Goor, with times that can be worked out by hand.

A hundredth of a degree of latitude is 1.112 km. From the south point S a one-way primary road
leads 0.09° north to N. The way back is a residential street over the same line.
"""

import osmium

SOUTH, NORTH = (52.24, 6.58), (52.33, 6.58)
# 10.008 km at 80 and at 30 km/h, and a minute to get under way.
THERE_MIN, BACK_MIN = 8.5, 21.0
STREETS = (
    {"highway": "primary", "oneway": "yes"},
    {"highway": "residential"},
    {"highway": "cycleway"},
)


def write_extract(folder, streets=STREETS):
    path = folder / "goor.osm.pbf"
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for number, (lat, lon) in enumerate((SOUTH, NORTH), 1):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=(lon, lat)))
        for number, tags in enumerate(streets, 1):
            # Point 3 lies beyond the edge of the extract.
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=[1, 2, 3], tags=tags))
    return path
