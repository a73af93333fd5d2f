"""Zubairi and Idwan, table 3."""

from collections import defaultdict
from statistics import fmean

import core
from benchmarks.measuring import print_table

# Patients to the three hospitals, lowest rank first, for each half point of RTS.
PAPER = (
    (0, 0, 67), (2, 23, 28), (24, 44, 83), (26, 16, 53), (60, 23, 37), (42, 16, 25), (41, 11, 25),
    (30, 9, 15),
)  # fmt: skip


def run() -> None:
    incident = core.load("collapse")
    hospitals = sorted(incident.hospitals, key=lambda hospital: hospital.trauma_rank or 0)
    rts = {patient.id: patient.rts or 0 for patient in incident.patients}
    scores = defaultdict(list)
    for trip in core.solve(incident, "medtoc").outcome.trips:
        scores[trip.hospital].append(rts[trip.patient])
    rows = [[f"{band / 2:g} to {band / 2 + 0.5:g}"] for band in range(len(PAPER))]
    rows += [["All"], ["Mean RTS"]]
    for hospital, theirs in zip(hospitals, zip(*PAPER, strict=True), strict=True):
        ours = scores[hospital.id]
        for band, count in enumerate(theirs):
            rows[band].append(f"{sum(int(2 * score) == band for score in ours)} ({count})")
        rows[-2].append(f"{len(ours)} ({sum(theirs)})")
        mean = fmean([band / 2 + 0.25 for band in range(len(theirs))], theirs)
        rows[-1].append(f"{fmean(ours):.2f} ({mean:.2f})")
    print_table(
        "MEDTOC on `collapse`, patients a hospital: ours (the paper's)",
        ["RTS", "Lowest rank", "Middle rank", "Best rank"],
        rows,
    )
