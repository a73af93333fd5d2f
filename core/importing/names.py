"""Finding the row that a user's word means: by its id, its name, or a short form of either."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from core.importing.tables.values import vehicle_kind
from core.model import InputError
from core.model.errors import quoted, with_suggestion
from core.model.record import plain
from core.model.words import (
    has_own_word,
    initials_of,
    is_cut_short,
    is_other_house,
    is_part_of,
    telling,
    words_of,
)
from core.places.positions import either
from core.places.register import candidates, entry_at
from core.text import msg

# Short forms are tried against every name, which is too slow and too loose for a national list.
MOST_SEARCHED = 3500
_ANY_HELICOPTER = ("heli", "helicopter", "helikopter", "traumaheli", "mmt", "rth", "hubschrauber")
_SPELT_OUT = {"chr": "christoph", "ll": "lifeliner", "ambu": "ambulance", "amb": "ambulance"}
_MISSING = {
    "patient": msg("there is no patient {name}"),
    "hospital": msg("there is no hospital {name}"),
    "vehicle": msg("there is no vehicle {name}"),
    "station": msg("there is no station {name}"),
    "place": msg("there is no place {name}"),
}


class Names:
    """`loose` also takes 7 for 007, the end of a call sign, and a place's initials or a part of
    its name. Both `aliases` and `registered` hold further names by id. An alias counts as a name
    of its own; the register's names only help to find a short form.
    """

    def __init__(
        self,
        noun: str,
        labels: Mapping[str, str],
        *,
        loose: bool = False,
        aliases: Mapping[str, Sequence[str]] | None = None,
        registered: Mapping[str, Sequence[str]] | None = None,
    ) -> None:
        self._noun, self._labels, self._loose = noun, labels, loose
        self._aliases, self._registered = aliases or {}, registered or {}
        self._by_alias: dict[str, list[str]] = defaultdict(list)
        for name, others in self._aliases.items():
            for key in set(filter(None, map(plain, others))):
                self._by_alias[key].append(name)
        self._by: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(3)]
        for name, label in labels.items():
            for index, key in zip(self._by, self._keys(name, label), strict=True):
                index[key].append(name)
        self._found: dict[str, list[str]] = {}

    @cached_property
    def _prefix(self) -> str:
        """The letters that every id has before its number, which people then leave out."""
        prefixes = {key.rstrip("0123456789") for key in map(plain, self._labels)}
        return prefixes.pop() if len(prefixes) == 1 else ""

    @classmethod
    def of(cls, noun: str, rows: Iterable[object], *, loose: bool = True) -> "Names":
        """Of an incident's rows."""
        return cls.of_values(noun, map(vars, rows), loose=loose)

    @classmethod
    def of_values(
        cls, noun: str, rows: Iterable[Mapping[str, Any]], *, loose: bool = True
    ) -> "Names":
        """A hospital from the register also goes by its names there."""
        labels, aliases, registered = {}, {}, {}
        for values in rows:
            labels[values["id"]] = values.get("name") or values["id"]
            aliases[values["id"]] = values.get("aliases") or ()
            if noun == "hospital" and (
                entry := entry_at((values.get("lat", 0), values.get("lon", 0)))
            ):
                registered[values["id"]] = entry.names
        return cls(noun, labels, loose=loose, aliases=aliases, registered=registered)

    @staticmethod
    def _keys(name: str, label: str) -> Iterable[str]:
        return plain(name), plain(label), re.sub(r"(?<!\d)0+(?=\d)", "", plain(name))

    def candidates(self, word: str) -> list[str]:
        if word in self._labels:
            return [word]
        if word not in self._found:
            self._found[word] = next(filter(None, self._attempts(word)), [])
        return self._found[word]

    def _attempts(self, word: str) -> Iterator[list[str]]:
        """From the surest way of matching to the loosest."""
        keys = list(zip(self._by, self._keys(word, word), strict=True))
        yield from (index.get(key, []) for index, key in keys[:2] if key)
        yield self._by_alias.get(plain(word), [])
        yield from (index.get(key, []) for index, key in keys[2:] if key and self._loose)
        if not self._loose or not plain(word) or len(self._labels) > MOST_SEARCHED:
            return
        if self._noun == "patient":
            if number := re.fullmatch(r"(?:pat\w*|nr|no|slachtoffer)0*(\d+)", plain(word)):
                yield self._by[2].get(number[1], [])
            if word.isdecimal() and self._prefix:
                yield self._by[2].get(self._prefix + word.lstrip("0"), [])
        elif self._noun == "vehicle":
            words = words_of(word)
            yield [name for name in self._labels if _ends_alike(words, words_of(name))]
            yield [name for name in self._labels if _call_sign(word) == _call_sign(name)]
            if plain(word) in _ANY_HELICOPTER:
                yield [name for name in self._labels if vehicle_kind(name) == "helicopter"]
        else:
            for found in self._short_forms(word):
                yield [name for name in found if is_one(word, self._labels[name]) is not False]

    def _short_forms(self, word: str) -> Iterator[list[str]]:
        words, key = telling(word), "".join(telling(word))
        own = {name: (name, label) for name, label in self._labels.items()}
        more = {
            name: (*names, *self._aliases.get(name, ()), *self._registered.get(name, ()))
            for name, names in own.items()
        }
        for names in (own, more):
            wholes = {n: {w for text in names[n] for w in words_of(text)} for n in names}
            yield [name for name in names if words and words == telling(self._labels[name])]
            # A name's last word is its town, which another hospital may share.
            for name, label in self._labels.items():
                if is_other_house(word, wholes[name]) and words == telling(label)[-1:]:
                    wholes[name].difference_update(words)
            yield [name for name in names if words and wholes[name].issuperset(words)]
            for name, whole in wholes.items():
                whole.update(*map(initials_of, names[name]))
            yield [name for name in names if key in wholes[name] or plain(word) in wholes[name]]
            yield [name for name in names if is_part_of(words, wholes[name])]
        yield [name for name, label in self._labels.items() if is_cut_short(word, label)]

    def label(self, name: str) -> str:
        return self._labels[name]

    def is_exact(self, word: str, name: str) -> bool:
        return plain(word) in map(plain, (name, self._labels[name], *self._aliases.get(name, ())))

    def find(self, word: str) -> str:
        found = self.candidates(word)
        if len(found) > 1:
            some = either(f"{self._labels[name]} ({name})" for name in found[:3])
            raise InputError(msg("{word} can be {some}", word=quoted(word), some=some))
        if not found:
            worded = sum(map(str.isalpha, word)) > 3 and len(self._labels) < 500
            cause = _MISSING[self._noun].fill(name=quoted(word))
            raise InputError(with_suggestion(cause, word, self._labels.values() if worded else ()))
        return found[0]


