"""A first call: from a place and three numbers to hospitals and ambulances. See docs/call.md."""
