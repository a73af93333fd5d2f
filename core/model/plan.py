"""A plan: who goes where, in which order. Only the referee turns it into times."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import Annotated

from pydantic import PlainSerializer

from core.model.record import Id, Minutes, Record, Said


class Trip(Record):
    """One patient to one hospital. The three holds are "no earlier than" times.

    Trips with the same `ride` travel together.
    """

    patient: Id
    hospital: Id
    vehicle: Id | None = None
    dispatch_min: Minutes | None = None
    depart_min: Minutes | None = None
    care_not_before_min: Minutes | None = None
    physician: Id | None = None
    ride: Id | None = None


class Plan(Record):
    """`reasons` holds the planner's own words for patients whom it leaves, by patient id."""

    trips: tuple[Trip, ...] = ()
    reasons: dict[Id, Annotated[Said, PlainSerializer(str.__str__)]] = {}  # noqa: RUF012 - pydantic copies a mutable default


def ride_names(trips: Iterable[Trip]) -> Iterator[str]:
    """R1, R2 and so on, less those that these trips use."""
    used = {trip.ride for trip in trips}
    names = (f"R{number}" for number in count(1))
    return (name for name in names if name not in used)
