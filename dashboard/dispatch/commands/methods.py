"""What `solve`, `compare` and `score` share."""

from typing import Annotated

import typer

import core
from core.algorithms.registry import ALGORITHMS
from core.algorithms.request import Algorithm
from core.formats.samples import SAMPLES
from core.model.errors import quoted
from core.text import msg
from dashboard.app.terminal.output import print_json, print_summary, print_trips

Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=NUMBER", help=msg("A parameter of the algorithm.")),
]


NAMES = ", ".join(ALGORITHMS)


def print_result(incident: core.Incident, result: core.Result, as_json: bool) -> None:
    """As JSON, or as a table of trips with the summary under it."""
    if as_json:
        print_json(result.to_dict())
    else:
        print_trips(incident, result)
        print_summary(incident, [result])


def of_sample(file: str, method: Algorithm) -> dict[str, float]:
    """The parameters that a sample sets for this method. A user's file sets none."""
    return method.own(SAMPLES[file].parameters) if file in SAMPLES else {}


def parameter(text: str) -> tuple[str, float]:
    """The name and number in one `--set NAME=NUMBER`."""
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise core.InputError(
            msg("--set takes NAME=NUMBER, not {found}", found=quoted(text))
        ) from None
