"""The incidents that ship with Surgeboard. `python -m tools.make_samples` writes their files."""

from dataclasses import dataclass, field
from importlib.resources import files
from typing import Literal

USUAL_COMPARISON = ("nearest", "soonest", "ilp", "best")


@dataclass(frozen=True)
class Sample:
    """A sample opens with `algorithms` compared on `goal`.

    `parameters` replace the defaults of each method that has them.
    """

    name: str
    title: str
    algorithms: tuple[str, ...] = USUAL_COMPARISON
    goal: Literal["survivors", "rescued", "time"] = "survivors"
    parameters: dict[str, float] = field(default_factory=dict)
    drill: bool = False

    def log(self) -> bytes | None:
        """A made-up team's log, if the sample has one."""
        path = files(__name__) / f"{self.name}-log.csv"
        return path.read_bytes() if path.is_file() else None

    def content(self) -> bytes:
        return (files(__name__) / f"{self.name}.json").read_bytes()


SAMPLES = {
    sample.name: sample
    for sample in (
        Sample("goor", "Goor exercise: 102 patients, 32 hospitals"),
        Sample("crash", "Road crash: 6 patients, to check by eye"),
        Sample(
            "city",
            "City disaster: 100 T1s at 20 stations",
            ("baseline", "dkbfs", "greedy", "jotshi-g"),
            "rescued",
        ),
        Sample(
            "collapse", "Building collapse: 700 patients", ("nearest", "soonest", "medtoc", "best")
        ),
        Sample(
            "shanghai",
            "Peak day in Shanghai: 24 hours",
            ("fcfs", "fcfs-res", "km", "haep"),
            "time",
            {"slot_min": 15},
        ),
        Sample("drill-1", "Van crash: 7 patients, about five minutes", drill=True),
        Sample("drill-2", "Coach crash: 17 patients, and a hospital closes", drill=True),
        Sample(
            "drill-3", "Festival storm: 32 patients at two sites, and more goes wrong", drill=True
        ),
    )
}


COVERAGE_SAMPLE = "twente"


def coverage_sample(name: str) -> bytes | None:
    return (files(__name__) / f"{name}.json").read_bytes() if name == COVERAGE_SAMPLE else None
