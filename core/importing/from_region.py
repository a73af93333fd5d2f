"""What the user's region adds to the hospitals and vehicles that a handbook or a log names.

What the tables give always stands. Nothing that they do not name is added: the best plan would
use it, and the team would be blamed for means that it never had.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeVar

from core.importing.names import Names
from core.importing.region_names import GUESSED_POSITION, Meant, hospitals_meant
from core.importing.tables.destinations import is_stay
from core.importing.tables.reading import Reading, Row
from core.importing.tables.specialties import TICKED
from core.importing.tables.values import vehicle_kind
from core.model import Hospital, Incident, Place, Vehicle
from core.model.assumed import FILLS, LIMITS, Assuming
from core.model.edits import fresh_ids, ids_in_use
from core.model.errors import quoted
from core.model.record import plain
from core.text import joined, msg

A = TypeVar("A", bound=Assuming)
_LONGEST_NAME = 200


class InRegion:
    """One reading of tables against a region. Call its four steps in the order below.

    The rows of `base`, and of a workbook that Surgeboard saved, get names from it and no more.
    """

    def __init__(self, region: Incident, base: Incident, readings: Sequence[Reading]) -> None:
        self._region, self._base, self._readings = region, base, readings
        self._words: dict[str, Meant] = {}
        # The rows that the tables add, each with the region's hospital.
        self._matched: list[tuple[Row, Meant]] = []
        # The labels of the hospitals that were filled in, by their id in the region.
        self._filled: dict[str, str] = {}
        self._short_forms: list[str] = []

    def share_names(self) -> Incident:
        """A log's word becomes an alias of the listed hospital that the region knows by it.

        This changes the handbook's rows, and returns `base` with its hospitals changed likewise.
        """
        stored = [dict(hospital) for hospital in self._base.hospitals]
        handbook = [one for one in self._readings if one.kind == "hospitals"]
        tables = [stored, *([row for _, row in one.rows] for one in handbook)]
        listed = [row for table in tables for row in table]
        names = Names.of_values("hospital", listed)
        words = [word for word in self._logged_words() if len(names.candidates(word)) != 1]
        found = iter(hospitals_meant(self._region, [*listed, *({"id": word} for word in words)]))
        matched = [_unrivalled([(row, next(found)) for row in table]) for table in tables]
        self._words = {word: meant for word, meant in zip(words, found, strict=True) if meant}
        for row, meant in (pair for table in matched for pair in table):
            if new := self._words_for(meant.hospital):
                row["aliases"] = [*row.get("aliases", ()), *new]
        for reading, pairs in zip(handbook, matched[1:], strict=True):
            self._matched += [] if reading.verbatim else pairs
        # Not by `replace`, which would settle whether ambulances are unlimited.
        return self._base.model_copy(update={"hospitals": tuple(map(Hospital.from_dict, stored))})

    def join_hospitals(self, from_logs: Sequence[Reading]) -> None:
        """Of the hospitals that only a log names, those that the region knows as one become one."""
        for reading in (one for one in from_logs if one.kind == "hospitals"):
            kept, first = [], dict[str, Row]()
            for number, row in reading.rows:
                meant = self._words.get(row["id"])
                if meant and meant.hospital.id in first:
                    if "beds" in row:
                        first[meant.hospital.id]["beds"] += row["beds"]
                    continue
                kept.append((number, row))
                if meant:
                    first[meant.hospital.id] = row
                    row |= {
                        "name": meant.hospital.label,
                        "aliases": self._words_for(meant.hospital),
                    }
                    self._matched.append((row, meant))
            reading.rows = kept

    def filled_in(self, incident: Incident) -> Incident:
        """`incident` is what the tables made. A value keeps the mark that it has in the region."""
        hospitals = {hospital.id: hospital for hospital in incident.hospitals}
        known = {row["id"]: meant for row, meant in self._matched if row["id"] in hospitals}
        for name, meant in known.items():
            if not meant.is_exact:
                self._note_short_form(hospitals[name], meant.hospital)
            hospitals[name] = self._filled_hospital(hospitals[name], meant.hospital)
        return self._with_vehicles(incident.replace(hospitals=list(hospitals.values())))

    def after_placing(self, incident: Incident) -> Incident:
        """A name such as "Isala" fits several sites. The register may since have told which."""
        done = {row["id"] for row, _ in self._matched} | self._stored_ids("hospitals")
        free = {h.position: h for h in self._region.hospitals if h.id not in self._filled}
        hospitals = []
        for hospital in incident.hospitals:
            is_open = hospital.id not in done and "position_from_register" in hospital.assumed
            known = free.pop(hospital.position, None) if is_open else None
            if known:
                self._note_short_form(hospital, known)
            hospitals.append(self._filled_hospital(hospital, known) if known else hospital)
        return incident.replace(hospitals=hospitals)

    @property
    def notes(self) -> list[str]:
        if not self._filled:
            return []
        summary = msg(
            "What the tables leave open about these comes from {region}: {names}.",
            region=quoted(self._region.name),
            names=joined(list(self._filled.values()), ", "),
        )
        return [*self._short_forms, summary]

    def _stored_ids(self, part: str) -> set[str]:
        saved = (one for one in self._readings if one.kind == part and one.verbatim)
        return ids_in_use(self._base, part) | {row["id"] for one in saved for _, row in one.rows}

    def _note_short_form(self, hospital: Hospital, known: Hospital) -> None:
        written = hospital.id if hospital.label == known.label else hospital.label
        text = msg("{name} is taken to be {entry}", name=quoted(written), entry=known.label)
        self._short_forms.append(joined((text, "."), ""))

    def _logged_words(self) -> list[str]:
        rows = (row for one in self._readings if one.kind == "log" for _, row in one.cleared)
        words = dict.fromkeys(row.get("hospital", "")[:_LONGEST_NAME] for row in rows)
        return [word for word in words if plain(word) and not is_stay(word)]

    def _words_for(self, hospital: Hospital) -> list[str]:
        return [word for word, meant in self._words.items() if meant.hospital is hospital]

    def _has_column(self, kind: str, *fields: str) -> bool:
        return any(one.kind == kind and one.has(*fields) for one in self._readings)

    def _filled_hospital(self, hospital: Hospital, known: Hospital) -> Hospital:
        self._filled[known.id] = hospital.label
        fields: list[str] = []
        is_placed = hospital.position and GUESSED_POSITION.isdisjoint(hospital.assumed)
        if known.position and not is_placed:
            fields += ["lat", "lon"]
        if {"level_unknown", "level_from_register"} & {*hospital.assumed}:
            fields.append("level")
        # Where a table lists specialties, a hospital without any has none.
        if not self._has_column("hospitals", "offers", *TICKED):
            fields.append("offers")
        if not self._has_column("hospitals", "helicopters_per_hour", "helipad"):
            fields.append("helicopters_per_hour")
        if "capacity_unknown" in hospital.assumed:
            fields += LIMITS
        filled = _taking(hospital, known, fields)
        if "not_in_handbook" in hospital.assumed:
            if hospital.beds is not None:  # It still takes no more than the team sent.
                hourly = ("t1_per_hour", "total_per_hour")
                filled = _taking(filled, known.confirmed("capacity_unknown"), hourly)
            filled = filled.assuming("not_in_handbook")
        names = (*hospital.aliases, known.label, *known.aliases)
        return filled.replace(aliases=_other_names(hospital, names))

    def _with_vehicles(self, incident: Incident) -> Incident:
        """A vehicle that we invented for the region says nothing about one of the same name."""
        real = {
            vehicle.id: vehicle
            for vehicle in self._region.vehicles
            if "vehicle_invented" not in vehicle.assumed or vehicle.kind == "helicopter"
        }
        names, stored = Names.of("vehicle", real.values()), self._stored_ids("vehicles")
        has_log = any(one.kind == "log" for one in self._readings)
        vehicles, posts = [], dict[str, Place]()
        for vehicle in incident.vehicles:
            same = [] if vehicle.id in stored else names.candidates(vehicle.id)
            if len(same) != 1:
                vehicles.append(vehicle)
                continue
            known = real[same[0]]
            filled = _taking(vehicle, known, self._open_fields(vehicle))
            # A log shows when a vehicle came, which counts for more than when it could have.
            if "vehicle_times_unknown" in vehicle.assumed and not has_log:
                filled = self._at_its_post(filled, known, incident, posts)
            vehicles.append(filled)
        return incident.replace(vehicles=vehicles, bases=[*incident.bases, *posts.values()])

    def _open_fields(self, vehicle: Vehicle) -> list[str]:
        fields = [name for name in ("load_min", "handover_min") if getattr(vehicle, name) is None]
        if vehicle.seats == 1 and not self._has_column("vehicles", "seats"):
            fields.append("seats")
        has_kind = self._has_column("vehicles", "kind") or self._has_column("log", "kind")
        if not has_kind and vehicle_kind(vehicle.id) is None:
            fields.append("kind")
        return fields

    def _at_its_post(
        self, vehicle: Vehicle, known: Vehicle, incident: Incident, posts: dict[str, Place]
    ) -> Vehicle:
        """Adds the post to `posts`, by its id in the region, if the drive from it can be told."""
        post = next((place for place in self._region.places if place.id == known.base), None)
        if post is None or not all(place.position for place in (post, *incident.stations)):
            return vehicle
        if post.id not in posts:
            taken = ids_in_use(incident, "bases") | {place.id for place in posts.values()}
            name = next(fresh_ids("bases", taken)) if post.id in taken else post.id
            marks = tuple(code for code in post.assumed if "lat" in FILLS[code])
            posts[post.id] = Place(
                id=name, name=post.label, lat=post.lat, lon=post.lon, assumed=marks
            )
        based = known.replace(base=posts[post.id].id, assumed=known.assumed)
        return _taking(vehicle, based, ("base", "ready_min"))


def _unrivalled(pairs: Sequence[tuple[Row, Meant | None]]) -> list[tuple[Row, Meant]]:
    """Two rows of one table are two hospitals, so a short form that fits both fits neither."""
    rivals = Counter(meant.hospital.id for _, meant in pairs if meant)
    return [
        (row, meant)
        for row, meant in pairs
        if meant and (meant.is_exact or rivals[meant.hospital.id] == 1)
    ]


def _taking(row: A, known: A, fields: Sequence[str]) -> A:
    """With these fields from `known`, and its marks on them in place of the row's own."""
    ours = [code for code in row.assumed if {*FILLS[code]}.isdisjoint(fields)]
    values = {field: getattr(known, field) for field in fields}
    theirs = [code for code in known.assumed if not {*FILLS[code]}.isdisjoint(fields)]
    return row.replace(**values, assumed=list(dict.fromkeys((*ours, *theirs))))


def _other_names(hospital: Hospital, names: Iterable[str]) -> list[str]:
    """Each once, and without those that the hospital already goes by."""
    others: dict[str, str] = {}
    for name in names:
        if plain(name) not in ("", plain(hospital.id), plain(hospital.label)):
            others.setdefault(plain(name), name[:_LONGEST_NAME])
    return list(others.values())
