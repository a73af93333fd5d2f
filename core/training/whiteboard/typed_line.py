"""A scribe's line, such as `12 05-101 Isala T1 14:20`. What is not sure becomes a question."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from core.importing.logs import names_in
from core.importing.names import Names
from core.importing.tables.destinations import is_stay
from core.importing.tables.tags import TAG, class_of
from core.model import Incident, InputError
from core.model.errors import quoted
from core.model.words import words_of
from core.text import msg
from core.training.whiteboard.moves import Values, typed_minute

MOST_WORDS = 40
HOW_TO_TYPE = msg(
    "Type the patient, the vehicle and the hospital, in that order. A tag and a time may follow."
)
_TIME = re.compile(r"(?<!\S)(\d{1,2}[:.uh]\d\d(?: \+\d)?|\d+ ?min)(?!\S)", re.IGNORECASE)
_BETWEEN_WORDS = re.compile(r"[\s,;+&]+")
_WHICH = {
    "patient": msg("Which patient is {word}?"),
    "vehicle": msg("Which vehicle is {word}?"),
    "hospital": msg("Which hospital is {word}?"),
}


class UnclearLineError(InputError):
    """To answer, read the line again with `{key: one of the options' keys}` among the answers."""

    def __init__(self, question: str, key: str, options: Mapping[str, str]) -> None:
        super().__init__(question)
        self.question, self.key, self.options = question, key, options


class _Reading(NamedTuple):
    """One way to cut the line's words. The vehicle or the hospital may be empty."""

    patients: tuple[str, ...]
    vehicle: str
    hospital: str


def read_line(incident: Incident, line: str, answers: Mapping[str, str]) -> list[Values]:
    """The drafts for `enter`: a departure, a tag alone (`12 T1`) or a stay (`12 stays`).

    Several patients may share a line. Raises `UnclearLineError` with one question at a time.
    """
    reader = _LineReader(incident, answers)
    line, when = reader.without_time(line)
    words = [word for word in _BETWEEN_WORDS.split(line) if word]
    if not 0 < len(words) <= MOST_WORDS:
        raise InputError(HOW_TO_TYPE)
    words, tag = reader.without_tag(words)
    reading = reader.best_reading(words)
    patients = dict.fromkeys(reader.one("patient", word) for word in reading.patients)

    shared: list[Values] = []
    if tag:
        shared.append({"kind": "tag", "triage": tag})
    if reader.is_stay(reading):
        shared.append({"kind": "stay"})
    elif reading.hospital:
        vehicle = reader.vehicle(reading.vehicle)
        hospital = reader.one("hospital", reading.hospital)
        shared.append({"kind": "departure", "vehicle": vehicle, "hospital": hospital})
    elif reading.vehicle or not tag:
        raise InputError(HOW_TO_TYPE)
    return [{**one, **when, "patient": patient} for patient in patients for one in shared]


