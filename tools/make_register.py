"""Write the register of hospitals and posts: python -m tools.make_register FOLDER

docs/credits.md names the sources. The folder holds them as:

    netherlands/ziekenhuizen_seh_2019.geojson           RIVM's emergency departments
    netherlands/ambulancestandplaatsen_2019.geojson     RIVM's ambulance posts
    netherlands/postcode_population_2018.csv            CBS's postcodes, with their municipality
    netherlands/eurostat_NL.csv and eurostat_DE.csv     Eurostat's lists of all hospitals
    germany/emergency_hospitals_2022.csv                the Krankenhausverzeichnis, with positions
    germany/helicopter_bases.csv                        call sign, place and position
    belgium_emergency_hospitals_2020.csv                Eurostat's sites with a department
"""

import gzip
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from tools.register.hospitals import hospitals
from tools.register.posts import ambulance_posts, helicopter_bases

PLACES = Path(__file__).parents[1] / "core" / "places"


def _write(name: str, records: Sequence[tuple[object, ...]]) -> None:
    """A JSON list with each record's fields in their order, a record a line."""
    lines = ",\n".join(json.dumps(record, ensure_ascii=False) for record in records)
    (PLACES / name).write_bytes(gzip.compress(f"[{lines}]".encode(), mtime=0))
    print(f"{name}: {len(records):,} sites")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    folder = Path(sys.argv[1])
    _write("hospitals.json.gz", hospitals(folder))
    _write("posts.json.gz", [*ambulance_posts(folder), *helicopter_bases(folder)])
