"""The processor time of a call with 100 casualties: `python -m benchmarks.call`."""

import time

from benchmarks.measuring import print_table
from core.scenarios.call.answer import answer_call
from core.scenarios.call.making import make_call

TOWNS = ("Apeldoorn", "Amsterdam", "Kassel", "Berlin", "Winterberg")
# The planning mix of North Rhine-Westphalia, and one in which nearly all need an ambulance.
MIXES = ((40, 20, 40), (30, 60, 10))


def timed(town: str, t1: int, t2: int, t3: int) -> list[object]:
    started = time.process_time()
    answer = answer_call(*make_call(town, {"T1": t1, "T2": t2, "T3": t3}))
    seconds = time.process_time() - started
    return [town, f"{t1}/{t2}/{t3}", answer.ambulances, f"{seconds:.2f}"]


def main() -> None:
    print_table(
        "From the place to the table. The first row also loads the towns, hospitals and roads.",
        ("Town", "T1/T2/T3", "Ambulances", "Seconds"),
        (timed(town, *mix) for mix in MIXES for town in TOWNS),
    )


if __name__ == "__main__":
    main()
