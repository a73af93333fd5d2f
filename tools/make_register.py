"""Write the register of hospitals: python -m tools.make_register RIVM.geojson NL.csv DE.csv

The arguments are RIVM's list of emergency departments of 2019 (erikvullings/ziekenhuizen, MIT) and
Eurostat's lists of Dutch and German hospitals (eurostat/basic-services, EUPL-1.2).
"""

import csv
import gzip
import json
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from core.places.register import RegisteredHospital
from core.places.times import distance_km

TARGET = Path(__file__).parents[1] / "core" / "travel" / "hospitals.tsv.gz"
SAME_SITE_KM = 0.6
# From an informal list of the Dutch major trauma centres. No other level is known.
LEVEL1 = re.compile(
    "MST Enschede|Isala Zwolle|Radboudumc|Universitair Medisch Centrum (Groningen|Utrecht|Leiden)$"
    "|Academisch|VU Medisch|Erasmus|ETZ Elisabeth|HMC Westeinde"
)
# Names in daily use that neither list has, and that are not plain initials.
KNOWN_AS = {
    "Ziekenhuisgroep Twente": "ZGT",
    "Academisch Medisch Centrum": "Amsterdam UMC|AUMC",
    "VU Medisch Centrum": "VUmc|AUMC",
    "Academisch Ziekenhuis Maastricht": "MUMC|azM",
    "Admiraal De Ruyter": "ADRZ",
    "Albert Schweitzer": "ASz",
    "Erasmus": "EMC",
    "Radboudumc": "Radboud",
    "Noordwest": "NWZ",
    "Ommelander": "OZG",
    "Röpcke": "Saxenburgh Medisch Centrum",
    "Leeuwarden": "Frisius",
    "Tjongerschans": "Frisius",
}
NO_EMERGENCIES = re.compile(
    r"tages|psych|reha|\bLWL\b|\bLVR\b|ambulanz|sucht|forensi|geriatr|kinder|kanker|augen|"
    r"\bTK\b|\bZfP\b|vitos|leeuwenhoek",
    re.IGNORECASE,
)
_LEGAL = re.compile(r"\b(g?GmbH|AöR|AG|KG|e\. ?V\.|gemeinnützige|Stichting|& Co\.?)(?=\W|$)")
_TOWNS = {"s-Gravenhage": "Den Haag", "Hoogland": "Amersfoort", "Amsterdam Zuidoost": "Amsterdam"}


def _clean(text: str) -> str:
    return " ".join(_LEGAL.sub("", text.replace("|", " ")).split()).strip(" ,-")


def _entry(
    site: str, owner: str, town: str, lat: float, lon: float, country: str
) -> RegisteredHospital:
    site, owner = _clean(site), _clean(owner)
    if len(site.split()) < 2 or re.search(r"^(haupt|standort|locatie|betriebs)|\d", site, re.I):
        site = owner
    town = _TOWNS.get(town.lstrip("'"), re.sub(r" (Nh|Ov)$|,.*", "", town))
    dutch = country == "NL"
    more = [also for key, also in KNOWN_AS.items() if dutch and key in f"{site} {owner}"]
    others = tuple(name for name in (owner, *"|".join(more).split("|")) if name not in ("", site))
    level = 1 if dutch and LEVEL1.search(site) else None
    return RegisteredHospital(site, town, round(lat, 4), round(lon, 4), level, False, others)


def _rivm(path: Path) -> Iterator[RegisteredHospital]:
    for feature in json.loads(path.read_text("utf-8"))["features"]:
        row, (lon, lat) = feature["properties"], feature["geometry"]["coordinates"]
        yield _entry(row["locatie"], row["organisatie"], row["plaats"], lat, lon, "NL")._replace(
            emergency=True
        )


def _eurostat(path: Path) -> Iterator[RegisteredHospital]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            if row["lat"] and "poli" not in row["facility_type"]:
                at = float(row["lat"]), float(row["lon"])
                yield _entry(row["site_name"], row["hospital_name"], row["city"], *at, row["cc"])


def merged(entries: list[RegisteredHospital]) -> list[RegisteredHospital]:
    """One entry a site, under the first list's name, and known by the other names too."""
    kept: list[RegisteredHospital] = []
    for entry in entries:
        km = distance_km(entry.lat, entry.lon, [k.lat for k in kept], [k.lon for k in kept])
        if kept and km.min() < SAME_SITE_KM:
            twin = kept[km.argmin()]
            names = dict.fromkeys((twin.name, *twin.others, entry.name, *entry.others))
            kept[km.argmin()] = twin._replace(others=tuple(names)[1:])
        else:
            kept.append(entry)
    return kept


if __name__ == "__main__":
    rivm, *eurostat = map(Path, sys.argv[1:])
    listed = [*_rivm(rivm), *(entry for path in eurostat for entry in _eurostat(path))]
    sites = merged([entry for entry in listed if not NO_EMERGENCIES.search(entry.name)])
    lines = (
        f"{e.name}\t{e.town}\t{e.lat}\t{e.lon}\t{e.level or ''}\t{e.emergency:d}\t"
        + "|".join(e.others)
        for e in sites
    )
    TARGET.write_bytes(gzip.compress("\n".join(lines).encode(), mtime=0))
    print(f"{len(sites):,} sites")
