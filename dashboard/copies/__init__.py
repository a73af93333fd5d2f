"""Moving a patient by hand, on Dispatch and on Debrief."""
