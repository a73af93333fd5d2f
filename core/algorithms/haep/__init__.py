"""Liu et al.: assign patients as they are reported, with no knowledge of those to come."""

from core.algorithms.haep.centre import Online
from core.algorithms.request import Algorithm, Parameter
from core.text import msg

GROUP = msg("HAEP: deciding as reports come in")

SLOT = Parameter(
    "slot_min",
    msg("Slot (min)"),
    2.0,
    0.1,
    240,
    msg("Reports are gathered, and counted, per slot."),
)
RESERVATION = (
    Parameter(
        "reserve_percent",
        msg("Reservation (%)"),
        100,
        0,
        1000,
        msg("Beds kept for T1s who need level 1, as a share of those expected in the next slot."),
    ),
    Parameter(
        "extra_reserved",
        msg("Extra beds kept"),
        0,
        0,
        1000,
        msg("Added at each level 1 hospital, always."),
    ),
)


def _load_solver() -> None:
    import scipy.optimize  # noqa: F401


METHODS = (
    Algorithm(
        name="fcfs",
        title=msg("First come"),
        group=GROUP,
        summary=msg(
            "Gives each patient, as reported, the nearest suitable hospital with a free bed."
        ),
        run=Online(matches=False, reserves=False),
    ),
    Algorithm(
        name="fcfs-res",
        title=msg("First come, beds kept"),
        group=GROUP,
        summary=msg(
            "As First come, but keeps level 1 beds free for the critical patients it expects."
        ),
        run=Online(matches=False, reserves=True),
        parameters=(SLOT, *RESERVATION),
    ),
    Algorithm(
        name="km",
        title=msg("Matching (K-M)"),
        group=GROUP,
        summary=msg(
            "Gathers reports for a slot, then shares out the free beds with the least driving."
        ),
        run=Online(matches=True, reserves=False),
        parameters=(SLOT,),
        prepare=_load_solver,
    ),
    Algorithm(
        name="haep",
        title=msg("Matching, beds kept (HAEP)"),
        group=GROUP,
        summary=msg(
            "As Matching, with beds kept for the critical and a short queue for the serious."
        ),
        run=Online(matches=True, reserves=True),
        parameters=(SLOT, *RESERVATION),
        prepare=_load_solver,
    ),
)
