"""The facts in a cell that holds several, or in a sentence: "14:05 RTW 1 mit Pat. 12 (rot)"."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from core.importing.load.sheet import Cell, text_of
from core.importing.tables import moments
from core.importing.tables.tags import TAG, class_of, has_present_tag, tags_in
from core.model.clock import DAY
from core.model.record import plain

LONGEST_TEXT = 600
# The word that says, in a table's words, that four digits are a time.
FOUR_DIGITS = "hhmm"
# The meaning of bare numbers that are patients only in a line that tells of one.
ON_THE_MOVE = "patient on the move"
# Stands where a fact was taken out, so that the words around it do not meet.
GAP = "¦"


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{pattern})(?!\w)", re.IGNORECASE)


_DATE = re.compile(
    r"(?<![\d/-])(?:\d{4}-\d\d-\d\d|(?:[012]?\d|3[01])([-./])(?:[012]?\d|3[01])\1(?:20)?[23]\d)(?!\d)T?"
)
_UNIT = r"(?: ?(?:[ap]\.?m\b\.?|uhr\b|uur\b|hrs\b|[uh]\b))?"
_CLOCK = re.compile(rf"(?<![\w:.])([01]?\d|2[0-3])[:.uh]([0-5]\d)(:[0-5]\d)?(?!\d){_UNIT}", re.I)
_DIGITS = re.compile(rf"(?<![\w:./])([01]\d|2[0-3])([0-5]\d)()(?![\d:]){_UNIT}(?!\w)", re.I)
_SIGN = r"\d+(?:[-/.](?:\d+|[RK]TW))*"
VEHICLE = _words(
    r"(?:(?:rtw|ktw) )?(?:florian|rotkreuz|[bd]?rk|johannes|akkon|sama|pelikan|rettung"
    r"|asb|mhd|juh) "
    rf"(?:[^\W\d]+ ){{0,2}}{_SIGN}"
    r"|(?:[gn]-?)?(?:rtw|ktw)(?:-?b)?(?: (?-i:(?!Pat|Nr|SK)[A-ZÄÖÜ][^\W\d]+))?[ -]?" + _SIGN + "|"
    r"(?:naw|nef|itw|rth|ith|mtw|ambu?|ambulance|dca|medic|unit|lifeliner|ll|mmt|christoph|chr|crew"
    rf"|helimed|hems|heli|bus|wagen|pts|als|bls|ems|rescue|alpha|bravo)"
    rf"\.?[ -]?(?-i:[A-Z]{{0,2}}){_SIGN}"
    r"|(?<!-)\d\d-\d{3}|\d{1,2}[-/]8[2-5][-/]\d{1,2}|lifeliner|traumaheli|mmt|hems|rth|heli"
)
CODE = re.compile(r"(?<![\w/])(?:[A-Z]{1,4}-|[A-Za-z]{1,3})?\d+(?:-\d{2,})*[a-z]?(?![\w%])")
PATIENT_CUE = re.compile(
    r"(?:\b(?:pat\w*|pt\w?|slachtoffer\w*|sl?o|sl|gewonde\w*|casualt\w+|cas|victims?|nr|no|nummers?"
    r"|number|tags?|kaart\w*|karte\w*|verletzte\w*|id)|#)[\s.:#-]*$",
    re.IGNORECASE,
)
_LISTED = re.compile(rf"[\s(){GAP}]*(?:[,+&/]|en|und|and)[\s#]*", re.IGNORECASE)
_MEASURE_BEFORE = re.compile(
    r"\b(gcs|emv|rr|af|hf|spo2|status|code|grip|manv|eta|ca|level)\W*$", re.I
)
_MEASURE_AFTER = re.compile(
    r" ?(x\b|×|min|jaar|jr\b|j\b|jahre|y\b|yo\b|y/o|yrs?|years?|km|[.,]\d\b)", re.I
)
_TIMES_OVER = re.compile(r"\b([2-9]) ?[x×] ?$")
TOWARDS = r"naar|richting|ri|bestemming|nach|ins|in die|zum|zur|richtung|ziel\w*|to|for|dest\w*"
AIMED = re.compile(rf"(?:\b(?:{TOWARDS})\b|[>→])[\s.:]*(?:het |de |the |dem )?$", re.IGNORECASE)
_THERE = re.compile(r"(?:\b(?:bij|in|im|an|am|at|op)|@)\s*(?:het |de |the |der )?$", re.IGNORECASE)
# "load" stands in for a departure and "handover" for an arrival, until a line says the real thing.
EVENTS = {
    "depart": _words(
        r"vertr\w*|rijd(?:en|t)|onderweg|afgevoerd|afvoer|weg|abf\w*|\w+abfahrt"
        r"|abgef\w*|abtransp\w*"
        r"|abgerückt|f[äa]hr(?:t|en)|unterwegs|verl[äa]ss\w+"
        r"|transport(?:beginn|start)|gestartet|dep|depart\w*"
        r"|left(?! (?:arm|leg|side|hand|foot))|leav\w+|en ?route|mobile"
        r"|conveying|transporting|lifted"
        r"|lifting|airborne|off scene|opgestegen|(?:status|fms) ?7|^(?:ab|out|uit)|ab$"
        r"|ab (?:zu[mr]|nach|ins?|richtung)"
    ),
    "arrive": _words(
        r"\w*aankomst\w*|aank|aangekomen|gearriveerd|binnen(?! \d)|afgeleverd|geland"
        r"|ank|\w*ankunft\w*|angekommen"
        r"|eingetroffen|eintreffen|erreicht|gelandet|am \w*ziel\w*|arr|arriv\w+|landed|reached"
        r"|at (?:hospital|ed|destination)|(?:status|fms) ?8|^(?:in|aan)$|an$"
    ),
    "handover": _words(r"overdracht|overgedragen|[üu]e?berg[ae]be\w*|hand(?:ed)? ?over|offload\w*"),
    "other": _words(
        r"vrij|inzetbaar|terug|retour|gereed|klaar|wacht\w*|graag|toegewezen|\w*aangemeld|niet|geen"
        r"|frei|\w*bereit|zurück|bitte|wartet|zugewiesen|zuweisung|\w*angemeldet|\w*anmeldung|nicht"
        r"|kein\w*|clear|available|return\w*|ready|request\w*|\w*waiting|allocated|assigned|not"
        r"|pre-?alert\w*|eta|alarm\w*|gealarmeerd|dispatched"
    ),
    "load": _words(
        r"aan boord|(?:in)?geladen|vervoer\w*|transport\w*|an bord"
        r"|\w*laden|übernommen|load\w+|on ?board"
    ),
    "scene": _words(
        r"ter plaatse|ter plekke|tp|(?-i:PI)|plaats incident|vor ort"
        r"|(?:einsatz|e-|schadens?)(?:ort|stelle)"
        r"|(?:on|at) scene"
    ),
    "triage": _words(r"\w*triag\w*|\w*sicht\w+|sieve|sort"),
}
_FIRM = ("depart", "arrive", "handover", "other")
_TIME_CUES = {
    "depart": re.compile(
        r"\b(ab|abf\w*|vertr\w*|weg|v|dep\w*|left|out)\W*(om|um|at|scene)?\W*$", re.I
    ),
    "arrive": re.compile(r"\b(an|ank\w*|aan\w*|a|arr\w*|eingetroffen)\W*(om|um|at)?\W*$", re.I),
    "expected": re.compile(r"\b(eta|verwacht\w*|voraussichtl\w*|expected)\b[^\d]{0,20}$", re.I),
}


@dataclass
class Facts:
    """`tags` holds a class for each patient, such as "T2 > T1". `codes` are those that the words
    do not explain, and `rest` is the text with a `GAP` for each fact.
    """

    patients: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    codes: list[str] = field(default_factory=list)
    vehicle: str = ""
    hospital: str = ""
    time: str = ""
    depart: str = ""
    arrive: str = ""
    event: str = ""
    rest: str = ""


def shape_of(code: str) -> str:
    """Such as "s#" for S12."""
    return re.sub(r"\d+", "#", code.lower())


@lru_cache(maxsize=20_000)
def minute_of(cell: Cell) -> float | None:
    """The time of day that a cell may be, in any notation. It serves to compare, not to score."""
    if moments.is_clock(cell):
        found = moments.moment(cell, None)
        return found.of_day if isinstance(found, moments.Clock) else None
    if isinstance(cell, float) and 0 < cell < 24 and not cell.is_integer():
        if cell < 1:
            return cell * DAY
        cell = f"{cell:.2f}"
    written = re.fullmatch(
        r"(?i:ca\.? ?|[±~] ?)?(?:([01]?\d|2[0-3])[:.,]?([0-5]\d))(?:[ *?(]\D*)?", text_of(cell)
    )
    if not written:
        return None
    return 60 * int(written[1]) + int(written[2])


class Lexicon:
    """Finds facts with the help of a table's `words`: its names, and the shapes of its codes."""

    def __init__(self, words: Mapping[str, str]) -> None:
        self._words = {word.lower(): meaning for word, meaning in words.items()}
        self._names = {}
        for meaning in ("hospital", "vehicle", "patient", "depart", "arrive", "scene", "other"):
            names = [word for word, own in words.items() if own == meaning and "#" not in word]
            if names:
                longest_first = sorted(names, key=len, reverse=True)
                self._names[meaning] = _words("|".join(map(re.escape, longest_first)))
        self._spelt = {plain(word): word for word in words}
        self._found: dict[str, Facts] = {}

    def facts(self, text: str) -> Facts:
        if text not in self._found:
            self._found[text] = self._read(text[:LONGEST_TEXT])
        return self._found[text]

    def entries(self, text: str) -> list[Facts]:
        """A cell may list several rides. What it names only once holds for them all."""
        whole = self.facts(text)
        for mark in ("\n", ";", " | ", ". ", ", ", " / ") if len(whole.patients) > 1 else ():
            pieces = self._pieces(text, mark)
            each = [self._read(piece) for piece in pieces]
            apart = all(one.time or one.depart or one.hospital or one.vehicle for one in each)
            if len(each) > 1 and (apart or mark == "\n"):
                for name in ("hospital", "vehicle", "time", "event"):
                    given = {getattr(one, name) for one in each} - {""}
                    for one in each if len(given) == 1 else ():
                        setattr(one, name, next(iter(given)))
                return each
        return [whole]

    def _pieces(self, text: str, mark: str) -> list[str]:
        """Each has a patient, and the lines without one that follow it."""
        pieces: list[str] = []
        for part in text.split(mark):
            if pieces and not (self.facts(part).patients and self.facts(pieces[-1]).patients):
                pieces[-1] += mark + part
            else:
                pieces.append(part)
        return pieces

    def _read(self, text: str) -> Facts:
        facts, rest = Facts(), _DATE.sub(_gap, text.replace("_", " "))
        rest = self._take_times(facts, rest)
        lead = ""
        if "hospital" in self._names:
            named = list(self._names["hospital"].finditer(rest))
            aimed = [one for one in named if AIMED.search(rest[: one.start()])]
            for found in aimed[-1:] or named[-1:]:
                facts.hospital = self._spelt.get(plain(found[0]), found[0])
                lead = rest[: found.start()]
            rest = self._names["hospital"].sub(_gap, rest)
        for pattern in filter(None, (self._names.get("vehicle"), VEHICLE)):
            named = [
                one
                for one in pattern.finditer(rest)
                if self._may_drive(one[0], rest[: one.start()])
            ]
            for found in named:
                facts.vehicle = facts.vehicle or found[0]
                rest = rest[: found.start()] + _gap(found) + rest[found.end() :]
        facts.rest = self._take_codes(facts, rest)
        facts.event = self._event(facts, lead)
        return facts

    def _may_drive(self, name: str, before: str) -> bool:
        is_patient = self._words.get(shape_of(name)) == "patient"
        return not is_patient and not (name[0].isdigit() and PATIENT_CUE.search(before))

    def _take_times(self, facts: Facts, text: str) -> str:
        found = list(_CLOCK.finditer(text))
        for digits in _DIGITS.finditer(text):
            is_time = self._words.get(FOUR_DIGITS) == "time" or not digits[0].isdecimal()
            if is_time and not PATIENT_CUE.search(text[: digits.start()]):
                found.append(digits)
        rest, end = text, 0
        for one in sorted(found, key=lambda one: one.start()):
            half = re.search(r" ?[ap]\.?m", one[0], re.IGNORECASE)
            time = f"{one[1]}:{one[2]}{one[3] or ''}{half[0] if half else ''}"
            before = text[end : one.start()]
            cue = next((name for name, cue in _TIME_CUES.items() if cue.search(before)), "")
            is_stamp = bool(end) and bool(re.match(r"[^\d]*\]| - [^:]+:", before))
            if cue in ("depart", "arrive"):
                setattr(facts, cue, time)
            elif not cue and (is_stamp or not (facts.time or facts.depart)):
                facts.time = time
            elif not cue:
                facts.arrive = facts.arrive or time
            rest, end = rest[: one.start()] + _gap(one) + rest[one.end() :], one.end()
        return rest

    def _take_codes(self, facts: Facts, text: str) -> str:
        """The patients with their tags, and a vehicle that only its shape gives away."""
        patients = list(self._names["patient"].finditer(text)) if "patient" in self._names else []
        tags = [
            tag
            for tag in TAG.finditer(text)
            if self._words.get(shape_of(tag[0])) != "patient" or not tag["rank"]
        ]
        rest = text
        for one in (*patients, *tags):
            rest = rest[: one.start()] + _gap(one) + rest[one.end() :]
        for code in CODE.finditer(rest):
            before, meaning = rest[: code.start()], self._words.get(shape_of(code[0]))
            if meaning == ON_THE_MOVE:
                is_told = any(
                    EVENTS[name].search(text) for name in ("depart", "arrive", "handover", "triage")
                )
                is_count = len(tags) > 1 and not facts.hospital
                meaning = (
                    "patient"
                    if (facts.hospital or is_told) and not (patients or is_count)
                    else None
                )
            if _MEASURE_BEFORE.search(before) or _MEASURE_AFTER.match(rest, code.end()):
                continue
            listed = patients and _LISTED.fullmatch(rest[patients[-1].end() : code.start()])
            alike = listed and shape_of(code[0]) == shape_of(patients[-1][0])
            cued = PATIENT_CUE.search(before) or re.match(r"(pat|pt|nr)\d", code[0], re.I)
            if meaning == "patient" or alike or (cued and meaning != "vehicle"):
                patients.append(code)
            elif meaning == "vehicle":
                facts.vehicle = facts.vehicle or code[0]
            else:
                facts.codes.append(code[0])
                continue
            rest = rest[: code.start()] + _gap(code) + rest[code.end() :]
        facts.patients = list(dict.fromkeys(one[0] for one in patients))
        facts.tags = _tags_for(text, patients, tags)
        return rest

    def _event(self, facts: Facts, lead: str) -> str:
        """`lead` is the text before the hospital."""
        for event in ("depart", "arrive", "scene", "other"):
            found = self._names[event].search(facts.rest) if event in self._names else None
            if found and (found[0] == facts.rest or not found[0].isdecimal()):
                return event
        text = facts.rest.strip(f"{GAP} .")
        said = {name: found.start() for name in EVENTS if (found := EVENTS[name].search(text))}
        if "scene" in said and not facts.hospital and "depart" not in said:
            said.pop("arrive", None)
        if firm := [name for name in _FIRM if name in said]:
            return min(firm, key=said.__getitem__)
        if facts.depart or facts.arrive:
            return "depart" if facts.depart else "arrive"
        if facts.hospital and "scene" in said and not AIMED.search(lead):
            return "arrive"
        if AIMED.search(lead):
            return "load"
        return "handover" if _THERE.search(lead) else next(iter(said), "")


def _gap(found: re.Match[str]) -> str:
    return GAP * len(found[0])


def _tags_for(text: str, patients: list[re.Match[str]], tags: list[re.Match[str]]) -> list[str]:
    """A tag for each patient. Without patients, one for each that the text counts."""
    if not tags or not has_present_tag(text):
        return []
    if len(patients) < 2:
        counts = [_TIMES_OVER.search(text[: tag.start()]) for tag in tags]
        if not patients and any(counts):
            times = [int(count[1]) if count else 1 for count in counts]
            return [class_of(tag) for tag, n in zip(tags, times, strict=True) for _ in range(n)]
        spans = [one.span() for one in patients]
        for start, end in spans:
            text = text[:start] + GAP * (end - start) + text[end:]
        return [" > ".join(tags_in(text))]
    follows = tags[0].start() > patients[0].start()
    own = []
    for patient in patients:
        after = [tag for tag in tags if tag.start() > patient.start()]
        before = [tag for tag in tags if tag.start() < patient.start()]
        own.append((after[:1] or before[-1:]) if follows else before[-1:])
    if len(tags) == len(patients):
        own = [[tag] for tag in tags]
    return [class_of(some[0]) if some else "" for some in own]
