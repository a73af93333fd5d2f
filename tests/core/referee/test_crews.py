"""What a vehicle may carry, and the one that stays for command."""

import pytest

import core
from core.model import Vehicle, practice
from tests.incidents import incident, plan

HOSPITAL = [{"id": "H"}]
BUS = {"id": "bus", "seats": 20, "carries": ["T3"]}
COMMAND = {"id": "first", "role": "command"}


def test_a_t1_in_a_bus_is_a_breach_with_no_effect_on_times():
    outcome = core.score(incident(HOSPITAL, ["T1"], [BUS]), plan(("1", "H", "bus")))
    assert [breach.rule for breach in outcome.breaches] == ["carries"]
    assert outcome.trips[0].care_min == 10


def test_a_trip_without_a_vehicle_gets_one_that_is_meant_for_it():
    fleet = [COMMAND, BUS, {"id": "late", "ready_min": 30}]
    outcome = core.score(incident(HOSPITAL, ["T1"], fleet), plan(("1", "H")))
    assert (outcome.trips[0].vehicle, outcome.trips[0].care_min) == ("late", 40)


def test_a_plan_may_still_name_the_command_vehicle():
    outcome = core.score(incident(HOSPITAL, ["T1"], [COMMAND]), plan(("1", "H", "first")))
    assert not outcome.breaches
    assert outcome.trips[0].care_min == 10


def test_the_reason_for_staying_names_the_class_that_no_vehicle_carries():
    outcome = core.score(incident(HOSPITAL, ["T2"], [COMMAND, BUS]), plan())
    assert [left.reason for left in outcome.left] == ["No available vehicle is meant for a T2"]


@pytest.mark.parametrize("field", [{"carries": ["T2"]}, {"role": "command"}, {"on_call": True}])
def test_each_of_these_fields_needs_format_3(field):
    assert incident(HOSPITAL, ["T1"], [{"id": "A", **field}]).format == 3


@pytest.mark.parametrize("name", practice.VEHICLES)
def test_a_ready_made_vehicle_is_called_by_its_name(name):
    assert Vehicle.from_dict({"id": "A", **practice.VEHICLES[name]}).type_name == name
