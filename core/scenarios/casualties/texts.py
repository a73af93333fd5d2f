"""The injuries and phrases on made casualties' cards, from the two tables beside this file.

A language model wrote them for training, and no clinician has reviewed them. They give findings,
and no diagnosis or class. A language without a column gets the English.
"""

import csv
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from core.text.catalogue import ENGLISH


class Wording(NamedTuple):
    """One row of a table, which has a column for each language."""

    cells: Mapping[str, str]

    def said(self, language: str) -> str:
        return self.cells.get(language) or self.cells[ENGLISH]


class Injury(NamedTuple):
    """`picture` and `worsens` are keys of `PICTURES`: how it shows, and what it may turn into.

    The text may hold "{side}". Nobody younger than `from_age` gets it.
    """

    cause: str
    picture: str
    needs: tuple[str, ...]
    level1: bool
    worsens: str
    from_age: int
    text: Wording


@cache
def injuries() -> tuple[Injury, ...]:
    return tuple(
        Injury(
            cause=row["cause"],
            picture=row["picture"],
            needs=tuple(need for need in row["needs"].split() if need != "level1"),
            level1="level1" in row["needs"],
            worsens=row["worsens"],
            from_age=int(row["from_age"] or 0),
            text=Wording(row),
        )
        for row in _rows("injuries.csv")
    )


@cache
def phrases(use: str) -> tuple[Wording, ...]:
    """A use is "side", "besides" for a slight second injury, or one of a picture's `looks`."""
    return tuple(Wording(row) for row in _rows("phrases.csv") if row["use"] == use)


def _rows(name: str) -> list[dict[str, str]]:
    text = (files("core.scenarios.casualties") / name).read_text("utf-8")
    return list(csv.DictReader(text.splitlines(), delimiter=";"))
