"""Made casualties: who they are, what one sees and measures, and who gets worse."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random
from typing import Any, NamedTuple, TypeVar

from core.clinical.needs import CHILD_BELOW_YEARS, CHILDREN
from core.scenarios.casualties.pictures import PICTURES, Picture, signs_for
from core.scenarios.casualties.texts import Injury, Wording, injuries, phrases
from core.scenarios.kinds import Kind, Mix

Row = dict[str, Any]
Card = TypeVar("Card")
# A kind's `rescue_min` holds for so many casualties, and grows with the root of their number.
_USUAL_CASUALTIES = 30
_TRAPPED_SHARE = 0.1
_YOUNGEST, _YOUNGEST_ADULT, _OLDEST = 4, 18, 84
# Of the T1s and of the T3s, one in so many is hard to judge.
_ONE_MISLEADING_IN = 7
_SECOND_INJURY_SHARE = 0.3
# One T2 gets worse, and one more for each so many.
_T2S_PER_WORSENING = 20
_WORSENING_DELAY_MIN = 5


class Casualties(NamedTuple):
    """Patients without a station, in the order of their reports, and the events of some."""

    patients: list[Row]
    events: list[Row]


def make_casualties(kind: Kind, mix: Mix, rng: Random, language: str) -> Casualties:
    """Numbers follow the reports, whose times are drawn alike for every class."""
    t1s, t2s, t3s = mix
    hurt = [
        *_injuries_for(kind, "T1", t1s, rng),
        *_injuries_for(kind, "T2", t2s, rng),
        *_injuries_for(kind, "T3", t3s, rng),
    ]
    rng.shuffle(hurt)
    # Most are found early.
    lasts = kind.rescue_min * math.sqrt(len(hurt) / _USUAL_CASUALTIES)
    reports = sorted(round(rng.triangular(2, 2 + lasts, 2)) for _ in hurt)
    writer = _Writer(rng, language)
    patients = []
    for number, (injury, minute) in enumerate(zip(hurt, reports, strict=True), 1):
        patient = _patient(injury, _age(kind, injury, rng), minute, rng)
        patient["injury"] = writer.injury(injury)
        patient["impression"] = writer.impression(PICTURES[injury.picture])
        patients.append({"id": f"{number:03}", **patient})

    at_risk = [index for index, injury in enumerate(hurt) if injury.worsens]
    events = []
    for index in rng.sample(at_risk, min(len(at_risk), 1 + t2s // _T2S_PER_WORSENING)):
        patient, picture = patients[index], PICTURES[hurt[index].worsens]
        # It happens before they are ready, so that no plan has sent them off by then.
        patient["ready_min"] += _WORSENING_DELAY_MIN
        now = {"triage": picture.triage, "impression": writer.impression(picture)}
        now |= signs_for(picture, patient["age"], rng)
        events.append({"at_min": patient["ready_min"] - 1, "patient": patient["id"], "set": now})
    return Casualties(patients, events)


def _deck(cards: Sequence[Card], rng: Random) -> Iterator[Card]:
    """Without end. None comes again before all have come."""
    while True:
        yield from rng.sample(cards, len(cards))


def _injuries_for(kind: Kind, triage: str, count: int, rng: Random) -> list[Injury]:
    """With a few that mislead, and among the T2s one who may get worse."""
    fitting = [
        injury
        for injury in injuries()
        if injury.cause in kind.causes and PICTURES[injury.picture].triage == triage
    ]
    misleading = [injury for injury in fitting if PICTURES[injury.picture].misleads]
    plain = [injury for injury in fitting if not PICTURES[injury.picture].misleads]
    hard = round(count / _ONE_MISLEADING_IN) if misleading else 0
    drawn = [*islice(_deck(misleading, rng), hard), *islice(_deck(plain, rng), count - hard)]
    worsening = [injury for injury in fitting if injury.worsens]
    if drawn and worsening and not any(injury.worsens for injury in drawn):
        drawn[-1] = rng.choice(worsening)
    return drawn


def _age(kind: Kind, injury: Injury, rng: Random) -> int:
    if not injury.from_age and rng.random() < kind.children:
        return rng.randrange(_YOUNGEST, CHILD_BELOW_YEARS)
    return rng.randint(max(_YOUNGEST_ADULT, injury.from_age), _OLDEST)


def _patient(injury: Injury, age: int, reported_min: int, rng: Random) -> Row:
    picture = PICTURES[injury.picture]
    needs = injury.needs
    if not needs and age < CHILD_BELOW_YEARS and picture.triage != "T3":
        needs = (CHILDREN,)
    trapped = picture.triage != "T3" and rng.random() < _TRAPPED_SHARE
    until_ready = rng.randrange(10, 25) if trapped else 2
    return {
        "triage": picture.triage,
        "age": age,
        "sex": rng.choice(("female", "male")),
        "needs": needs,
        "needs_level1": injury.level1,
        "reported_min": reported_min,
        "ready_min": reported_min + until_ready,
        **signs_for(picture, age, rng),
    }


class _Writer:
    """Words one incident's cards, so that they differ. It draws alike in every language."""

    def __init__(self, rng: Random, language: str) -> None:
        self._rng, self._language = rng, language
        self._decks: dict[str, Iterator[Wording]] = {}
        self._used: list[Injury] = []

    def injury(self, injury: Injury) -> str:
        """One that was used before always gets a second injury beside it."""
        side = self._rng.choice(phrases("side")).said(self._language)
        text = injury.text.said(self._language).format(side=side)
        is_repeat = injury in self._used
        if not is_repeat:
            self._used.append(injury)
        if is_repeat or self._rng.random() < _SECOND_INJURY_SHARE:
            return f"{text}, {self._next('besides')}"
        return text

    def impression(self, picture: Picture) -> str:
        return self._next(self._rng.choice(picture.looks))

    def _next(self, use: str) -> str:
        deck = self._decks.setdefault(use, _deck(phrases(use), self._rng))
        return next(deck).said(self._language)
