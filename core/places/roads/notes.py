"""Where an incident's driving times come from, in words."""

from collections import defaultdict
from typing import Literal

from core.model import Incident
from core.places.roads.legs import needed_drives, uses_roads
from core.text import joined, msg

Source = Literal["given", "log", "made_up", "main_roads", "extract", "boat", "straight_line"]
MOST_NAMED = 8
_BY_CODE: dict[str, Source] = {
    "drives_from_log": "log",
    "drives_unknown": "made_up",
    "drives_by_road": "main_roads",
    "drives_from_extract": "extract",
    "no_road": "boat",
}


class DriveSources:
    """The source of the ambulance time between any two places of one incident."""

    def __init__(self, incident: Incident) -> None:
        self._sources: dict[tuple[str, str], Source] = {}
        for leg in incident.travel:
            if leg.ambulance_min is not None:
                assumed = [_BY_CODE[code] for code in leg.assumed if code in _BY_CODE]
                source = assumed[0] if assumed else "given"
                self._sources[leg.origin, leg.destination] = source
                self._sources.setdefault((leg.destination, leg.origin), source)

    def between(self, origin: str, destination: str) -> Source:
        return self._sources.get((origin, destination), "straight_line")


def road_notes(incident: Incident) -> list[str]:
    """In an incident that uses roads, a sentence for each kind of drive that falls short."""
    if not uses_roads(incident):
        return []
    sources = DriveSources(incident)
    drives: dict[Source, list[str]] = defaultdict(list)
    for station, others in needed_drives(incident):
        for other in others:
            drive = msg("{origin} to {destination}", origin=station.label, destination=other.label)
            drives[sources.between(station.id, other.id)].append(drive)
    sentences = {
        "straight_line": msg(
            "The roads are missing or incomplete here, so the straight line counts: {drives}."
        ),
        "boat": msg("There is no road here, so a crossing by boat is assumed: {drives}."),
    }
    if "extract" in drives:
        sentences["main_roads"] = msg(
            "Your OpenStreetMap file does not cover these, so the main roads count: {drives}."
        )
    return [
        sentences[source].fill(drives=_listed(names))
        for source, names in drives.items()
        if source in sentences
    ]


def road_times_added(before: Incident, after: Incident) -> int:
    """How many of the travel times are new or changed, and come from roads."""
    sources = DriveSources(after)
    new = set(after.travel) - set(before.travel)
    return sum(
        sources.between(leg.origin, leg.destination) in ("main_roads", "extract") for leg in new
    )


def _listed(names: list[str]) -> str:
    listed = joined(names[:MOST_NAMED], "; ")
    if len(names) <= MOST_NAMED:
        return listed
    return msg("{names} and {count} more", names=listed, count=len(names) - MOST_NAMED)
