"""A team's scorecard: the Emergo Train System's indicators, and the trainer's own criteria.

The indicators and their minutes follow Rådestad et al. (2012), table 1. See docs/credits.md.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from core.debriefing.logs import TeamLog
from core.model import EPSILON
from core.model.trainer_notes import FULL_SCORE, Rating, TrainerNotes
from core.text import msg

# Our reading of ETS's scale, where only a time is known: done, but late, is partly met.
LATE_SCORE = 1
# ETS calls a command acceptable with more points than this, of 22.
ACCEPTABLE_ABOVE = 11
FIRST_AWAY = "first_away"


class Indicator(NamedTuple):
    """`within_min` counts from the start, and is None where no minute is the standard."""

    id: str
    title: str
    within_min: int | None = None


SCENE = (
    Indicator("vest", msg("The commander wears the vest at once")),
    Indicator("first_report", msg("Dispatch gets a first report"), 2),
    Indicator("first_report_content", msg("The first report follows METHANE")),
    Indicator("scene_orders", msg("The crews are told how to work"), 3),
    Indicator("reach_region", msg("Regional command is reached"), 5),
    Indicator("other_services", msg("Fire service and police are consulted"), 5),
    Indicator("second_report", msg("Dispatch gets a second report"), 10),
    Indicator("second_report_content", msg("It confirms the first, and announces the first ride")),
    Indicator("care_level", msg("It is settled how much care to give at the scene"), 10),
    Indicator(FIRST_AWAY, msg("The first patient leaves the scene"), 15),
    Indicator("scene_press", msg("The press at the scene is briefed"), 30),
)
REGIONAL = (
    Indicator("declared", msg("It is called a major incident"), 1),
    Indicator("alert_level", msg("The alert level is set"), 3),
    Indicator("more_units", msg("It is settled which further units to send"), 3),
    Indicator("hospitals_chosen", msg("The hospitals that take patients are chosen"), 5),
    Indicator("reach_scene", msg("The commanders at the scene are reached"), 10),
    Indicator("first_distribution", msg("A first rule says who goes to which hospital"), 10),
    Indicator("regional_press", msg("The press gets a short statement"), 15),
    Indicator("regional_orders", msg("The overall approach is set out"), 15),
    Indicator("distribution_facts", msg("The facts for the final distribution are in"), 20),
    Indicator("own_capacity", msg("It is checked whether the region can cope"), 30),
    Indicator("distribution_told", msg("The final distribution is passed on"), 40),
)
COMMANDS = {
    "scene": (msg("Command at the scene"), SCENE),
    "regional": (msg("Regional command"), REGIONAL),
}
INDICATORS = {one.id: one for one in (*SCENE, *REGIONAL)}
OWN = "own"

# Who gave a score: the trainer, the time that the trainer noted, or the log.
Source = Literal["trainer", "time", "log"]


@dataclass(frozen=True)
class Line:
    """`rating` is what the trainer entered, and `logged_min` what the log shows."""

    indicator: Indicator
    rating: Rating
    logged_min: float | None = None

    @property
    def at_min(self) -> float | None:
        if self.rating.at_min is None:
            return self.logged_min
        return self.rating.at_min

    @property
    def source(self) -> Source | None:
        """None while it has no score."""
        if self.rating.score is not None:
            return "trainer"
        if self.at_min is None or self.indicator.within_min is None:
            return None
        return "log" if self.rating.at_min is None else "time"

    @property
    def score(self) -> int | None:
        minute, standard = self.at_min, self.indicator.within_min
        if self.rating.score is not None or minute is None or standard is None:
            return self.rating.score
        return FULL_SCORE if minute <= standard + EPSILON else LATE_SCORE


@dataclass(frozen=True)
class Section:
    """One of the `COMMANDS`, or the trainer's `OWN` criteria."""

    id: str
    title: str
    lines: tuple[Line, ...]

    @property
    def scores(self) -> list[int]:
        """Of the lines that have one."""
        return [line.score for line in self.lines if line.score is not None]

    @property
    def total(self) -> int | None:
        """None until every line has a score, as one that nobody observed is no 0."""
        if not self.lines or len(self.scores) < len(self.lines):
            return None
        return sum(self.scores)

    @property
    def most(self) -> int:
        return FULL_SCORE * len(self.lines)


def scorecard(team: TeamLog, notes: TrainerNotes) -> list[Section]:
    """The two commands, and then the own criteria. Where a time is the standard, a minute scores.

    A log of transports shows no report or decision, so it fills in the first departure alone.
    """
    ratings = {rating.id: rating for rating in notes.scorecard}
    logged = {FIRST_AWAY: _first_departure(team)}
    sections = []
    for name, (title, indicators) in COMMANDS.items():
        lines = [
            Line(one, ratings.get(one.id, Rating(id=one.id)), logged.get(one.id))
            for one in indicators
        ]
        sections.append(Section(name, title, tuple(lines)))
    own = [
        Line(Indicator(rating.id, rating.title or rating.id), rating)
        for rating in notes.scorecard
        if rating.id not in INDICATORS
    ]
    return [*sections, Section(OWN, msg("Own criteria"), tuple(own))]


def _first_departure(team: TeamLog) -> float | None:
    """None where the log does not settle whether it was in time."""
    if team.log.in_order or "start_unknown" in team.incident.assumed:
        return None
    doubted = {remark.row for remark in team.questions}
    written = {row.depart_min for row in team.log.rows if row not in doubted}
    departures = [facts.depart_min for facts in team.facts.values()]
    first = min((minute for minute in departures if minute is not None), default=None)
    if first is None or first < 0 or first not in written:
        return None
    # A ride without a departure, or a row that was set aside, may have been earlier.
    has_gaps = bool(team.set_aside) or any(
        "depart_min" in team.unlogged_times(trip.patient) for trip in team.outcome.trips
    )
    if has_gaps and first > (INDICATORS[FIRST_AWAY].within_min or 0):
        return None
    return first
