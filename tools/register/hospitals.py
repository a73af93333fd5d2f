"""The register's sites, from the lists of three countries."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from core.clinical.needs import BURNS, CHILDREN, NEURO
from core.places.register import RegisteredHospital
from core.places.times import distance_km
from tools.register import corrections, names
from tools.register.sources import Row, csv_rows, geojson_rows, position_of

SAME_SITE_KM, SAME_BUILDING_KM = 0.6, 0.1
HIGHEST_EMERGENCY_LEVEL = "3"
# A smaller site takes no casualties, unless it is all that an island has.
FEWEST_BEDS = 50
# The list gives some small branches the emergency level of their group's main site.
FEWEST_BEDS_AT_LEVEL1 = 250
# Fewer are a visiting surgeon's beds, and no department that is on call.
FEWEST_NEUROSURGERY_BEDS = 8
_NO_CASUALTIES = re.compile(
    r"tages|psych|reha|\bLWL\b|\bLVR\b|ambulanz|sucht|forensi|geriatr|kinder|kanker|augen|"
    r"\bTK\b|\bZfP\b|vitos|leeuwenhoek",
    re.IGNORECASE,
)
_SPECIALIST = re.compile(
    r"kinder|pädiatr|frauenklinik|enfants|psych|\bLWL\b|\bLVR\b|nerven|neurolog|neurochir|augen|"
    r"herz-?zentrum|diabetes|cardio|geriatr|orthopäd|fach-?k|privat|privita|praxisklinik|bezirks|"
    r"naturheil|\bBDH\b|\bSKH\b|sächsisches krankenhaus",
    re.IGNORECASE,
)


def hospitals(folder: Path) -> list[RegisteredHospital]:
    """Those that take casualties, and then the other sites, which a user's list may name."""
    listed = [
        *_dutch(geojson_rows(folder / "netherlands" / "ziekenhuizen_seh_2019.geojson")),
        *_german(csv_rows(folder / "germany" / "emergency_hospitals_2022.csv")),
        *_belgian(csv_rows(folder / "belgium_emergency_hospitals_2020.csv")),
    ]
    sites: list[RegisteredHospital] = []
    for entry in sorted(map(_corrected, listed), key=_weight):
        _add(sites, entry, SAME_BUILDING_KM if entry.emergency else SAME_SITE_KM)
    for country in ("NL", "DE"):
        for entry in _eurostat(csv_rows(folder / "netherlands" / f"eurostat_{country}.csv")):
            _add(sites, entry, SAME_SITE_KM)
    sites = [*map(_with_known_facts, [*sites, *corrections.UNLISTED])]
    _check(sites, listed)
    return sites


def _dutch(rows: Iterable[Row]) -> Iterator[RegisteredHospital]:
    for row in rows:
        if not _NO_CASUALTIES.search(row["locatie"]):
            entry = _as_listed(row["locatie"], row["organisatie"], row["plaats"], row, "NL")
            yield _called(entry, names.dutch_name(entry.name))._replace(emergency=True)


def _german(rows: list[Row]) -> Iterator[RegisteredHospital]:
    universities = [row for row in rows if row["university"] == "1"]
    by_size = sorted(universities, key=lambda row: int(row["beds_total"]))
    main_sites = list({row["hospital"]: row for row in by_size}.values())
    for row in filter(lambda row: row["lat"], rows):
        name = names.german_name(row["site"], row["hospital"], row["town"])
        entry = _called(_as_listed(row["site"], row["hospital"], row["town"], row, "DE"), name)
        is_general = _is_general(row, corrections.NAMES.get(name, name))
        is_level1 = is_general and _is_level1(row, is_main_site=row in main_sites)
        # The module for children is also that of a plain children's ward.
        has_module = row["module_children"] == "1" and (is_level1 or not is_general)
        offered = {
            NEURO: int(row["beds_neurosurgery"]) >= FEWEST_NEUROSURGERY_BEDS,
            CHILDREN: has_module or int(row["beds_paediatric_surgery"]) > 0,
        }
        yield entry._replace(
            emergency=is_general,
            level=1 if is_level1 else None,
            beds=int(row["beds_total"]),
            offers=tuple(specialty for specialty, has in offered.items() if has),
        )


def _is_general(row: Row, name: str) -> bool:
    takes_adults = row["notfallstufe"] != "0" or row["module_severely_injured"] == "1"
    is_large_enough = int(row["beds_total"]) >= FEWEST_BEDS or "Insel" in name
    return takes_adults and is_large_enough and not _SPECIALIST.search(name)


def _is_level1(row: Row, *, is_main_site: bool) -> bool:
    is_highest = row["notfallstufe"] == HIGHEST_EMERGENCY_LEVEL
    # Of the army's hospitals only the beds for civilians are counted.
    is_large = int(row["beds_total"]) >= FEWEST_BEDS_AT_LEVEL1 or "Bundeswehr" in row["hospital"]
    return is_large and (is_highest or row["module_severely_injured"] == "1" or is_main_site)