class _LineReader:
    def __init__(self, incident: Incident, answers: Mapping[str, str]) -> None:
        self._incident, self._answers = incident, answers
        self._names: dict[str, Names] = names_in(incident)

    def without_time(self, line: str) -> tuple[str, Values]:
        times = [found for found in _TIME.finditer(line) if not self._is_name(found[0])]
        if not times:
            return line, {}
        if len(times) > 1:
            raise InputError(msg("Give one time only: that of the departure."))
        rest = line[: times[0].start()] + line[times[0].end() :]
        return rest, {"at_min": typed_minute(times[0][0], self._incident)}

    def without_tag(self, words: Sequence[str]) -> tuple[list[str], str | None]:
        """The first word is a patient. "Rode" in "Rode Kruis" is a part of a name, and no tag."""
        rest, tags, at = [words[0]], set(), 1
        while at < len(words):
            pair = " ".join(words[at : at + 2])
            found = TAG.fullmatch(pair) or TAG.fullmatch(words[at])
            in_name = at + 1 < len(words) and self._is_in_a_name(pair)
            if found and not in_name and not self._is_name(found[0]):
                tags.add(class_of(found))
                at += len(found[0].split())
            else:
                rest.append(words[at])
                at += 1
        if len(tags) > 1:
            raise InputError(
                msg("Give one tag only. Patients with different tags get a line each.")
            )
        return rest, next(iter(tags), None)

    def _is_name(self, text: str) -> bool:
        return any(
            names.is_exact(text, name)
            for names in self._names.values()
            for name in names.candidates(text)
        )

    def _is_in_a_name(self, text: str) -> bool:
        labels = [hospital.label for hospital in self._incident.hospitals]
        labels += [vehicle.id for vehicle in self._incident.vehicles]
        return any(text.casefold() in label.casefold() for label in labels)

    def best_reading(self, words: Sequence[str]) -> _Reading:
        """The one that explains most words. Of two that explain all, the scribe must choose."""
        ranks = {reading: self._rank(reading) for reading in _readings(words)}
        top = max(ranks.values())
        best = [reading for reading, rank in ranks.items() if rank == top]
        if len(best) == 1 or top[0] < len(words):
            return best[0]
        options = {" | ".join([" + ".join(one.patients), *one[1:]]): one for one in best}
        if self._answers.get("reading") not in options:
            question = msg("How is this meant, as patient | vehicle | hospital?")
            raise UnclearLineError(question, "reading", {text: text for text in options})
        return options[self._answers["reading"]]

    def _rank(self, reading: _Reading) -> tuple[int, bool, bool]:
        known = sum(bool(self._candidates("patient", word)) for word in reading.patients)
        if self._candidates("vehicle", reading.vehicle):
            known += len(reading.vehicle.split())
        if self._candidates("hospital", reading.hospital) or self.is_stay(reading):
            known += len(reading.hospital.split())
        is_whole = bool(reading.vehicle and reading.hospital)
        return known, is_whole, bool(reading.hospital)

    def is_stay(self, reading: _Reading) -> bool:
        """A line with a number in that place names somebody or something, and is no plain stay."""
        word = reading.hospital
        if reading.vehicle or not word or any(map(str.isdigit, word)):
            return False
        return is_stay(word) and not self._candidates("hospital", word)

    def _candidates(self, noun: str, word: str) -> list[str]:
        """A loose match may not swallow a number, which would be a patient or a call sign."""
        if not word:
            return []
        names = self._names[noun]
        found = names.candidates(word)
        if len(word.split()) == 1:
            return found
        return [
            name
            for name in found
            if names.is_exact(word, name) or _numbers(word) <= _numbers(names.label(name))
        ]

    def one(self, noun: str, word: str) -> str:
        """The id that the word means. A word that means none may be kept as it was typed."""
        found, key = self._candidates(noun, word), f"{noun} {word}"
        if len(found) == 1:
            return found[0]
        options = {name: self._names[noun].label(name) for name in found}
        question = _WHICH[noun].fill(word=quoted(word))
        if not found:
            question = msg("{name} is no part of this exercise.", name=quoted(word))
            options = {word: msg("Log it as typed")}
        if self._answers.get(key) not in options:
            raise UnclearLineError(question, key, options)
        return self._answers[key]

    def vehicle(self, word: str) -> str | None:
        if word:
            return self.one("vehicle", word)
        if self._incident.settings.unlimited_ambulances or "vehicle" in self._answers:
            return None
        question = msg("This line names no vehicle.")
        raise UnclearLineError(question, "vehicle", {"": msg("Log it as typed")})


def _numbers(text: str) -> set[int]:
    return {int(word) for word in words_of(text) if word.isdecimal()}


def _readings(words: Sequence[str]) -> Iterator[_Reading]:
    """The fewest patients first."""
    for vehicle_at in range(1, len(words) + 1):
        for hospital_at in range(vehicle_at, len(words) + 1):
            vehicle, hospital = words[vehicle_at:hospital_at], words[hospital_at:]
            yield _Reading(tuple(words[:vehicle_at]), " ".join(vehicle), " ".join(hospital))
