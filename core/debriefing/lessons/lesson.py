"""A habit, with what it cost."""

from dataclasses import dataclass

from core.debriefing.lessons.conduct import Slip
from core.model import Outcome
from core.text import msg

TITLES = {
    "overload": msg("Overloaded hospital"),
    "order": msg("Less urgent went first"),
    "idle": msg("Idle ambulances"),
    "too_far": msg("Further than needed"),
    "need": msg("Wrong hospital for the injury"),
    "triage": msg("Wrong triage"),
    "helicopter": msg("Use of the helicopter"),
    "left": msg("Left behind with a bed free"),
    "scale_up": msg("Scaled up too little or too late"),
    "closed": msg("Sent to a closed hospital"),
    "reassess": msg("Went on by the old tag"),
}
QUESTIONS = {
    "overload": msg("Did the hospital have room?"),
    "order": msg("Could the more urgent have gone first?"),
    "idle": msg("Were ambulances free to leave?"),
    "too_far": msg("Would a nearer hospital have done?"),
    "need": msg("Did the hospital suit the injury?"),
    "triage": msg("Were the tags right?"),
    "helicopter": msg("Could the helicopter have done more?"),
    "left": msg("Could those who stayed have gone?"),
    "scale_up": msg("Could more ambulances have been called?"),
    "closed": msg("Was it known that the hospital was closed?"),
    "reassess": msg("Was it seen that a patient got worse?"),
}
ADVICE = {
    "overload": msg(
        "Keep a tally for each hospital, and move on to the next when its hour is full."
    ),
    "order": msg("Before each departure, ask whether a more urgent patient is ready."),
    "idle": msg("Keep a list of the vehicles at the scene, and give each a patient at once."),
    "too_far": msg("Fill the nearer suitable hospitals before driving further."),
    "need": msg("Ask for the injury before choosing the hospital."),
    "triage": msg("Triage again while patients wait, and once more before they leave."),
    "helicopter": msg("When the helicopter flies, give it the T1 who gains most by it."),
    "left": msg("Check the list of patients against the departures before standing down."),
    "scale_up": msg("Count the T1s and T2s early, and ask for the ambulances that they need."),
    "closed": msg("Strike a closed hospital off the list at once, and tell everyone who sends."),
    "reassess": msg("When a patient gets worse, change their tag, their turn and their hospital."),
}


@dataclass(frozen=True)
class Lesson:
    """`survivors`, `minutes` and `in_time` are the referee's gain with this habit alone put right.

    `minutes` is to care, summed over all patients, and `t1_minutes` over the T1s. `slips` are
    the decisions that show the habit, the largest first. `as_done` and `corrected` are the rides
    with and without it, scored alike.

    A lesson that is not `firm` is put as a question: it vanishes under another plausible value of
    what we assumed. `rests_on` then holds the codes of those assumptions, and `assumes` says them.
    `effect` tells who reached care how late, and is empty if nobody did. `saved` are those of the
    team's late patients who would have been in time, and `lost` those who would be late instead.
    Both go by the true class, where `in_time` goes by the tag.
    """

    kind: str
    text: str
    assumes: tuple[str, ...]
    survivors: float
    minutes: float
    t1_minutes: float
    in_time: int
    slips: tuple[Slip, ...]
    as_done: Outcome
    corrected: Outcome
    rests_on: tuple[str, ...] = ()
    effect: str = ""
    saved: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()

    @property
    def firm(self) -> bool:
        """Whether it stands whatever we assumed."""
        return not self.rests_on

    @property
    def key(self) -> str:
        """Its name among one team's lessons, which stays when a row of the log is corrected."""
        return self.kind

    @property
    def title(self) -> str:
        """The heading: a statement if it is firm, and else a question for the team."""
        return TITLES[self.kind] if self.firm else QUESTIONS[self.kind]

    @property
    def advice(self) -> str:
        """What to do next time."""
        return ADVICE[self.kind]

    @property
    def patients(self) -> list[str]:
        """Each once, in the order of the slips."""
        return list(dict.fromkeys(slip.patient for slip in self.slips))

    @property
    def hospitals(self) -> list[str]:
        """Where the team sent them, the costliest first."""
        return by_size(self.slips, "hospital")

    @property
    def vehicles(self) -> list[str]:
        """Those that stood unused, the longest in all first."""
        return by_size(self.slips, "vehicle")


def by_size(slips: tuple[Slip, ...], field: str) -> list[str]:
    """The field's values, by the minutes of their slips together."""
    sizes: dict[str, float] = {}
    for slip in slips:
        name = getattr(slip, field)
        if name:
            sizes[name] = sizes.get(name, 0) + slip.minutes
    return sorted(sizes, key=lambda name: -sizes[name])
