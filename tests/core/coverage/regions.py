"""Regions small enough to work out by hand."""

from tests.incidents import AT


def two_towns(vehicles=2, calls=(6, 2), **changes):
    """Each town has a base, and they are over an hour apart."""
    spots = (AT, {"lat": 53.2, "lon": 6.58})
    return {
        "format": 1,
        "periods": [{"name": "Day", "minutes": 480, "vehicles": vehicles}],
        "bases": [{"id": f"B{i}", "max_vehicles": 3, **at} for i, at in enumerate(spots)],
        "demand": [{"id": f"D{i}", "calls": [calls[i]], **at} for i, at in enumerate(spots)],
        **changes,
    }


def with_today(data, *counts):
    bases = zip(data["bases"], counts, strict=True)
    return data | {"bases": [base | {"today": [count]} for base, count in bases]}


def erlang_loss(load, ambulances):
    """The share of calls that find all of them away."""
    lost = 1.0
    for count in range(1, ambulances + 1):
        lost = load * lost / (count + load * lost)
    return lost
