"""Run: the control screen beside the whiteboards, and the way from there to the debrief."""

from dashboard.exercise.run.control import draw_run, shown_team

__all__ = ["draw_run", "shown_team"]
