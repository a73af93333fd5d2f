import pytest

from core import InputError
from core.places.positions import parse_position
from core.places.times import Travel
from core.places.towns import towns_named
from tests.incidents import incident

DEGREE_KM = 111.195


def test_the_estimate_over_one_degree_of_latitude():
    travel = Travel(incident([{"id": "H", "lat": 53.24}]).replace(travel=()))
    assert travel.minutes("S", "H") == pytest.approx(4.8 + 0.77 * DEGREE_KM, abs=0.01)
    assert travel.minutes("H", "S", "helicopter") == pytest.approx(5 + DEGREE_KM / 4, abs=0.01)
    assert travel.minutes("S", "S") == 0
    assert not travel.is_given("S", "H")


@pytest.mark.parametrize("order", [1, -1])
def test_a_leg_serves_both_ways_unless_the_reverse_is_given(order):
    legs = [
        {"from": "S", "to": "H", "ambulance_min": 10, "helicopter_min": 4},
        {"from": "H", "to": "S", "ambulance_min": 13},
    ]
    travel = Travel(incident([{"id": "H"}]).replace(travel=legs[::order]))
    assert (travel.minutes("S", "H"), travel.minutes("H", "S")) == (10, 13)
    assert travel.minutes("H", "S", "helicopter") == 4


@pytest.mark.parametrize(
    "text",
    ["52.25, 6.5", "52.25 6.5", "52,25; 6,5", "52,25 6,5", "(52.25,6.5)", "52.25° N, 6.5° E",
     "52°15'0\"N 6°30'0\"E", "POINT (6.5 52.25)"],
)  # fmt: skip
def test_pasted_coordinates(text):
    assert parse_position(text) == (52.25, 6.5)


def test_what_is_not_a_position():
    assert parse_position("Goor") is None
    assert parse_position("52,25") is None
    with pytest.raises(InputError, match="not on the globe"):
        parse_position("152.2, 6.5")


def test_towns_by_name():
    assert towns_named("goor")[0][2:] == pytest.approx((52.23, 6.58), abs=0.02)
    assert towns_named("Den Haag")[0].country == "NL"
    assert towns_named("London, ca")[0].country == "CA"
    assert towns_named("Paris", near=(33.0, -96.0))[0].country == "US"
    assert towns_named("Xyzzyville") == []
