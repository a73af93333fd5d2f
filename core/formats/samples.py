"""The incidents that ship with Surgeboard. `python -m tools.make_samples` writes their files."""

from dataclasses import dataclass, field
from importlib.resources import files
from typing import Literal

from core.clinical import injuries
from core.text import msg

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
        path = files("sample_data") / f"{self.name}-log.csv"
        return path.read_bytes() if path.is_file() else None

    def content(self) -> bytes:
        """The bytes of its incident file."""
        return (files("sample_data") / f"{self.name}.json").read_bytes()


SAMPLES = {
    sample.name: sample
    for sample in (
        Sample("goor", msg("Goor exercise: 102 patients, 32 hospitals")),
        Sample("crash", msg("Road crash: 6 patients, to check by eye")),
        Sample("schiphol", msg("Schiphol air crash: 126 patients, specialties and buses")),
        Sample(
            "city",
            msg("City disaster: 100 T1s at 20 stations"),
            ("baseline", "dkbfs", "greedy", "jotshi-g"),
            "rescued",
        ),
        Sample(
            "collapse",
            msg("Building collapse: 700 patients"),
            ("nearest", "soonest", "medtoc", "best"),
        ),
        Sample(
            "shanghai",
            msg("Peak day in Shanghai: 24 hours"),
            ("fcfs", "fcfs-res", "km", "haep"),
            "time",
            {"slot_min": 15},
        ),
        Sample("drill-1", msg("Van crash: 7 patients, about five minutes"), drill=True),
        Sample("drill-2", msg("Coach crash: 17 patients, and a hospital closes"), drill=True),
        Sample(
            "drill-3",
            msg("Festival storm: 32 patients at two sites, and more goes wrong"),
            drill=True,
        ),
    )
}


COVERAGE_SAMPLE = "twente"
_OWN_TEXTS: dict[str, str] = {
    text: text
    for text in (
        msg("Exercise Holtdijk, Goor"),
        msg("Road crash near Rijssen"),
        msg("City disaster, Amsterdam"),
        msg("Building collapse, Ras Al Khaimah"),
        msg("Peak day, Shanghai"),
        msg("Drill 1: van crash"),
        msg("Drill 2: coach crash"),
        msg("Drill 3: storm at a festival"),
        msg("Twente"),
        msg("Air crash near Schiphol"),
        msg(
            "After the crash of 2009: real place, number of survivors and hospitals of the "
            "region. Patients, vehicles and capacities are invented."
        ),
        msg("Real hospitals and posts (RIVM, 2019). Capacities and casualties are invented."),
        msg("Real hospitals (RIVM, 2019). Capacities and casualties are invented."),
        msg(
            "Real hospitals and posts (RIVM, 2019). Capacities, specialties, vehicles and "
            "casualties are invented."
        ),
        msg("Real hospitals. Capacities, travel times and casualties are invented."),
        msg("Real hospitals, roughly placed. Ranks, staff and casualties are invented."),
        msg("Real hospitals at approximate positions. Levels, beds and patients are invented."),
        msg(
            "Real posts (RIVM, 2019) and populations (CBS, 2018). "
            "Call rates, fleet and today's placement are assumptions."
        ),
        *injuries.TEXTS,
    )
}


def sample_text(text: str) -> str:
    """The message for a sample's own name, notes or injury. Any other text stays as it is."""
    return _OWN_TEXTS.get(text, text)


def coverage_sample(name: str) -> bytes | None:
    """The bytes of the coverage sample's file; None for any other name."""
    return (files("sample_data") / f"{name}.json").read_bytes() if name == COVERAGE_SAMPLE else None
