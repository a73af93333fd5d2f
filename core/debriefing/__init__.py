"""From teams' logs to their debriefs: scoring, assumptions and lessons."""
