"""The coverage sample, from RIVM's ambulance posts of 2019 and CBS's postcodes of 2018.

python -m tools.samples.twente POSTS.geojson POSTCODES.csv
"""

import csv
import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from core.coverage.from_tables import PERIODS
from core.coverage.problem import Coverage
from core.formats.incident_json import record_json
from core.places.times import distance_km

CALLS_A_YEAR_PER_1000 = 70
FLEET = (24, 18, 12)


def make(posts: Path, postcodes: Path) -> dict[str, Any]:
    with postcodes.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    lats, lons = ([float(row[axis]) for row in rows] for axis in ("lat", "lon"))
    bases: list[dict[str, Any]] = []
    names, people = Counter[str](), []
    for post in json.loads(posts.read_text("utf-8"))["features"]:
        lon, lat = post["geometry"]["coordinates"]
        km = distance_km(lat, lon, lats, lons)
        if rows[km.argmin()]["zorgkantoor"] == "TWENTE":
            names[name := post["properties"]["Standplaats"]] += 1
            label = name + f" {names[name]}" * (names[name] > 1)
            bases.append(
                {
                    "id": f"B{len(bases) + 1}",
                    "name": label,
                    "lat": round(lat, 4),
                    "lon": round(lon, 4),
                    "max_vehicles": 4,
                    "today": [0, 0, 0],
                }
            )
            people.append(
                sum(int(row["population"]) for row, far in zip(rows, km, strict=True) if far < 5)
            )
    # Today's placement is made up too: ambulances go where the most people live around a post.
    for period, fleet in enumerate(FLEET):
        for _ in range(fleet):
            free = [
                (n / (1 + 2 * base["today"][period]), i)
                for i, (n, base) in enumerate(zip(people, bases, strict=True))
                if base["today"][period] < 4
            ]
            bases[max(free)[1]]["today"][period] += 1
    daily = CALLS_A_YEAR_PER_1000 / 1000 / 365
    return {
        "format": 1,
        "name": "Twente",
        "notes": "Real posts (RIVM, 2019) and populations (CBS, 2018). "
        "Call rates, fleet and today's placement are assumptions.",
        "service_min": 65,
        "move_cost": 0.01,
        "periods": [
            {"name": name, "minutes": 480, "vehicles": fleet}
            for (name, _, _), fleet in zip(PERIODS, FLEET, strict=True)
        ],
        "bases": bases,
        "demand": [
            {
                "id": row["pc4"],
                "name": f"{row['pc4']} {row['plaats'].title()}",
                "lat": round(float(row["lat"]), 4),
                "lon": round(float(row["lon"]), 4),
                "calls": [
                    round(int(row["population"]) * daily * share, 4) for _, _, share in PERIODS
                ],
            }
            for row in rows
            if row["zorgkantoor"] == "TWENTE"
        ],
    }


if __name__ == "__main__":
    text = record_json(Coverage.from_dict(make(*map(Path, sys.argv[1:3]))))
    (Path(__file__).parents[2] / "sample_data" / "twente.json").write_text(text, encoding="utf-8")
