"""What a call keeps beside its incident."""

from core.model.incident import Incident
from core.model.parts import Vehicle
from core.model.plan import Trip
from core.model.record import Record, Text


class Call(Record):
    """`departed` are the trips that the commander ticked off, in that order.

    The incident holds only the vehicles that are called. The others wait in the `reserve`.
    """

    name: Text = "call"
    departed: tuple[Trip, ...] = ()
    reserve: tuple[Vehicle, ...] = ()

    def fixed_in(self, incident: Incident) -> tuple[Trip, ...]:
        """The departed trips, less any whose patient, hospital or vehicle an import took away."""
        patients = {patient.id for patient in incident.patients}
        hospitals = {hospital.id for hospital in incident.hospitals}
        vehicles = {vehicle.id for vehicle in incident.vehicles}
        return tuple(
            trip
            for trip in self.departed
            if trip.patient in patients
            and trip.hospital in hospitals
            and (trip.vehicle is None or trip.vehicle in vehicles)
        )
