"""Finding the row that a user's word means: by its id, or else by its name."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from core.model import InputError
from core.model.errors import quoted, suggestion
from core.model.record import plain


class Names:
    """`loose` also takes 7 for 007, and a part of a name that fits only one."""

    def __init__(self, noun: str, labels: Mapping[str, str], *, loose: bool = False) -> None:
        self._noun, self._labels, self._loose = noun, labels, loose
        self._by: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(3)]
        for name, label in labels.items():
            for index, key in zip(self._by, self._keys(name, label), strict=True):
                index[key].append(name)
        self._found: dict[str, list[str]] = {}

    @staticmethod
    def _keys(name: str, label: str) -> Iterable[str]:
        return plain(name), plain(label), plain(name).lstrip("0")

    def candidates(self, word: str) -> list[str]:
        if word in self._labels:
            return [word]
        if word not in self._found:
            keys = list(zip(self._by, self._keys(word, word), strict=True))[: 2 + self._loose]
            found = next((index[key] for index, key in keys if key and key in index), [])
            if not found and self._loose and len(part := plain(word)) > 3:
                found = [n for key, some in self._by[1].items() if part in key for n in some]
            self._found[word] = found
        return self._found[word]

    def label(self, name: str) -> str:
        return self._labels[name]

    def is_exact(self, word: str, name: str) -> bool:
        return plain(word) in (plain(name), plain(self._labels[name]))

    def find(self, word: str) -> str:
        found = self.candidates(word)
        if len(found) > 1:
            some = " or ".join(f"{self._labels[name]} ({name})" for name in found[:3])
            raise InputError(f"{quoted(word)} can be {some}")
        if not found:
            worded = sum(map(str.isalpha, word)) > 3
            hint = (
                suggestion(word, self._labels.values())
                if worded and len(self._labels) < 500
                else ""
            )
            raise InputError(f"there is no {self._noun} {quoted(word)}{hint}")
        return found[0]
