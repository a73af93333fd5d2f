"""What each kind of incident does to people. All of it is invented, for training."""

from typing import NamedTuple

from core.model import InputError
from core.model.errors import quoted
from core.model.record import plain
from core.text import Message, msg
from core.text.catalogue import in_every_language

# How many T1s, T2s and T3s.
Mix = tuple[int, int, int]


class Kind(NamedTuple):
    """`mix` is the shares of T1, T2 and T3, and `rescue_min` how long freeing 30 people takes.

    `causes` are those of the table of injuries, and `words` are short Dutch and German names.
    """

    title: Message
    mix: tuple[float, float, float]
    rescue_min: float
    children: float
    causes: tuple[str, ...]
    words: str

    def mix_of(self, casualties: int) -> Mix:
        """How many of so many are T1, T2 and T3. There is always a T1."""
        t1s = max(1, round(self.mix[0] * casualties))
        t2s = min(casualties - t1s, round(self.mix[1] * casualties))
        return t1s, t2s, casualties - t1s - t2s


_CRASH = ("crash", "fall")
KINDS = {
    "road": Kind(msg("Road crash"), (0.35, 0.4, 0.25), 25, 0.08, _CRASH, "weg verkeer straße verkehr"),
    "bus": Kind(msg("Coach crash"), (0.25, 0.4, 0.35), 25, 0.12, _CRASH, "touringcar reisebus"),
    "train": Kind(msg("Train crash"), (0.25, 0.35, 0.4), 40, 0.05, _CRASH, "trein zug bahn"),
    "fire": Kind(msg("Fire"), (0.25, 0.35, 0.4), 25, 0.08, ("fire", "fall"), "brand feuer"),
    "explosion": Kind(msg("Explosion"), (0.35, 0.3, 0.35), 20, 0.05, ("blast", "fall"), "ontploffing"),
    "crowd": Kind(msg("Crowd crush"), (0.2, 0.3, 0.5), 15, 0.04, ("crush", "fall"), "menigte gedrang gedränge"),
}  # fmt: skip


def kind_named(name: str) -> str:
    """The key of `KINDS` for that key, a kind's title in any language, or one of its `words`."""
    for key, kind in KINDS.items():
        if plain(name) in map(plain, (key, *kind.words.split(), *in_every_language(kind.title))):
            return key
    raise InputError(
        msg("there is no kind {name}: choose {known}", name=quoted(name), known=list(KINDS))
    )
