"""The placement models, by name."""

from typing import NamedTuple


class About(NamedTuple):
    title: str
    summary: str


MODELS = {
    "mexclp": About(
        "All day alike (MEXCLP)", "Covers the most calls, going by the whole day's pattern."
    ),
    "timexclp": About("By period (TIMEXCLP)", "Covers the most calls in each period on its own."),
    "lr-mexclp": About(
        "Local busyness (LR-MEXCLP)", "As By period, but busy areas need more ambulances."
    ),
    "hybrid": About(
        "Few moves (hybrid)", "As Local busyness, and a move must be worth its minutes."
    ),
    "p-median": About("Shortest drive (p-median)", "The lowest mean drive from the nearest base."),
    "sos": About("Shortest drive, by search (SOS)", "The paper's search for the same."),
}


def is_local(model: str) -> bool:
    """Whether its coverage goes by each place's own busyness, and not the region's."""
    return model in ("lr-mexclp", "hybrid")
