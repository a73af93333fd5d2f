"""The register's hospitals around a place, as rows of an incident."""

from collections.abc import Collection, Iterable
from itertools import islice

from core.clinical.needs import BURNS, CHILDREN, NEURO
from core.model import Hospital, InputError
from core.model.edits import fresh_ids
from core.places.register import RegisteredHospital, entries_near
from core.places.roads.ranking import quickest_first
from core.places.times import distance_km
from core.places.towns import HOME, Position, towns_around
from core.text import msg

NEAREST_KM, CENTRE_KM, SAME_CITY_KM = 60, 150, 10
TRAUMA_CENTRES = 3
# A dispatcher looks at home first, so a hospital across the border counts as this much further.
BORDER_FACTOR = 2
# No register holds capacities. De Boer's rule is at most one T1 or T2 an hour for each 100 beds.
BEDS_PER_PATIENT_AN_HOUR = 100
MOST_AN_HOUR = 12
# These are by level. The usual number counts where the beds are not known.
FEWEST_AN_HOUR = {1: 4, 2: 2}
USUAL_AN_HOUR = {1: 7, 2: 4}
T1_SHARE = {1: 0.55, 2: 0.4}
# The Calamiteitenhospitaal opens within half an hour. Its rates are invented.
_IN_A_DISASTER = {"available": False, "opens_min": 30, "t1_per_hour": 5, "total_per_hour": 40}


def nearby_hospitals(position: Position, count: int, taken: Collection[str] = ()) -> list[Hospital]:
    """The nearest by road, and beyond them the centres of special care. No id is among `taken`.

    What the register does not know is made up, and marked as assumed.
    """
    general = _general_hospitals(position)
    country = _country(position, general)

    def factor(entry: RegisteredHospital) -> float:
        return 1 if entry.country == country else BORDER_FACTOR

    nearest = islice(quickest_first(position, general, factor), count)
    return _rows(position, {*nearest, *_centres(position, general)}, taken)


def hospitals_within(
    position: Position, km: float, taken: Collection[str] = (), *, by_road: bool = False
) -> list[Hospital]:
    """As `nearby_hospitals`, with all that lie so near in a straight line, and at least one.

    With `by_road` they are as many, but the nearest by road. One that is opened only for a
    disaster is among them, switched off.
    """
    general = _general_hospitals(position)
    usable = [e for e in entries_near(position) if e.emergency or e.only_in_disasters]
    within = [entry for entry in usable if _km(position, entry) <= km]
    if by_road:
        within = _nearest(position, usable, len(within))
    chosen = {*_nearest(position, general, 1), *within, *_centres(position, general)}
    return _rows(position, chosen, taken)


def _nearest(
    position: Position, entries: Iterable[RegisteredHospital], count: int
) -> list[RegisteredHospital]:
    return list(islice(quickest_first(position, entries), count))


def _general_hospitals(position: Position) -> list[RegisteredHospital]:
    """Nearest first in a straight line, and never none."""
    entries = [entry for entry in entries_near(position) if entry.emergency]
    countries = _countries_at(position)
    # Abroad its own hospitals would be missing. A place on the border is not abroad.
    is_abroad = bool(countries) and set(countries).isdisjoint(HOME)
    if not entries or _km(position, entries[0]) > NEAREST_KM or is_abroad:
        raise InputError(
            msg(
                "The register has no hospital near latitude {lat:g}, longitude {lon:g}. It holds "
                "Dutch, German and Belgian ones.",
                lat=position[0],
                lon=position[1],
            )
        )
    return entries


def _countries_at(position: Position) -> list[str]:
    """Those of the three nearest towns, nearest first."""
    return [town.country for town in towns_around(position, degrees=0.2, most=500)[:3]]


def _country(position: Position, general: list[RegisteredHospital]) -> str:
    """At sea, that of the nearest hospital."""
    return next(iter(_countries_at(position)), general[0].country)


def _centres(position: Position, general: list[RegisteredHospital]) -> list[RegisteredHospital]:
    """The nearest few of level 1, and the own country's nearest of level 1 and of each specialty.

    A dispatcher turns to those before any across the border.
    """
    country = _country(position, general)
    in_reach = [entry for entry in general if _km(position, entry) < CENTRE_KM]
    majors = [entry for entry in in_reach if entry.level == 1]
    own_majors = [entry for entry in majors if entry.country == country]
    centres = [*_nearest(position, majors, TRAUMA_CENTRES), *_nearest(position, own_majors, 1)]
    for specialty in (NEURO, BURNS, CHILDREN):
        # Where none is in reach, the nearest counts however far it is.
        offering = [entry for entry in general if specialty in entry.offers]
        own = [entry for entry in offering if entry in in_reach and entry.country == country]
        for nearest in _nearest(position, own or offering, 1):
            centres += [nearest, *_trauma_centre_beside(nearest, majors)]
    return centres


def _trauma_centre_beside(
    entry: RegisteredHospital, majors: list[RegisteredHospital]
) -> list[RegisteredHospital]:
    """That of its city, for patients who need both. A trauma centre is its own."""
    in_city = [major for major in majors if _km(entry.position, major) <= SAME_CITY_KM]
    return sorted(in_city, key=lambda major: _km(entry.position, major))[:1]


def _km(position: Position, entry: RegisteredHospital) -> float:
    return float(distance_km(*position, entry.lat, entry.lon))


def _rows(
    position: Position, entries: Iterable[RegisteredHospital], taken: Collection[str]
) -> list[Hospital]:
    ordered = quickest_first(position, sorted(entries, key=lambda entry: entry.name))
    return [*map(_row, ordered, fresh_ids("hospitals", taken))]


def _patients_an_hour(level: int, beds: int | None) -> int:
    if beds is None:
        return USUAL_AN_HOUR[level]
    return min(MOST_AN_HOUR, max(FEWEST_AN_HOUR[level], round(beds / BEDS_PER_PATIENT_AN_HOUR)))


def _row(entry: RegisteredHospital, hospital_id: str) -> Hospital:
    level = entry.level or 2
    total = _patients_an_hour(level, entry.beds)
    assumed = ["capacity_invented", "level_from_register" if entry.level else "level_unknown"]
    if entry.offers:
        assumed.append("offers_from_register")
    values = {
        "id": hospital_id,
        "name": entry.name,
        "aliases": entry.aliases,
        "lat": entry.lat,
        "lon": entry.lon,
        "level": level,
        "offers": entry.offers,
        "t1_per_hour": round(T1_SHARE[level] * total),
        "total_per_hour": total,
        "helicopters_per_hour": 3 if level == 1 else 1,
        "assumed": assumed,
    }
    if entry.only_in_disasters:
        values |= {**_IN_A_DISASTER, "beds": entry.beds}
    return Hospital.from_dict(values)
