"""The charts that only Dispatch shows."""
