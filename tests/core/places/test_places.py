import pytest

import core
from core.places.positions import find_place
from core.places.register import Wanted, match
from core.referee import scene_of
from tests.incidents import incident

DALFSEN = (52.51, 6.26)


def towns(names, scene=None):
    wanted = [Wanted(name) if isinstance(name, str) else Wanted(*name) for name in names]
    return [entry and entry.town for entry in match(wanted, scene)]


def test_the_register_takes_names_initials_and_typing_errors():
    names = ["Radboudumc", "CWZ", "Gelderse Valei", "UMC Utrecht", "Jeroen Bosch ziekenhuis"]
    assert towns(names) == ["Nijmegen", "Nijmegen", "Ede", "Utrecht", "'s-Hertogenbosch"]


def test_invented_names_are_not_matched():
    assert (
        towns(["Riverside Medical Centre", "HH", "RMC", "Klinikum Lindenau", "Martini"])
        == [None] * 5
    )


def test_the_drive_tells_two_sites_apart_or_neither_is_taken():
    assert towns([("Isala", "", 10), ("Gelre", "", 33)], DALFSEN) == ["Zwolle", None]


def test_an_ambiguous_town_goes_by_what_is_near_or_is_asked_about():
    assert find_place("Elst", None)[0] == pytest.approx((51.92, 5.84), abs=0.02)
    assert find_place("Elst", (50.9, 3.7))[0] == pytest.approx((50.83, 3.74), abs=0.02)
    with pytest.raises(core.InputError, match=r'Several towns .* "Bergen \(NH\) near '):
        find_place("Bergen", None)
    assert find_place("Bergen near Celle", None)[0] == pytest.approx((52.81, 9.96), abs=0.02)


def test_a_place_without_a_position_needs_its_travel_time():
    given = incident([{"id": "H", "lat": None, "lon": None, "minutes": 12.5}])
    assert given.format == 2
    with pytest.raises(
        core.InputError, match=r"hospitals, row 1 \(H\): needs a travel time from S"
    ):
        given.replace(travel=[])
    driven = given.replace(travel=[{"from": "S", "to": "H", "ambulance_min": 12.5}])
    # 12.5 minutes by road is 10 km, which is 2.5 minutes in the air.
    assert scene_of(driven).travel.minutes("S", "H", "helicopter") == pytest.approx(7.5)