def is_one(name: str, other: str) -> bool | None:
    """Whether two like names are one hospital's.

    While each has a word that the other lacks, only the register can tell; None if it does not.
    It is None too for a group beside one of its sites, such as "Isala" and "Isala Meppel".
    """
    if not (has_own_word(name, other) and has_own_word(other, name)):
        return None if _is_group_of(name, other) or _is_group_of(other, name) else True
    entries = [candidates(one) for one in (name, other)]
    if all(is_sure and len(found) == 1 for found, is_sure in entries):
        return entries[0][0] == entries[1][0]
    return None


def _is_group_of(name: str, site: str) -> bool:
    """Whether the register has several sites of that name, and a further word picks one.

    A group's name alone stands for its level 1 centre, so that site does not count.
    """
    if len(telling(name)) >= len(telling(site)):
        return False
    sites, picked = candidates(name)[0], candidates(site)[0]
    return len(sites) > 1 and len(picked) == 1 and picked[0] in sites and picked[0].level != 1


def _ends_alike(words: Sequence[str], others: Sequence[str]) -> bool:
    """As "101" and "Ambu 04-101" do with "04-101"."""
    short, long = sorted((words, others), key=len)
    return len("".join(short)) > 2 and long[-len(short) :] == short


def _call_sign(name: str) -> list[str]:
    """The same for "LL3" and "Lifeliner 3"."""
    parts = re.findall(r"\d+|[^\W\d_]+", name.lower())
    return [_SPELT_OUT.get(part, part) for part in parts]
