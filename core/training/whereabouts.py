"""Where each vehicle of a drill is bound."""

from core.referee import scene_of
from core.referee.whereabouts import Whereabouts, whereabouts_after
from core.training.state import State


def whereabouts(state: State) -> list[Whereabouts]:
    """The vehicles that the trainee knows of, after the trips and orders so far."""
    return whereabouts_after(scene_of(state.known), state.outcome.trips, state.ahead, state.now)
