"""Positions for an exercise that gives none: from the register, its titles and its drives."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.model import Hospital, Incident, Place
from core.model.words import words_of
from core.places.register import (
    MOST_MATCHED,
    REGION_KM,
    Wanted,
    candidates,
    entries_near,
    entry_at,
    match,
)
from core.places.times import Travel, distance_km
from core.places.towns import Position, Town, towns_named

# How far the drives may miss, on average, from a position that is taken for the scene.
MOST_MISS_MIN = 8
NEAREST_HOSPITAL_KM = 40


def placed(incident: Incident, titles: Sequence[str]) -> Incident:
    """Each guess is marked as assumed. Given travel times are never changed."""
    for _ in range(2):  # Hospitals show where the scene is, which then tells their namesakes apart.
        incident = _with_scene(_with_register(incident), titles)
    incident = _with_scene(_with_towns(incident), titles)
    return incident.replace(hospitals=[_with_level(hospital) for hospital in incident.hospitals])


def _drives(incident: Incident) -> dict[str, float]:
    """From the first station, where the handbook or a log gives them."""
    guessed = {leg.destination for leg in incident.travel if "drives_unknown" in leg.assumed}
    travel = Travel(incident)
    return {
        hospital.id: travel.minutes(station.id, hospital.id)
        for station in incident.stations[:1]
        for hospital in incident.hospitals
        if travel.is_given(station.id, hospital.id) and hospital.id not in guessed
    }


def _with_register(incident: Incident) -> Incident:
    if all(hospital.position for hospital in incident.hospitals):
        return incident
    drives, scene = _drives(incident), next((s.position for s in incident.stations), None)
    wanted = [Wanted(h.label, minutes=drives.get(h.id)) for h in incident.hospitals]
    # Where the user lists specialties, a hospital without any has none.
    listed = any(h.offers and "offers_from_register" not in h.assumed for h in incident.hospitals)
    hospitals = []
    for hospital, entry in zip(incident.hospitals, match(wanted, scene), strict=True):
        if entry and not hospital.position:
            hospital = hospital.assuming("position_from_register", lat=entry.lat, lon=entry.lon)
            if entry.offers and not listed:
                hospital = hospital.assuming("offers_from_register", offers=entry.offers)
        hospitals.append(hospital)
    return incident.replace(hospitals=hospitals)


def _with_towns(incident: Incident) -> Incident:
    """A hospital that the register lacks is in the town that ends its name, if that is near."""
    known = [place.position for place in incident.places if place.position]
    if not known or len(incident.hospitals) > MOST_MATCHED:
        return incident
    hospitals = []
    for hospital in incident.hospitals:
        words = [] if hospital.position else _with_its_town(hospital.label, known[0]).split()
        endings = [" ".join(words[-count:]) for count in (3, 2, 1) if count < len(words)]
        found = (towns_named(ending, known[0]) for ending in endings if len(ending) > 2)
        towns = next(filter(None, found), [])
        if len(towns) == 1 and _is_that_town(towns[0], words, known[0]):
            hospital = hospital.assuming("position_from_town", lat=towns[0].lat, lon=towns[0].lon)
        hospitals.append(hospital)
    return incident.replace(hospitals=hospitals)


def _with_its_town(name: str, near: Position) -> str:
    """Of several sites in one town it is not known which is meant, but the town is."""
    sites, spelt = candidates(name)
    towns = {e.town for e in sites if distance_km(*near, e.lat, e.lon) < REGION_KM / 2}
    return f"{name} {towns.pop()}" if spelt and len(towns) == 1 else name


def _is_that_town(town: Town, words: list[str], near: Position) -> bool:
    """Many a village is called Nord or Mitte, so the town must have a hospital in the register."""
    if distance_km(*near, town.lat, town.lon) > REGION_KM / 2:
        return False
    nearest = entries_near((town.lat, town.lon))[:5]
    return any({*words_of(words[-1])} & {*words_of(entry.town)} for entry in nearest)


def _with_level(hospital: Hospital) -> Hospital:
    entry = entry_at(hospital.position)
    if entry and entry.level and "level_unknown" in hospital.assumed:
        return hospital.assuming("level_from_register", level=entry.level)
    return hospital


def _with_scene(incident: Incident, titles: Sequence[str]) -> Incident:
    hospitals = [hospital for hospital in incident.hospitals if hospital.position]
    if not hospitals or not incident.stations or any(s.position for s in incident.stations):
        return incident
    drives = _drives(incident)
    timed = [hospital for hospital in hospitals if hospital.id in drives]
    at = np.array([hospital.position for hospital in hospitals])

    def miss(spots: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each spot, at the pace that suits it best."""
        if len(timed) < 3:
            return np.zeros(len(spots))
        there, given = (
            np.array([h.position for h in timed]),
            np.array([drives[h.id] for h in timed]),
        )
        km, settings = distance_km(spots[:, :1], spots[:, 1:], *there.T), incident.settings
        estimate = settings.ambulance_start_min + settings.ambulance_min_per_km * km
        pace = np.clip(given.sum() / estimate.sum(axis=1, keepdims=True), 0.7, 1.4)
        return np.asarray(np.abs(pace * estimate - given).mean(axis=1))

    middle = np.median(at, axis=0)
    steps = np.linspace(-1, 1, 201)
    grid = middle + np.stack(np.meshgrid(steps, 1.6 * steps), axis=-1).reshape(-1, 2)
    misses = miss(grid)

    def straight_miss(town: Position) -> float:
        settings = incident.settings
        km = [distance_km(*town, h.lat or 0, h.lon or 0) for h in timed]
        estimates = settings.ambulance_start_min + settings.ambulance_min_per_km * np.array(km)
        return float(np.abs(estimates - [drives[h.id] for h in timed]).sum())

    # A title may name the district as well as the place.
    for town in sorted(_towns_in(titles, (middle[0], middle[1])), key=straight_miss):
        near = distance_km(*town, *at.T).min() < NEAREST_HOSPITAL_KM
        if near and miss(np.array([town]))[0] < min(MOST_MISS_MIN, misses.min() + 3):
            return _at(
                incident,
                [
                    s.assuming("position_from_town", lat=town[0], lon=town[1])
                    for s in incident.stations
                ],
            )
    if len(timed) < 3 or misses.min() > MOST_MISS_MIN:
        return incident
    lat, lon = grid[misses.argmin()].round(2).tolist()
    return _at(
        incident, [s.assuming("position_from_drives", lat=lat, lon=lon) for s in incident.stations]
    )


def _at(incident: Incident, stations: list[Place]) -> Incident:
    return incident.replace(stations=stations)


def _towns_in(titles: Sequence[str], near: Position) -> list[Position]:
    words = [re.findall(r"[^\W\d_]+", title)[:40] for title in titles[:60]]
    names = (
        " ".join(line[i : i + length])
        for line in words
        for length in (3, 2, 1)
        for i in range(len(line) - length + 1)
        if line[i][0].isupper() or len(line) == 1
    )
    found = (towns_named(name, near) for name in dict.fromkeys(names) if len(name) > 2)
    return [(towns[0].lat, towns[0].lon) for towns in found if len(towns) == 1]
