"""Comparing the names that people give one hospital: in full, in part, or by initials."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from rapidfuzz.distance import OSA

from core.model.record import plain

_JOINING = "de het den der die das van von am an im in te zu op aan en und and of the"
_KINDS = (
    "ziekenhuis ziekenhuizen zkh zh gasthuis locatie loc krankenhaus kh klinik kliniken klinikum "
    "standort hospital medisch medical centrum center centre mc st sint sankt saint seh gmbh"
)
JOINING = frozenset(_JOINING.split())
# Words that do not tell one hospital from another.
GENERIC = JOINING | frozenset(_KINDS.split())
_SHORT_FOR = {
    "umc": "universitair medisch centrum",
    "uniklinik": "universitats klinik",
    "uniklinikum": "universitats klinik",
    "uk": "universitats klinik",
    "uni": "universitats",
    "akh": "allgemeines krankenhaus",
    "kkh": "kreis krankenhaus",
    "bwk": "bundeswehr krankenhaus",
    "ev": "evangelisches",
    "kath": "katholisches",
}
_COMPOUND = re.compile(r"(?<=\w{4})(ziekenhui\w+|krankenhaus|klinik\w*|hospital|gasthuis)\b")
# A shorter word would be the beginning of too many others, or one slip away from them.
_FEWEST_LETTERS_CUT_SHORT = 4
_FEWEST_LETTERS_MISTYPED = 5


@lru_cache(maxsize=50_000)
def words_of(name: str) -> tuple[str, ...]:
    """Plain words, with "Marienhospital" as two, and "ue" for "ü" as "u"."""
    text = " ".join(map(plain, re.findall(r"[^\W_]+", name[:200])))
    text = " ".join(_SHORT_FOR.get(word, word) for word in text.split())
    return tuple(re.sub(r"(?<=[aou])e(?=\w\w)", "", _COMPOUND.sub(r" \1", text)).split())


def telling(name: str) -> list[str]:
    """The words of a name that tell it from other hospitals, in their order."""
    return [word for word in words_of(name) if word not in GENERIC]


def initials_of(name: str) -> set[str]:
    """Of all its words, and of all but the last few, which often name the town."""
    parts = re.findall(r"[^\W\d_]+", name[:200])
    found = set()
    for words in (words_of(name), [plain(part) or "?" for part in parts]):
        for kept in (words, [word for word in words if word not in JOINING]):
            letters = "".join(word[0] for word in kept)
            found |= {letters[:end] for end in range(min(3, len(letters)), len(letters) + 1)}
    return {letters for letters in found if len(letters) > 1}


def is_same_word(word: str, other: str) -> bool:
    """Equal, cut short, or one typing error apart. Numbers must be equal."""
    if word == other:
        return True
    if not word.isalpha() or len(word) < _FEWEST_LETTERS_CUT_SHORT:
        return False
    if other.startswith(word):
        return True
    return len(word) >= _FEWEST_LETTERS_MISTYPED and OSA.distance(word, other, score_cutoff=1) <= 1


def is_cut_short(name: str, whole: str) -> bool:
    """As "Marienhosp." and "Klinikum KS" are. Letters that follow a number make another name."""
    short, own, others = plain(name), name.split(), whole.split()
    if len(own) == len(others) > 1 and own[:-1] == others[:-1] and _is_plate(own[-1], others[-1]):
        return True
    if re.fullmatch(r"[^\W\d]{3,}\.", name):
        return any(word.startswith(short) for word in telling(whole))
    return len(short) > 7 and short[-1].isalpha() and plain(whole).startswith(short)


def is_like(word: str, longer: str) -> bool:
    """Whether the first may be short for the second."""
    if plain(word) == plain(longer) or (len(word) > 2 and plain(word) in initials_of(longer)):
        return True
    if is_cut_short(word, longer):
        return True
    if is_other_house(word, words_of(longer)):
        return False
    return is_part_of(telling(word), words_of(longer)) and len(telling(word)[-1]) > 2


def has_own_word(name: str, other: str) -> bool:
    """Whether it has a word that the other lacks, and that is not short for any of the other's."""
    others = words_of(other)
    endings = ["".join(others[i:]) for i in range(len(others))]
    return any(
        not is_part_of([word], others) and not any(_abbreviates(word, one) for one in endings)
        for word in words_of(name)
        if word not in JOINING
    )


def _abbreviates(word: str, whole: str) -> bool:
    letters = iter(whole)
    return word[:1] == whole[:1] and all(letter in letters for letter in word)


def is_other_house(name: str, whole: Collection[str]) -> bool:
    """ "Klinikum Fulda" is one hospital's own name, and not any hospital in Fulda."""
    words = words_of(name)
    return len(words) == 2 and "klinikum" in words and not {"klinikum", "universitats"} & {*whole}


def _is_plate(letters: str, town: str) -> bool:
    """As KS is of Kassel, on German number plates."""
    if not re.fullmatch("[A-ZÄÖÜ]{2,3}", letters) or len(town) < 5:
        return False
    return bool(re.match(".*".join(letters), town.upper()))


def is_part_of(words: Sequence[str], whole: Collection[str]) -> bool:
    """Whether each word is in the whole. After a first word, a few letters will do: "ZGT-A"."""
    for position, word in enumerate(words):
        may_be_short = position > 0 and word.isalpha()
        if not any(
            is_same_word(word, other) or (may_be_short and other.startswith(word))
            for other in whole
        ):
            return False
    return bool(words)
