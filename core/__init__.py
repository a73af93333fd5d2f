"""Surgeboard's solver package. The names here are its public surface; all else is private.

import core

incident = core.load("goor")
result = core.solve(incident, "ilp")
print(result.outcome.kpis.expected_survivors)
"""

from core.algorithms.solver import solve
from core.debriefing.lessons.lesson import Lesson
from core.debriefing.team_debrief import Debrief, debrief
from core.formats.incidents import load
from core.formats.plans import load_plan
from core.model import Incident, InputError, Outcome, Plan, Result, Trip
from core.referee import score

__all__ = [
    "Debrief", "Incident", "InputError", "Lesson", "Outcome", "Plan", "Result", "Trip", "debrief",
    "load", "load_plan", "score", "solve",
]  # fmt: skip
