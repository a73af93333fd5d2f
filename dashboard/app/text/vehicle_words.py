"""What people call a vehicle: a bus is a bus, though it drives as an ambulance does."""

from core.model import Vehicle
from core.text import msg
from dashboard.app.text.language import say

# By `Vehicle.type_name`.
TYPE_NAMES = {
    "ambulance": msg("ambulance"),
    "ktw": msg("KTW"),
    "bus": msg("bus"),
    "helicopter": msg("helicopter"),
}


def type_of(vehicle: Vehicle | None) -> str:
    """A key of `TYPE_NAMES`. None is one of the unlimited ambulances."""
    return vehicle.type_name if vehicle else "ambulance"


def type_label(vehicle: Vehicle | None) -> str:
    """Such as "bus"."""
    return say(TYPE_NAMES[type_of(vehicle)])


def vehicle_label(vehicle: Vehicle) -> str:
    """Its call sign, and beside it what it is, if that is no ambulance and the sign hides it."""
    label = type_label(vehicle)
    if vehicle.role == "command":
        label = say(msg("command", context="vehicle"))
    elif vehicle.type_name == "ambulance" or label.casefold() in vehicle.id.casefold():
        return vehicle.id
    return f"{vehicle.id} ({label})"
