"""Reading "about 8 T1, 15 T2, 30 T3 at Apeldoorn", in English, Dutch or German."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from core.model import InputError, Triage
from core.places.positions import SeveralTowns, find_place

LONGEST_SENTENCE = 500
_SLIGHTLY_HURT = r"leicht ?verletzte[nr]?|licht ?gewonden?|walking wounded|s?lightly injured"
_T3 = r"[tp] ?3|sk ?(?:3|iii)|greens?|groen|groene|gr(?:ü|ue?)n(?:en?)?"
# These name no class, as a severely injured patient may be a T1 or a T2.
_PATIENTS = (
    r"patients?|pati[eë]nten|casualt(?:y|ies)|victims?|people|slachtoffers?|personen|"
    r"(?:(?:seriously|severely|critically) )?injured|(?:zwaar ?|ernstig )?gewonden?|"
    r"(?:(?:mittel)?schwer(?:st)? ?)?verletzte[nr]?"
)
_CLASSES: dict[Triage, str] = {
    "T1": r"[tp] ?1|sk ?(?:1|i)|reds?|rood|rode|rot|roten?",
    "T2": r"[tp] ?2|sk ?(?:2|ii)|yellows?|geel|gele|gelb|gelben?",
    "T3": rf"(?:{_SLIGHTLY_HURT})(?: (?:{_T3}))?|{_T3}",
}
# From zero up. Dutch "een" and German "ein" count only right before a class.
_NUMBER_WORDS = (
    "no zero geen nul kein keine null", "one een één ein eine einen", "two twee zwei",
    "three drie drei", "four vier", "five vijf fünf", "six zes sechs", "seven zeven sieben",
    "eight acht", "nine negen neun", "ten tien zehn", "eleven elf", "twelve twaalf zwölf",
    "thirteen dertien dreizehn", "fourteen veertien vierzehn", "fifteen vijftien fünfzehn",
    "sixteen zestien sechzehn", "seventeen zeventien siebzehn", "eighteen achttien achtzehn",
    "nineteen negentien neunzehn",
)  # fmt: skip
# From twenty up.
_TENS_WORDS = (
    "twenty twintig zwanzig", "thirty dertig dreißig dreissig", "forty veertig vierzig",
    "fifty vijftig fünfzig",
)  # fmt: skip
_NUMBERS = {word: value for value, words in enumerate(_NUMBER_WORDS) for word in words.split()}
_TENS = {word: 10 * tens for tens, words in enumerate(_TENS_WORDS, 2) for word in words.split()}
_NUMBERS |= _TENS
_FILLERS = (
    "about|around|roughly|approx|approximately|some|and|with|we|have|there|are|patients?|"
    "casualties|victims?|ongeveer|circa|ca|zo['’]n|en|met|er|zijn|hebben|patiënten|patienten|"
    "slachtoffers?|gewonden?|etwa|ungefähr|rund|und|mit|wir|haben|verletzte|x"
)
_PREPOSITION = r"\b(?:at|in|near|bij|te|nabij|bei|nahe)\s+"

_CLASS = rf"(?:{'|'.join(_CLASSES.values())})(?:['’]?s)?(?!\w)"
# Not a part of a range, a decimal or a time of day.
_DIGITS = r"(?<![\w/–-])(?<!\d[.,:])\d{1,6}(?![\d/–-]|[.,:]\d)"
_WORD = rf"\b(?:{'|'.join(_NUMBERS)})\b"
_TOKEN = re.compile(
    rf"(?P<triage>(?:(?<![^\W\d])|(?<=\dx)){_CLASS})|(?P<count>{_DIGITS}|{_WORD})", re.IGNORECASE
)
_COUNT_THEN_CLASS = re.compile(rf"\s*(?:[x×*]|keer|mal|{_PATIENTS})?\s*", re.IGNORECASE)
_CLASS_THEN_COUNT = re.compile(r"\s*[:=x×]?\s*(?:ca\.?|about|ongeveer|etwa)?\s*", re.IGNORECASE)
_RANGE_JOINT = r"(?:\b(?:to|or|à|tot|of|bis|oder)|[-–])\s*"
# What may stand before the last part of a number, as in "twenty one".
_LARGER_NUMBER = (
    r"(?:(?:twen|thir|for|fif|six|seven|eigh|nine)ty|hundred(?: and)?|honderd|hundert) "
)
_COORDINATES = re.compile(r"-?\d{1,2}\.\d+\s*[,; ]\s*-?\d{1,3}\.\d+")
_SIGN = r"[\s.,;:!~±+&/\"“”-]"
_FILLERS_AT_ENDS = re.compile(
    rf"^(?:(?:{_FILLERS})\b|{_SIGN})+|(?:\b(?:{_FILLERS})|{_SIGN})+$", re.IGNORECASE
)
_CUT = "\n"


class Heard(NamedTuple):
    """`place` is empty, and a class is missing from `counts`, unless it was clear.

    `unread` holds the other pieces of the sentence, as they were written.
    """

    place: str
    counts: dict[Triage, int]
    unread: list[str]


class _Pair(NamedTuple):
    triage: Triage
    number: int
    start: int
    end: int


def read_sentence(text: str) -> Heard:
    """A range, a class that is counted twice and a second town are left unread."""
    text, too_long = text[:LONGEST_SENTENCE], text[LONGEST_SENTENCE:].strip()
    # A comma straight after a class is no decimal mark, as in "8 T1,15 T2".
    text = re.sub(r"(?i)((?:[tp]|sk) ?[123],)(?=\d)", r"\1 ", text)
    places = _COORDINATES.findall(text)
    text = _COORDINATES.sub(_CUT, re.sub(rf"(?i){_PREPOSITION}(?=-?\d+\.\d)", "", text))

    pairs = [pair for run in _runs(text) for pair in _pairs(text, run)]
    classes = [pair.triage for pair in pairs]
    pairs = [pair for pair in pairs if classes.count(pair.triage) == 1]
    for pair in reversed(pairs):
        text = text[: pair.start] + _CUT + text[pair.end :]

    unread: list[str] = []
    for piece in filter(None, map(_trimmed, text.split(_CUT))):
        place, others = _place_in(piece)
        places += filter(None, [place])
        unread += filter(None, map(_trimmed, others))
    if len(places) > 1:
        places, unread = [], [*places, *unread]
    if too_long:
        unread.append(too_long)
    return Heard("".join(places), {pair.triage: pair.number for pair in pairs}, unread)


def _runs(text: str) -> Iterator[list[re.Match[str]]]:
    """Counts and classes that follow each other in turn, with nothing else between them."""
    run: list[re.Match[str]] = []
    for token in _TOKEN.finditer(text):
        # Geel is a town too.
        if token["triage"] and re.search(rf"(?i){_PREPOSITION}$", text[: token.start()]):
            continue
        if run:
            between = text[run[-1].end() : token.start()]
            joint = _COUNT_THEN_CLASS if token["triage"] else _CLASS_THEN_COUNT
            takes_turns = token.lastgroup != run[-1].lastgroup
            if not takes_turns or _CUT in between or not joint.fullmatch(between):
                yield run
                run = []
        run.append(token)
    if run:
        yield run


def _pairs(text: str, run: list[re.Match[str]]) -> Iterator[_Pair]:
    """None of "8 T1 15", in which either number could belong to the class."""
    if len(run) % 2:
        return
    for first, second in zip(run[::2], run[1::2], strict=True):
        count = first["count"] or second["count"]
        word = re.sub(r"(?i)(?<=[\di])['’]?s$", "", first["triage"] or second["triage"])
        if _is_in_a_range(text[: first.start()], text[second.end() :], count, bool(first["count"])):
            continue
        number = int(count) if count.isdecimal() else _NUMBERS.get(count.lower())
        for triage, pattern in _CLASSES.items():
            if number is not None and re.fullmatch(pattern, word, re.IGNORECASE):
                yield _Pair(triage, number, first.start(), second.end())


def _is_in_a_range(before: str, after: str, count: str, count_is_first: bool) -> bool:
    """Such as "8 to 10 T1" and "T1: 8 or 9", or in a number of several words."""
    other, joint = rf"(?:\b\d+|{_WORD})", _RANGE_JOINT
    is_tens = count.lower() in _TENS
    if count_is_first:
        if is_tens and re.search(rf"(?i){_WORD} (?:en|und) $", before):
            return True
        return bool(re.search(rf"(?i)(?:{other}\s*{joint}|{_LARGER_NUMBER})$", before))
    if is_tens and re.match(rf"(?i) {_WORD}", after):
        return True
    return bool(re.match(rf"(?i)\s*{joint}{other}", after))


def _trimmed(piece: str) -> str:
    return _FILLERS_AT_ENDS.sub("", piece)


def _place_in(piece: str) -> tuple[str, list[str]]:
    """The town that a piece names, and what is left of the piece.

    After "at" stands a place even if no town is called so: the form then says that.
    """
    marks = list(re.finditer(_PREPOSITION, piece, re.IGNORECASE))
    if not marks:
        return (piece, []) if _is_town(piece) else ("", [piece])
    for mark in marks:
        before, after = piece[: mark.start()], piece[mark.end() :]
        name, *rest = re.split(r"[,;:]|\.\s", after, maxsplit=1)
        if _is_town(after):
            return after, [before]
        if _is_town(name) or mark is marks[-1]:
            return name.strip(), [before, *rest]
    return "", [piece]


def _is_town(text: str) -> bool:
    if any(character.isdigit() for character in text):
        return False
    try:
        find_place(text.strip(), None)
    except InputError as error:
        return isinstance(error, SeveralTowns)
    return True
