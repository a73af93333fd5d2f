"""The scorecard and the trainer's notes in words."""

from core import Incident
from core.debriefing.scorecard import ACCEPTABLE_ABOVE, FIRST_AWAY, OWN, Line, Section
from core.text import joined, msg

SCALE = msg(
    "2 is right and in time, 1 is partly right or late, 0 is wrong or not done. Minutes count "
    "from the start. The indicators follow the Emergo Train System (ETS)."
)


def total_of(section: Section) -> str:
    """Points only once every line has a score. Until then, how many have one."""
    if section.total is None:
        return msg(
            "{part} of {whole} scored, so no total yet.",
            part=len(section.scores),
            whole=len(section.lines),
        )
    points = msg("{part} of {whole} points.", part=section.total, whole=section.most)
    if section.id == OWN:
        return points
    return joined((points, msg("ETS calls more than {least} acceptable.", least=ACCEPTABLE_ABOVE)))


def label_of(line: Line) -> str:
    """With its standard, where that is a time."""
    indicator = line.indicator
    if indicator.within_min is None:
        return indicator.title
    return msg("{what} (within {minutes} min)", what=indicator.title, minutes=indicator.within_min)


def source_of(incident: Incident, line: Line) -> str:
    """What the log shows, also where the trainer overruled it. Empty if it shows nothing."""
    if line.indicator.id == FIRST_AWAY and line.source is None:
        return msg("The log does not settle this: the start or a departure is not known.")
    if line.logged_min is None:
        return ""
    time = incident.clock(line.logged_min)
    if line.source == "log":
        return msg("From the log: {time}.", time=time)
    return msg("Set by the trainer; the log says {time}.", time=time)


def time_of(incident: Incident, minute: float | None) -> str:
    return "" if minute is None else incident.clock(minute)
