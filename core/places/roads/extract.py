"""Driving times over every street of a user's own OpenStreetMap extract."""

from dataclasses import dataclass
from threading import Event

import numpy as np

from core.model import Incident, InputError
from core.places.roads.graph import Access, Drive, Graph
from core.places.roads.legs import needed_drives
from core.places.roads.pbf import Report, Streets, read_streets
from core.places.towns import Position
from core.text import msg

# A place further than this from every street lies outside the extract.
MOST_JOIN_KM = 1.0
# Assumed: getting under way, and 20 km/h between a place and its nearest street.
START_MIN, JOIN_MIN_PER_KM = 1.0, 3.0


@dataclass(frozen=True)
class ExtractDrives:
    """What an extract says of one incident: by station and other place, there and back."""

    known: dict[tuple[Position, Position], tuple[Drive, Drive]]

    def drives(
        self, station: Position, others: list[Position]
    ) -> list[tuple[Drive | None, Drive | None]]:
        return [self.known.get((station, other), (None, None)) for other in others]


def read_extract(content: bytes, incident: Incident, report: Report | None = None) -> ExtractDrives:
    """The drives that plans can need, between the places that the .osm.pbf file covers.

    Raises `InputError` if it is too large or damaged, or covers no such drive.
    """
    lat, lon, tails, heads, minutes = _largest_part(read_streets(content, report))
    onward, backward = (
        Graph(lat, lon, tails, heads, minutes),
        Graph(lat, lon, heads, tails, minutes),
    )
    joined = {}
    for position in {place.position for place in incident.places if place.position}:
        nodes, km = onward.nodes_within(position, MOST_JOIN_KM)
        if len(nodes):
            joined[position] = Access(nodes[:1], km[:1] * JOIN_MIN_PER_KM)
    known = {}
    for station, others in needed_drives(incident):
        if station.position not in joined:
            continue
        there, back = (graph.ways_from(joined[station.position]) for graph in (onward, backward))
        for end in (other.position for other in others if other.position in joined):
            assert station.position and end
            known[station.position, end] = (
                Drive(START_MIN + there.minutes_to(joined[end]), "drives_from_extract"),
                Drive(START_MIN + back.minutes_to(joined[end]), "drives_from_extract"),
            )
    if not known:
        raise InputError(
            msg(
                "This file does not cover the incident: it needs roads within {km:g} km of a "
                "station and of another place.",
                km=MOST_JOIN_KM,
            )
        )
    return ExtractDrives(known)


def read_extract_until(
    content: bytes, incident: Incident, stop: Event, report: Report
) -> ExtractDrives:
    """`read_extract` as background work, which ends with an `InputError` once it is stopped."""

    def report_or_end(progress: tuple[int, int]) -> None:
        if stop.is_set():
            raise InputError(msg("Reading the roads was stopped."))
        report(progress)

    return read_extract(content, incident, report_or_end)


def _largest_part(streets: Streets) -> Streets:
    """The streets that can all be reached from each other, so that no place joins a trap."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    lat, lon, tails, heads, minutes = streets
    if not len(minutes):
        raise InputError(msg("This file holds no roads."))
    links = csr_array((np.ones(len(tails), bool), (tails, heads)), shape=(len(lat), len(lat)))
    _, parts = connected_components(links, connection="strong")
    is_kept = parts == np.bincount(parts).argmax()
    renumbered, stays = np.cumsum(is_kept) - 1, is_kept[tails] & is_kept[heads]
    tails, heads = renumbered[tails[stays]], renumbered[heads[stays]]
    return Streets(lat[is_kept], lon[is_kept], tails, heads, minutes[stays])
