"""The incidents that ship with Surgeboard. `python -m tools.make_samples` writes their files."""

from dataclasses import dataclass
from importlib.resources import files
from typing import Literal

USUAL_COMPARISON = ("nearest", "soonest", "ilp")


@dataclass(frozen=True)
class Sample:
    """A sample opens with `algorithms` compared on `goal`."""

    name: str
    title: str
    algorithms: tuple[str, ...] = USUAL_COMPARISON
    goal: Literal["survivors", "rescued", "time"] = "survivors"

    def content(self) -> bytes:
        return (files(__name__) / f"{self.name}.json").read_bytes()


SAMPLES = {
    sample.name: sample
    for sample in (
        Sample("goor", "Goor exercise: 102 patients, 32 hospitals"),
        Sample("crash", "Road crash: 6 patients, to check by eye"),
    )
}
