"""Learning from a table's own text which names are hospitals, and which codes are patients."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from core.importing.propose.draft import Draft
from core.importing.propose.profiles import HALF, MOST, share
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import (
    AIMED,
    EVENTS,
    FOUR_DIGITS,
    ON_THE_MOVE,
    PATIENT_CUE,
    TOWARDS,
    VEHICLE,
    Facts,
    Lexicon,
    minute_of,
    shape_of,
)
from core.importing.tables.tags import TAG
from core.importing.tables.values import is_unknown

_WORD = r"(?:(?:St|Ev|Kath|Sint|St\.-)\.?[ -]?)?[A-ZÄÖÜ][^\W\d]*(?:['’-][^\W\d]+)*"
_NAME = re.compile(
    rf"(?<![\w-]){_WORD}(?: (?:(?:van|de|der|den|am|an der|of|and|&|ter) )?{_WORD})*(?![\w])"
)
_SMALL = re.compile(rf"(?:\b(?:{TOWARDS})\b|[>→]) *([a-zäöü]{{3,}})(?: ([a-zäöü]{{3,}}))?")
_NO_NAME = re.compile(
    rf"{TOWARDS}|mit|met|with|ab|an|in|at|om|um|mka|mk|meldkamer|leitstelle|lst|ils|control|eoc|ovd\S*"
    r"|orgl|lna|elw|el|allen?|all|na|nef|seh|zna|ed|a&e|schockraum|resus|status|eta|copi|ok|uhr|van|de|der|den|am|of|and|&|ter",
    re.IGNORECASE,
)
_MIXED = re.compile(r"\d[:.]\d\d|[>→\n]")
LONGEST_SPAN_MIN, FEWEST_USES = 9 * 60, 2


def learn_words(draft: Draft, texts: Sequence[str], *, sentences: bool) -> None:
    """Adds to the draft's words what these texts show. The user's own words stay as they are."""
    learnt = _names_in_columns(draft)
    if _has_four_digit_times(texts):
        learnt[FOUR_DIGITS] = "time"
    for letter in "pt":
        if (
            sum(bool(re.search(rf"(?i)\b{letter}0?([5-9]|\d\d)\b", text)) for text in texts)
            >= FEWEST_USES
        ):
            learnt[f"{letter}#"] = "patient"
    lexicon = Lexicon(learnt | draft.words)
    found = [lexicon.facts(text) for text in texts]
    learnt |= dict.fromkeys(_hospitals(draft, found, sentences=sentences), "hospital")
    lexicon = Lexicon(learnt | draft.words)
    learnt |= _shapes(draft, [lexicon.facts(text) for text in texts], sentences=sentences)
    draft.words = learnt | draft.words


def _names_in_columns(draft: Draft) -> dict[str, str]:
    names = {}
    for name in ("hospital", "vehicle"):
        strip = draft.strip_of(name)
        for text in dict.fromkeys(strip.texts if strip else ()):
            is_one = not (
                _MIXED.search(text) or TAG.search(text) or is_unknown(text) or text.isdecimal()
            )
            if name == "hospital":
                is_one = is_one and not (
                    VEHICLE.search(text) or is_stay(text) or re.search(r"[(/].*\d", text)
                )
            if is_one and len(text) < 60 and (name == "hospital" or len(text.split()) < 3):
                names[text] = name
    return names


def _has_four_digit_times(texts: Sequence[str]) -> bool:
    found = [
        number[0]
        for text in texts
        for number in re.finditer(r"(?<![\w:./])(?<![^\W\d]-)\d{4}(?![\d:./])", text)
        if not PATIENT_CUE.search(text[: number.start()])
    ]
    minutes = sorted(minute for minute in map(minute_of, found) if minute is not None)
    with_colon = sum(bool(re.search(r"\d:\d\d", text)) for text in texts)
    if len(minutes) < max(FEWEST_USES, 0.9 * len(found), with_colon):
        return False
    return minutes[len(minutes) * 3 // 4] - minutes[len(minutes) // 4] < LONGEST_SPAN_MIN


def _names(rest: str) -> list[tuple[str, bool]]:
    """Runs of capitalised words without those of the radio, and whether each follows a "to"."""
    names = []
    for found in _NAME.finditer(rest):
        words, start = found[0].split(" "), found.start()
        while words and _is_no_name(words[0]):
            start += len(words.pop(0)) + 1
        ends = [i for i, word in enumerate(words) if word[0].isupper() and _is_no_name(word)]
        words = words[: min(ends, default=len(words))]
        while words and _is_no_name(words[-1]):
            words.pop()
        if words and len(" ".join(words)) > 1:
            names.append((" ".join(words), bool(AIMED.search(rest[:start]))))
    return names


def _is_no_name(word: str) -> bool:
    return bool(_NO_NAME.fullmatch(word) or PATIENT_CUE.fullmatch(word)) or any(
        pattern.fullmatch(word) for pattern in EVENTS.values()
    )


def _hospitals(draft: Draft, found: list[Facts], *, sentences: bool) -> list[str]:
    """Names that a patient is taken to, or that are known. Failing those, names that come again."""
    is_hospital, sure, unknown = draft.context.is_hospital, list[str](), Counter[str]()
    for facts in found:
        names = [(name, aimed) for name, aimed in _names(facts.rest) if not _is_plain_word(name)]
        for small in _SMALL.finditer(facts.rest):
            both = [name for name in (f"{small[1]} {small[2]}", small[1]) if is_hospital(name)]
            names += [(name, True) for name in both[:1]]
        is_ride = bool(facts.patients or facts.tags or (facts.codes and facts.vehicle))
        is_alone = len(names) == 1 and len(facts.rest.strip("¦ ()")) == len(names[0][0])
        own = [name for name, aimed in names if aimed and (is_ride or facts.codes or facts.vehicle)]
        if not own and (is_ride or is_alone or facts.event in ("arrive", "depart") or facts.time):
            own = [name for name, _ in names if is_hospital(name)]
        sure += own
        has_more = facts.codes or facts.vehicle or facts.time
        if not own and len(names) == 1 and not facts.hospital and (is_ride or has_more):
            unknown[names[0][0]] += 1
    if not (sentences or "hospital" in draft.fields or draft.has_titles):
        is_usual = 2 * (len(sure) + unknown.total()) > len(draft.frame.numbers)
        repeats = 2 * len(unknown) <= unknown.total() or bool(sure)
        sure += [name for name in unknown if is_usual and repeats]
    return list(dict.fromkeys(sure))


def _is_plain_word(name: str) -> bool:
    """Such as "Hospital" or "Sichtung"."""
    meaning = meaning_of(name)
    return (
        " " not in name
        and bool(meaning.concepts)
        and not meaning.strange
        and not meaning.respelt
        and not is_stay(name)
    )


def _shapes(draft: Draft, found: list[Facts], *, sentences: bool) -> dict[str, str]:
    """Of codes that no word explains, the shape with the most different ones is the patients'."""
    shapes = {shape_of(code): "patient" for facts in found for code in facts.patients}
    codes: dict[str, list[str]] = defaultdict(list)
    for code in (code for facts in found for code in facts.codes):
        codes[shape_of(code)].append(code)
    cued = sum(len(facts.patients) for facts in found)
    usual = [shape for shape, some in codes.items() if len({*some}) >= min(FEWEST_USES, len(found))]
    for shape in [shape for shape in usual if shape != "#"]:
        if share(lambda code: draft.context.knows("vehicle", code), codes[shape]) > MOST:
            shapes[shape] = "vehicle"
    usual = [shape for shape in usual if shape not in shapes]
    usual.sort(key=lambda shape: (-len({*codes[shape]}), shape != "#"))
    column = draft.strip_of("patient")
    is_open = column is None or share(TAG.search, list(filter(None, column.texts))) > HALF
    if is_open and usual and cued < len(codes[usual[0]]) * HALF:
        shapes[usual.pop(0)] = "patient"
    driven = sum(bool(facts.vehicle) for facts in found)
    if "vehicle" not in draft.fields and "vehicle" not in shapes.values():
        for shape in sorted(usual, key=lambda shape: -len(codes[shape]))[:1]:
            if driven < len(codes[shape]) and (shape != "#" or min(map(len, codes[shape])) > 2):
                shapes[shape] = "vehicle"
    if sentences and shapes.get("#") == "patient":  # A bare number is as often a count.
        shapes["#"] = ON_THE_MOVE
    return shapes
