"""Triage as people write it. Where countries differ, a word is asked about and never guessed."""

import re
from collections.abc import Collection

from core.model.record import plain
from core.text import msg

# A triage, or a T1 who needs level 1.
LEVEL1 = "T1, level 1"
_SURE = {
    "T1": "1 i red rood rode rot rouge immediate ua urgenceabsolue onmiddellijk sofort",
    "T2": "2 ii yellow amber geel gele gelb jaune urgent dringend",
    "T3": "3 iii green groen groene grün gruen vert minor minimal",
    "T4": "4 iv expectant p1hold",
    "dead": "dead black zwart schwarz noir ex exitus overleden overl dood deceased died dcd décédé "
    "doa tot tote toter verstorben verst",
    "unknown": "unknown untriaged onbekend ongetrieerd unbekannt ungesichtet inconnu na nvt",
    LEVEL1: "t1level1",
}
_WORDS = {plain(word): meaning for meaning, words in _SURE.items() for word in words.split()}
SIGNS = {"🔴": "T1", "🟥": "T1", "🟡": "T2", "🟨": "T2", "🟢": "T3", "🟩": "T3"}
SIGNS |= dict.fromkeys("⚫⬛†✝✟", "dead")
_DOUBTFUL = {
    "0": msg("can mean T1 needing level 1 in Draijer's thesis, and dead elsewhere: say which"),
    "delayed": msg("can mean T2 in START, and T3 in the UK: say which"),
    "white": msg("can mean dead, unhurt or untriaged, by country: say which"),
    "blue": msg("can mean expectant in the field, and most urgent in MEDTOC: say which"),
    "ur": msg("can mean T2 or T3, by region: say which"),
}
_TRANSLATED = {
    "wit": "white", "weiss": "white", "blanc": "white",
    "blauw": "blue", "blau": "blue", "bleu": "blue",
}  # fmt: skip
SCHEMES: dict[str, dict[str, str]] = {
    "start": {"delayed": "T2", "0": "dead", "white": "T3"},
    "uk": {"delayed": "T3", "0": "dead", "white": "dead", "blue": "T4"},
    "dutch": {"0": "dead", "white": "dead", "blue": "T4"},
    "german": {"white": "unknown", "blue": "T4"},
    "french": {"ur": "T2", "white": "T3"},
    "medtoc": {"blue": LEVEL1},
    "draijer": {"0": LEVEL1},
}


def key_of(word: str) -> str:
    """The form in which a word is looked up: "SK II" is "ii", and "Blauw" is "blue"."""
    key = plain(re.sub(r"(?<=\d)[.,]0+$", "", word.strip()))
    key = re.sub(r"^(?:t|p|sk|prio|priority|cat|triage)(?=(?:\d|i+|iv)$)", "", key)
    return _TRANSLATED.get(key, key)


def meaning(word: str, beside: Collection[str] = ()) -> str | None:
    """None if it is doubtful or unknown. `beside` holds the keys of the table's other words."""
    key = key_of(word)
    if not key:
        return SIGNS.get(sign) if (sign := word.strip(" -–—?./\ufe0f")) else "unknown"
    if key == "delayed":
        # The UK has "urgent" for T2, and START has "minor" for T3.
        is_uk, is_start = "urgent" in beside, "minor" in beside or "minimal" in beside
        if is_uk != is_start:
            return "T3" if is_uk else "T2"
    if key in _WORDS or key in _DOUBTFUL:
        return _WORDS.get(key)
    # Such as "T1 (rood)", if every part says the same. In "IV (blau)" the number settles it.
    keys = {key_of(part) for part in re.split(r"[(/,:]| - ", word) if plain(part)}
    parts = {_WORDS.get(one) for one in keys}
    if "blue" in keys and {_WORDS.get(one) for one in keys - {"blue"}} == {"T4"}:
        return "T4"
    if len(parts) == 1 and None not in parts:
        return parts.pop()
    parts = {_WORDS.get(key_of(part)) for part in re.split(r"[\s-]+", word) if plain(part)}
    return parts.pop() if len(parts) == 1 else None


def doubt(word: str) -> str:
    """Why a word without a `meaning` must be asked about. It reads on from the word itself."""
    if is_doubtful(word):
        return _DOUBTFUL[key_of(word)]
    return msg("is not a triage word such as T1, red or SK I: say what it means")


def is_doubtful(word: str) -> bool:
    """Whether it is a triage word whose meaning differs between countries."""
    return key_of(word) in _DOUBTFUL


def is_triage(word: str) -> bool:
    """Whether a cell could be a triage tag, sure or doubtful. An empty one could."""
    return len(word) < 40 and (is_doubtful(word) or meaning(word) is not None)