def _belgian(rows: Iterable[Row]) -> Iterator[RegisteredHospital]:
    for row in rows:
        town = re.sub(r"-+\d.*", "", row["city"]).title().replace("Liege", "Liège")
        name = names.belgian_name(row["site_name"], row["hospital_name"], town)
        listed = (names.without_legal_form(row[key]) for key in ("site_name", "hospital_name"))
        yield RegisteredHospital(
            name,
            town,
            *position_of(row),
            country="BE",
            emergency=not _SPECIALIST.search(corrections.NAMES.get(name, name)),
            beds=int(row["cap_beds"]),
            others=_distinct(*listed),
        )


def _eurostat(rows: Iterable[Row]) -> Iterator[RegisteredHospital]:
    """These lists have every site, and do not say which has an emergency department."""
    for row in rows:
        if row["lat"] and "poli" not in row["facility_type"]:
            entry = _as_listed(row["site_name"], row["hospital_name"], row["city"], row, row["cc"])
            if not _NO_CASUALTIES.search(entry.name):
                yield _called(entry, names.dutch_name(entry.name)) if row["cc"] == "NL" else entry


def _as_listed(site: str, owner: str, town: str, row: Row, country: str) -> RegisteredHospital:
    site = site.removesuffix(" - Stationäre Behandlung")
    name = names.without_legal_form(site)
    if len(name.split()) < 2 or re.search(r"^(haupt|standort|locatie|betriebs)|\d", name, re.I):
        site, name = owner, names.without_legal_form(owner)
    town = corrections.TOWNS.get(town.lstrip("'"), re.sub(r" (Nh|Ov)$|,.*", "", town))
    groups = corrections.DUTCH_GROUPS if country == "NL" else {}
    more = [one for key, known in groups.items() if key in f"{site} {owner}" for one in known]
    others = _distinct(names.without_legal_form(owner), owner, *more)
    return RegisteredHospital(
        name, town, *position_of(row), country, listed_as=(site,), others=others
    )


def _called(entry: RegisteredHospital, name: str) -> RegisteredHospital:
    """It stays known by the name that it had."""
    return entry._replace(name=name, listed_as=_distinct(entry.name, *entry.listed_as))


def _distinct(*texts: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))


def _corrected(entry: RegisteredHospital) -> RegisteredHospital:
    entry = _called(entry, corrections.NAMES.get(entry.name, entry.name))
    if entry.name in corrections.NO_CASUALTIES:
        entry = entry._replace(emergency=False, level=None)
    return entry._replace(**corrections.FIELDS.get(entry.name, {}))


def _weight(entry: RegisteredHospital) -> tuple[bool, int]:
    """Of several on one site, the largest general hospital comes first and gives its name."""
    return not entry.emergency, -(entry.beds or 0)


def _add(sites: list[RegisteredHospital], entry: RegisteredHospital, same_km: float) -> None:
    """A site that is there already takes over its names, its position and its specialties."""
    km = distance_km(entry.lat, entry.lon, [s.lat for s in sites], [s.lon for s in sites])
    if sites and km.min() < same_km:
        twin = sites[km.argmin()]
        positions = dict.fromkeys((twin.position, *twin.also_at, entry.position))
        sites[km.argmin()] = twin._replace(
            listed_as=_distinct(*twin.listed_as, entry.name, *entry.listed_as),
            others=_distinct(*twin.others, *entry.others, entry.town),
            also_at=tuple(positions)[1:],
            offers=(*twin.offers, *entry.offers),
        )
    elif entry.emergency:
        sites.append(entry)
    elif not _NO_CASUALTIES.search(entry.name):
        sites.append(entry._replace(offers=()))


def _with_known_facts(entry: RegisteredHospital) -> RegisteredHospital:
    offers, level = set(entry.offers), entry.level
    if entry.name in corrections.UNIVERSITY_CENTRES:
        offers, level = offers | {NEURO, CHILDREN}, 1
    if entry.name in corrections.OTHER_TRAUMA_CENTRES:
        offers, level = offers | {NEURO}, 1
    if entry.name in corrections.BURN_CENTRES:
        offers.add(BURNS)
    return entry._replace(
        level=level,
        offers=tuple(name for name in (NEURO, BURNS, CHILDREN) if name in offers),
        aliases=corrections.ALIASES.get(entry.name, ()),
        listed_as=tuple(name for name in entry.listed_as if name != entry.name),
        others=tuple(name for name in entry.others if name not in (*entry.own_names, entry.town)),
    )


def _check(sites: list[RegisteredHospital], listed: list[RegisteredHospital]) -> None:
    """A correction that meets no site would be lost unseen when a list or a rule changes."""
    general = [site.name for site in sites if site.emergency]
    if twice := {name for name in general if general.count(name) > 1}:
        raise SystemExit(f"Several sites have the name {sorted(twice)}")
    known = {site.name for site in [*sites, *listed, *map(_corrected, listed)]}
    corrected = {
        *corrections.NAMES,
        *corrections.NO_CASUALTIES,
        *corrections.FIELDS,
        *corrections.UNIVERSITY_CENTRES,
        *corrections.OTHER_TRAUMA_CENTRES,
        *corrections.BURN_CENTRES,
        *corrections.ALIASES,
    }
    if unused := corrected - known:
        raise SystemExit(f"No site has the name {sorted(unused)}")
