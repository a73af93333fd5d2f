"""The placement models, by name."""

from typing import NamedTuple

from core.text import msg


class About(NamedTuple):
    title: str
    summary: str


MODELS = {
    "mexclp": About(
        msg("All day alike (MEXCLP)"),
        msg("Covers the most calls, going by the whole day's pattern."),
    ),
    "timexclp": About(
        msg("By period (TIMEXCLP)"), msg("Covers the most calls in each period on its own.")
    ),
    "lr-mexclp": About(
        msg("Local busyness (LR-MEXCLP)"), msg("As By period, but busy areas need more ambulances.")
    ),
    "hybrid": About(
        msg("Few moves (hybrid)"), msg("As Local busyness, and a move must be worth its minutes.")
    ),
    "p-median": About(
        msg("Shortest drive (p-median)"), msg("The lowest mean drive from the nearest base.")
    ),
    "sos": About(msg("Shortest drive, by search (SOS)"), msg("The paper's search for the same.")),
}
BY_DRIVE = ("p-median", "sos")
ADVICE, EXTRA = "advice", "extra"
BY_SIMULATION = (ADVICE, EXTRA)
CHOICES = {
    ADVICE: About(
        msg("Advice (by simulation)"), msg("Only moves that the simulation supports are advised.")
    ),
    EXTRA: About(
        msg("Only place the extra ones"),
        msg("Today's ambulances stay where they are, and only the extra ones are placed."),
    ),
    **MODELS,
}


def is_local(model: str) -> bool:
    """Whether its coverage goes by each place's own busyness, and not the region's."""
    return model in ("lr-mexclp", "hybrid")
