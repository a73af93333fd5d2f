"""An exercise on whiteboards: the team decides, and a scribe keeps the journal."""
