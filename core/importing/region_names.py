"""Which of a region's hospitals a name in a user's tables means."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from core.importing.names import Names
from core.importing.tables.reading import Row
from core.model import Hospital, Incident
from core.places.regions import km_to

# A hospital that lies further than this from the region's is a namesake.
SAME_SITE_KM = 10
# Short forms count only in tables of which the region knows this share of the hospitals. In an
# exercise held elsewhere, "St. Antonius" is another one.
LEAST_KNOWN_SHARE = 0.5
GUESSED_POSITION = frozenset(("position_from_register", "position_from_town"))
# Such a code is a row's number, and says nothing outside its own file.
_NUMBERED = re.compile(r"[^\W\d]{0,2}[ -]?\d+")


class Meant(NamedTuple):
    """`is_exact` if the name is the hospital's own or an alias, and not a short form."""

    hospital: Hospital
    is_exact: bool


def hospitals_meant(region: Incident, rows: Sequence[Row]) -> list[Meant | None]:
    """For each row, which has an id and may have a name and a position. None if in doubt."""
    by_name = {_telling_id(hospital, region): hospital for hospital in region.hospitals}
    names = Names.of_values(
        "hospital", [vars(hospital) | {"id": name} for name, hospital in by_name.items()]
    )
    found = [_meant(row, names, by_name) for row in rows]
    if sum(map(bool, found)) >= LEAST_KNOWN_SHARE * len(rows):
        return found
    return [one if one and one.is_exact else None for one in found]


def _telling_id(hospital: Hospital, region: Incident) -> str:
    """Its name in place of a mere number. Namesakes stay two, so that their name is in doubt."""
    if not _NUMBERED.fullmatch(hospital.id):
        return hospital.id
    namesakes = sum(other.label == hospital.label for other in region.hospitals)
    return hospital.label if namesakes == 1 else f"{hospital.label} {hospital.id}"


def _meant(row: Row, names: Names, by_name: dict[str, Hospital]) -> Meant | None:
    words = [row.get("name") or row["id"], *row.get("aliases", ())]
    codes = [] if _NUMBERED.fullmatch(row["id"]) else [row["id"]]
    found = [
        Meant(by_name[same[0]], names.is_exact(word, same[0]))
        for word in (*words, *codes)
        if len(same := names.candidates(word)) == 1
    ]
    fitting = [one for one in found if not _lies_elsewhere(row, one)]
    return max(fitting, key=lambda one: one.is_exact, default=None)


def _lies_elsewhere(row: Row, meant: Meant) -> bool:
    """The region's own name for a hospital counts for more than our guess at a position."""
    if row.get("lat") is None or meant.hospital.position is None:
        return False
    if meant.is_exact and not GUESSED_POSITION.isdisjoint(row.get("assumed", ())):
        return False
    return km_to((row["lat"], row["lon"]), meant.hospital) > SAME_SITE_KM
