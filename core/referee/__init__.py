"""The only place where a plan becomes times, loads and KPIs. The rules are in docs/rules.md."""

from core.referee.outcomes import score
from core.referee.scene import Scene, scene_of

__all__ = ["Scene", "scene_of", "score"]
