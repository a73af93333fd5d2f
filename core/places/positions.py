"""Coordinates as people paste them."""

import re
from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

from core.model import InputError
from core.model.errors import quoted
from core.places.towns import Lookup, Position, Town, described, look_up, spelt_like
from core.text import joined, msg

_MOST_CHOICES, _MOST_OTHERS = 8, 2
_NUMBER = r"\d+(?:[.,]\d+)?"
_COMPASS = re.compile(
    rf"({_NUMBER})\s*°?\s*(?:({_NUMBER})\s*['′’]\s*)?(?:({_NUMBER})\s*(?:\"|″|”|'')\s*)?([NSZEOW])",  # noqa: RUF001
    re.IGNORECASE,
)
_PAIRS = (
    re.compile(r"([-+]?\d+(?:\.\d+)?)°?(?:\s*[,;/]\s*|\s+)([-+]?\d+(?:\.\d+)?)°?"),
    re.compile(r"([-+]?\d+,\d+)°?(?:\s*[,;/]\s*|\s+)([-+]?\d+,\d+)°?"),
)
_POINT = re.compile(r"point\s*\(\s*([-+]?[\d.]+)\s+([-+]?[\d.]+)\s*\)", re.IGNORECASE)


class FoundPlace(NamedTuple):
    """`name` is the town, and `which` a sentence on which it is. Both are empty for coordinates."""

    position: Position
    name: str
    which: str


class SeveralTowns(InputError):  # noqa: N818
    """The text fits all of `towns`, so the user has to choose."""

    towns: list[Town]


def parse_position(text: str) -> Position | None:
    """Latitude and longitude; None if the text is not coordinates at all."""
    position = _coordinates_in(text.replace("−", "-").strip())
    if position is not None and (abs(position[0]) > 90 or abs(position[1]) > 180):
        raise InputError(
            msg(
                "{text} is not on the globe: latitude comes first and runs from -90 to 90, "
                "longitude from -180 to 180",
                text=quoted(text),
            )
        )
    return position


def find_place(text: str, near: Position | None) -> FoundPlace:
    """From coordinates or a town's name. Raises `SeveralTowns` if namesakes fit."""
    if position := parse_position(text):
        return FoundPlace(position, "", "")
    found = look_up(text, near)
    towns = found.towns
    if not towns and found.passed_over:
        raise InputError(not_there(text, found))
    if not towns and (alike := spelt_like(text[:80])):
        raise InputError(
            msg(
                "No town called {text} was found. Did you mean {names}?",
                text=quoted(text),
                names=either(alike),
            )
        )
    if not towns:
        raise InputError(
            msg(
                "No town called {text} was found. Try a larger town nearby, or paste coordinates "
                "such as 52.24, 6.58.",
                text=quoted(text),
            )
        )
    if len(towns) > 1:
        doubt = SeveralTowns(which_town(text, towns))
        doubt.towns = towns
        raise doubt
    town = towns[0]
    return FoundPlace((town.lat, town.lon), town.name, _which_was_taken(found))


def _which_was_taken(found: Lookup) -> str:
    """For a look-up that gave one town: which it is, and what was set aside to get there."""
    sentences = [msg("That is {town}.", town=described(found.towns[0]))]
    if found.unused:
        sentences.append(
            msg("{words} was not looked up: this is the town's middle.", words=quoted(found.unused))
        )
    if found.passed_over:
        others = _choices(found.passed_over[:_MOST_OTHERS])
        sentences.append(msg("For another of that name, write {choices}.", choices=others))
    return joined(sentences)


def not_there(text: str, found: Lookup) -> str:
    """For a name that is known, but not in the province or by the city that the text gives."""
    return msg(
        "No town called {text} was found. Of that name there is only {choices}. Try a larger town "
        "nearby, or paste coordinates.",
        text=quoted(text),
        choices=_choices(found.passed_over[:_MOST_CHOICES]),
    )


def _choices(towns: Iterable[Town]) -> str:
    return either(joined(('"', described(town), '"'), "") for town in towns)


def either(names: Iterable[str]) -> str:
    """Such as "A or B or C". There must be at least one name."""
    return reduce(lambda one, other: msg("{one} or {other}", one=one, other=other), names)


def which_town(text: str, towns: list[Town]) -> str:
    """The sentence that asks the user to choose among the largest namesakes."""
    choices = _choices(towns[:_MOST_CHOICES])
    return msg(
        "Several towns are called {text}: write {choices}", text=quoted(text), choices=choices
    )


def _coordinates_in(text: str) -> Position | None:
    try:
        if point := _POINT.fullmatch(text):
            return float(point[2]), float(point[1])
    except ValueError:
        return None
    text = text.strip("()[] ")
    if len(text) > 80 or re.fullmatch(r"[-+]?\d+,\d+", text):  # One number with a decimal comma.
        return None
    for pattern in _PAIRS:
        if pair := pattern.fullmatch(text):
            return _number(pair[1]), _number(pair[2])
    axes = {}
    for degrees, minutes, seconds, side in _COMPASS.findall(text):
        value = _number(degrees) + _number(minutes) / 60 + _number(seconds) / 3600
        # Z is the Dutch south, and O the Dutch and German east.
        if side.upper() in "SZW":
            value = -value
        axis = "lat" if side.upper() in "NSZ" else "lon"
        axes[axis] = value
    return (axes["lat"], axes["lon"]) if len(axes) == 2 else None


def _number(text: str) -> float:
    return float(text.replace(",", ".") or 0)
