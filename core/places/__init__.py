"""Towns, the register of hospitals, and travel times between places."""
