"""A planner's questions: size, other places, the distribution card, variations and stress."""
