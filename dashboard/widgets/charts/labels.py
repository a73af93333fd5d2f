"""Cutting labels short, so that those which differ still do."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

from rapidfuzz.distance import Prefix

GAP = "…"


def shortened(labels: Sequence[str], longest: int) -> list[str]:
    """In their order, each of at most `longest` characters, which must be eight or more.

    A label loses its end, or its middle if the end is what tells it from another. Those that are
    alike even then get a number.
    """
    distinct = list(dict.fromkeys(labels))
    short = {label: _without_end(label, longest) for label in distinct}
    for label in _clashing(short):
        short[label] = _without_middle(label, distinct, longest)
    marks = (f"{GAP} {number}" for number in count(1))
    for label in _clashing(short):
        numbered = (label[: longest - len(mark)] + mark for mark in marks)
        short[label] = next(cut for cut in numbered if cut not in short.values())
    return [short[label] for label in labels]


def _clashing(short: dict[str, str]) -> list[str]:
    """The labels that were cut, and then read like another."""
    uses = Counter(short.values())
    return [label for label, cut in short.items() if uses[cut] > 1 and cut != label]


def _without_end(label: str, longest: int) -> str:
    return label if len(label) <= longest else label[: longest - 1] + GAP


def _without_middle(label: str, labels: Sequence[str], longest: int) -> str:
    """Its opening, and what follows from the word in which it leaves the most similar label."""
    shared = max(Prefix.similarity(label, other) for other in labels if other != label)
    word_start = max(label.rfind(space, 0, shared) for space in " -") + 1
    room = 2 * longest // 3
    start = word_start if shared - word_start < room - 1 else shared
    ending = _without_end(label[start:], room)
    return label[: longest - len(ending) - 1].rstrip() + GAP + ending
