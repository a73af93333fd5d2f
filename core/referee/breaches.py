"""Rule 7: the rules that a plan breaks."""

from collections.abc import Iterator, Mapping, Sequence

from core.clinical.needs import named
from core.clinical.suitability import LEVEL1, demands_of, lacking, suits
from core.model import Breach, ScoredTrip
from core.referee.helipad import landings_too_many
from core.referee.rides import rides_of
from core.referee.scene import Scene
from core.text import msg


def breaches(
    scene: Scene, trips: Sequence[ScoredTrip], by_hospital: Mapping[str, Sequence[ScoredTrip]]
) -> Iterator[Breach]:
    """Those of single trips first, then of shared rides, then of hospitals."""
    for trip in trips:
        yield from _of_trip(scene, trip)
    yield from _of_rides(scene, trips)
    for hospital, arrivals in by_hospital.items():
        yield from _of_hospital(scene, hospital, arrivals)
        for rival in sorted(scene.rivals[hospital]):
            if rival in by_hospital and hospital < rival:
                yield Breach(
                    "excludes",
                    msg(
                        "{one} and {other} cannot both take patients",
                        one=scene.label(hospital),
                        other=scene.label(rival),
                    ),
                )


def is_unsuited(scene: Scene, patient: str, hospital: str) -> bool:
    """Whether the hospital lacks a level or a specialty, by the patient's last values."""
    return not suits(scene.hospitals[hospital], scene.patients[patient])


def is_closed(scene: Scene, hospital: str, depart_min: float) -> bool:
    """A hospital counts as closed by its state at the departure, not at the arrival."""
    return not scene.hospital_history[hospital].at(depart_min).available


def _of_trip(scene: Scene, trip: ScoredTrip) -> Iterator[Breach]:
    hospital, clock = scene.hospitals[trip.hospital], scene.incident.clock
    who, where = trip.patient, hospital.label
    lacks = lacking(hospital, demands_of(scene.patients[who]))
    if LEVEL1 in lacks:
        yield Breach(
            "level",
            msg(
                "Patient {who} needs level 1, but {where} is level {level}",
                who=who,
                where=where,
                level=hospital.level,
            ),
        )
    if lacks - {LEVEL1}:
        yield Breach(
            "specialty",
            msg(
                "Patient {who} needs {needs}, which {where} does not offer",
                who=who,
                where=where,
                needs=named(lacks - {LEVEL1}),
            ),
        )
    if is_closed(scene, trip.hospital, trip.depart_min):
        yield Breach(
            "closed",
            msg(
                "{where} is closed when patient {who} leaves for it at {when}",
                who=who,
                where=where,
                when=clock(trip.depart_min),
            ),
        )
    if trip.care_min is None:
        yield Breach(
            "no_bed", msg("{where} never has room for patient {who}", who=who, where=where)
        )
    if trip.vehicle is not None:
        vehicle = scene.vehicle_history[trip.vehicle].at(trip.depart_min)
        if not vehicle.may_go_to(trip.hospital):
            yield Breach(
                "only_to",
                msg(
                    "{vehicle} may not take patient {who} to {where}",
                    vehicle=vehicle.id,
                    who=who,
                    where=where,
                ),
            )
        if not vehicle.may_take(trip.triage):
            yield Breach(
                "carries",
                msg(
                    "{vehicle} is not meant for a {triage}, but carries patient {who}",
                    vehicle=vehicle.id,
                    triage=trip.triage,
                    who=who,
                ),
            )
        if not vehicle.available:
            yield Breach(
                "grounded",
                msg(
                    "{vehicle} is not available for patient {who} at {when}",
                    vehicle=vehicle.id,
                    who=who,
                    when=clock(trip.depart_min),
                ),
            )


def _of_rides(scene: Scene, trips: Sequence[ScoredTrip]) -> Iterator[Breach]:
    for riders in rides_of(trip for trip in trips if trip.planned.ride):
        vehicle, names = riders[0].vehicle, ", ".join(trip.patient for trip in riders)
        seats = scene.vehicles[vehicle].seats if vehicle else 1
        carrier = vehicle or msg("An ambulance")
        if len(riders) > seats:
            yield Breach(
                "seats",
                msg(
                    "{vehicle} has room for {seats}, but carries {names} at once",
                    vehicle=carrier,
                    seats=seats,
                    names=names,
                ),
            )
        elif len(riders) > 1 and any(trip.triage == "T1" for trip in riders):
            yield Breach(
                "seats",
                msg(
                    "{vehicle} carries {names} at once, but a T1 travels alone",
                    vehicle=carrier,
                    names=names,
                ),
            )


def _of_hospital(scene: Scene, name: str, arrivals: Sequence[ScoredTrip]) -> Iterator[Breach]:
    hospital = scene.hospitals[name]
    if len(arrivals) < (hospital.min_patients or 0):
        yield Breach(
            "min_patients",
            msg(
                "{where} opens for {least} patients or more, but gets {count}",
                where=hospital.label,
                least=hospital.min_patients,
                count=len(arrivals),
            ),
        )
    flights = (trip for trip in arrivals if trip.kind == "helicopter" and not trip.rides_along)
    for landing in landings_too_many(hospital, sorted(trip.arrive_min for trip in flights)):
        yield Breach(
            "helipad",
            msg(
                "The landing at {where} at {when} is more than the {allowed} an hour that it "
                "can take",
                where=hospital.label,
                when=scene.incident.clock(landing),
                allowed=hospital.helicopters_per_hour,
            ),
        )
