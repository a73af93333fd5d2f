import re
from random import Random

import pytest

from core import InputError
from core.coverage.from_tables import Assumptions, parse_region
from core.importing.tables.reading import Choices
from core.places.positions import SeveralTowns, find_place
from core.places.towns import HOME, described, look_up, spelt_like, towns_named, towns_within
from core.scenarios import invent
from core.text.catalogue import said
from core.what_if.sweep import places_around

GOOR, ZUTPHEN, ENSCHEDE = (52.23, 6.59), (52.14, 6.2), (52.22, 6.89)
HENGELO_GLD, HENGELO_OV = (52.05, 6.31), (52.27, 6.79)


def about(position):
    return pytest.approx(position, abs=0.04)


def home_towns(count, seed):
    """As the map gets them. Half have a namesake."""
    towns = [town for town in towns_within(47, 2, 56, 16, 10**5) if town.country in HOME]
    rng = Random(seed)
    return rng.sample(towns, count) + rng.sample([t for t in towns if "(" in t.name], count)


def test_a_printed_name_means_the_same_town_wherever_the_scene_is():
    towns = home_towns(200, seed=1)
    for town, scene in zip(towns, reversed(towns), strict=True):
        assert find_place(town.name, None).position == town[2:]
        assert town in towns_named(town.name, scene[2:])
        for language in ("en", "nl", "de"):
            assert towns_named(said(described(town), language), scene[2:]) == [town]


def test_each_choice_among_namesakes_ends_the_doubt():
    for town in home_towns(100, seed=2):
        found = look_up(town.name.partition(" (")[0], town[2:])
        for choice in (*found.towns, *found.passed_over):
            assert towns_named(described(choice), town[2:]) == [choice]


@pytest.mark.parametrize("site", [ZUTPHEN, (50.85, 5.69), (48.0, 11.0)])
def test_the_names_in_a_sweep_can_be_typed_back(site):
    for town in places_around(site, 60, 150):
        assert find_place(town.name, site).position == town[2:]


def test_a_suggested_name_is_one_town():
    assert spelt_like("Hengeloh")[:2] == ["Hengelo (Ov)", "Hengelo (Gld)"]
    for town in home_towns(8, seed=3):
        for name in spelt_like(town.name.partition(" (")[0] + "e"):
            assert [one.name for one in towns_named(name)] == [name]


def test_the_town_in_a_made_incidents_name_is_where_it_happens():
    for town in home_towns(3, seed=4):
        incident = invent(f"{town.lat}, {town.lon}", "road", 5)
        printed = incident.name.removeprefix("Road crash at ")
        assert find_place(printed, None).position == town[2:]


@pytest.mark.parametrize(
    ("typed", "position"),
    [
        ("Hengelo (Gld)", HENGELO_GLD),
        ("Hengelo, Gelderland", HENGELO_GLD),
        ("hengelo gld.", HENGELO_GLD),
        ("Hengelo (O)", HENGELO_OV),
        ("Bergen NH", (52.67, 4.70)),
        ("Frankfurt/Oder", (52.35, 14.55)),
        ("Frankfurt a.M.", (50.11, 8.68)),
        ("Alphen a.d. Rijn", (52.13, 4.66)),
        ("Weilheim i.OB", (47.84, 11.15)),
        ("Weilheim in Oberbayern", (47.84, 11.15)),
        ("Rothenburg o.d.T.", (49.38, 10.18)),
        ("Halle Westf.", (52.06, 8.36)),
        ("Münster (Hessen)", (49.92, 8.86)),
        ("The Hague", (52.08, 4.30)),
        ("Keulen", (50.93, 6.95)),
        ("Koeln", (50.93, 6.95)),
        ("Luik", (50.63, 5.57)),
    ],
)
@pytest.mark.parametrize("near", [None, GOOR])
def test_names_as_people_write_them(typed, position, near):
    assert find_place(typed, near).position == about(position)


@pytest.mark.parametrize("typed", ["Apeldoorn station", "Station Apeldoorn", "Markt 1, Apeldoorn"])
def test_a_spot_in_a_town_is_said_to_be_its_middle(typed):
    found = find_place(typed, None)
    assert found.position == about((52.21, 5.97))
    assert "this is the town's middle" in found.which
    assert towns_named(typed) == []


def test_an_addition_is_never_dropped_to_pick_a_namesake():
    with pytest.raises(InputError, match=r"No town called .* only \"Hengelo \(Ov\)"):
        find_place("Hengelo (Zeeland)", GOOR)
    with pytest.raises(SeveralTowns):
        find_place("Hengelo (Achterhoek)", GOOR)


def test_nearness_settles_only_what_is_plain_and_says_so():
    with pytest.raises(SeveralTowns):
        find_place("Hengelo", ZUTPHEN)
    found = find_place("Hengelo", ENSCHEDE)
    assert found.position == about(HENGELO_OV)
    assert re.search(r"That is Hengelo \(Ov\).* write \"Hengelo \(Gld\)", found.which)


def test_the_command_line_says_what_it_took(command, tmp_path):
    options = ("--at", "Apeldoorn station", "--kind", "road", "--casualties", "5")
    code, _printed, notes = command("make", str(tmp_path / "made.json"), *options)
    assert code == 0 and "this is the town's middle" in " ".join(notes.split())


def read_posts(hengelo):
    posts = f"post;plaats;ambulances\nA;Zutphen;3\nB;{hengelo};1\nC;Groenlo;1"
    people = "plaats;inwoners\nZutphen;48.000\nRuurlo;5.000"
    files = [("posten.csv", posts.encode()), ("inwoners.csv", people.encode())]
    return parse_region(files, Assumptions(), Choices())


def test_a_table_tells_namesakes_apart_or_asks():
    post = read_posts("Hengelo (Gld)").problem.bases[1]
    assert (post.lat, post.lon) == about(HENGELO_GLD)
    with pytest.raises(InputError, match="Several towns are called"):
        read_posts("Hengelo")
    assert any('"Ruurlo station" is taken to be' in n for n in read_posts("Ruurlo station").notes)


def test_only_a_town_with_a_namesake_is_said_to_be_near_another():
    assert described(*towns_named("Hengelo (Gld)")) == "Hengelo (Gld) near Doetinchem"
    for name in ("Deventer", "Enkhuizen", "Apeldoorn", "Winterswijk"):
        assert described(*towns_named(name)) == f"{name}, NL"
    assert described(*towns_named("Stralsund")) == "Stralsund, DE"


def test_a_large_city_needs_no_landmark():
    (essen,) = towns_named("Essen, DE", (52.72, 7.94))
    assert (described(essen), round(essen.lat, 1)) == ("Essen, DE", 51.5)
