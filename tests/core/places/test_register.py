"""What someone who lives there would expect of the register."""

import re

import pytest

import core
from core.places.nearby import hospitals_within, nearby_hospitals
from core.places.posts import helicopter_bases_within, posts_within
from core.places.register import Wanted, entry_at, match, register

HANNOVER, ROSTOCK, KASSEL = (52.37, 9.73), (54.09, 12.14), (51.31, 9.49)
BERLIN, MUNICH, AACHEN = (52.52, 13.40), (48.14, 11.58), (50.78, 6.08)
FLENSBURG, ENSCHEDE, UTRECHT = (54.79, 9.44), (52.22, 6.89), (52.09, 5.12)
VLISSINGEN, ANTWERP = (51.45, 3.57), (51.22, 4.40)


def by_name(hospitals):
    return {hospital.name: hospital for hospital in hospitals}


def placed(name, scene):
    (entry,) = match([Wanted(name)], scene)
    return entry and entry.name


@pytest.mark.parametrize(
    ("scene", "major", "other"),
    [
        (HANNOVER, "MHH Hannover", "KRH Klinikum Siloah Hannover"),
        (ROSTOCK, "Universitätsmedizin Rostock", "Klinikum Südstadt Rostock"),
        (KASSEL, "Klinikum Kassel", "Elisabeth-Krankenhaus Kassel"),
        (BERLIN, "Charité Mitte", "Klinikum Am Urban Berlin"),
        (MUNICH, "Klinikum rechts der Isar", "Rotkreuzklinikum München"),
        (AACHEN, "Uniklinik Aachen", "Luisenhospital Aachen"),
        (FLENSBURG, "DIAKO Krankenhaus Flensburg", "St. Franziskus-Hospital Flensburg"),
        (ENSCHEDE, "MST Enschede", "St. Antonius-Hospital Gronau"),
        (UTRECHT, "UMC Utrecht", "Diakonessenhuis Utrecht"),
        (VLISSINGEN, "Erasmus MC", "Adrz Goes"),
        (ANTWERP, "UZ Antwerpen", "ZNA Middelheim Antwerpen"),
    ],
)
def test_a_town_has_its_trauma_centre_its_general_hospital_and_a_burn_centre(scene, major, other):
    for hospitals in (nearby_hospitals(scene, 10), hospitals_within(scene, 25)):
        found = by_name(hospitals)
        assert (found[major].level, found[other].level) == (1, 2)
        assert any("burns" in hospital.offers for hospital in hospitals)


def test_hannover_needs_no_other_city():
    found = by_name(nearby_hospitals(HANNOVER, 8))
    assert not [name for name in found if re.search("Halle|Kassel|Bult", name)]
    mhh = found["MHH Hannover"]
    assert ("MHH" in mhh.aliases, mhh.offers) == (True, ("neuro", "burns", "children"))
    assert {"offers_from_register", "capacity_invented"} <= set(mhh.assumed)


def test_a_place_on_the_border_gets_the_burn_centre_of_its_own_country():
    burns = [h.name for h in hospitals_within(ENSCHEDE, 30) if "burns" in h.offers]
    assert burns == ["Martini Ziekenhuis Groningen"]


def test_vlissingen_looks_to_dutch_hospitals_before_those_of_ghent():
    found = by_name(nearby_hospitals(VLISSINGEN, 7))
    assert "Bravis Ziekenhuis Bergen op Zoom" in found
    assert "AZ Jan Palfijn Gent" not in found


def test_general_hospitals_have_a_name_of_their_own_and_are_no_specialists():
    names = [entry.name for entry in register() if entry.emergency]
    assert len(set(names)) == len(names)
    clerical = r"GmbH|AöR|standort|locatie|Stationäre|\d"
    specialist = "kinder|psych|augen|herzzentrum|nerven|orthopäd|privat|enfants"
    assert not [name for name in names if re.search(f"(?i){clerical}|{specialist}", name)]
    assert "Deventer Ziekenhuis" in names


def test_a_small_branch_is_not_level_1_for_its_groups_sake():
    levels = {entry.name: entry.level for entry in register()}
    assert levels["Hochtaunus-Kliniken Bad Homburg"] == 1
    assert levels["Hochtaunus-Kliniken Usingen"] is None


def test_a_childrens_hospital_lends_its_specialty_to_the_site_beside_it():
    stuttgart = by_name(hospitals_within((48.78, 9.18), 3))
    assert "children" in stuttgart["Katharinenhospital Stuttgart"].offers
    assert not [name for name in stuttgart if "Olgahospital" in name]


def test_capacity_follows_the_beds_within_bounds():
    found = by_name(hospitals_within(HANNOVER, 20))
    # They have 1,503, 564 and 158 beds.
    names = "MHH Hannover", "KRH Klinikum Siloah Hannover", "KRH Klinikum Lehrte"
    rates = [(found[name].t1_per_hour, found[name].total_per_hour) for name in names]
    assert rates == [(7, 12), (2, 6), (1, 2)]


def test_the_calamiteitenhospitaal_is_closed_until_someone_opens_it():
    assert "Calamiteitenhospitaal" not in by_name(nearby_hospitals(UTRECHT, 10))
    hospital = by_name(hospitals_within(UTRECHT, 10))["Calamiteitenhospitaal"]
    assert (hospital.available, hospital.opens_min, hospital.beds) == (False, 30, 200)


def test_a_place_abroad_is_refused():
    with pytest.raises(core.InputError, match="Dutch, German and Belgian"):
        hospitals_within((50.63, 3.06), 40)  # Lille


@pytest.mark.parametrize(
    "name",
    ["Hospital B", "Ziekenhuis 2", "Klinik A", "Klinik I", "Krankenhaus II", "Klinik Nord 2"],
)
def test_a_numbered_hospital_is_never_a_real_one(name):
    scenes = HANNOVER, KASSEL, BERLIN, MUNICH, AACHEN, ENSCHEDE, ANTWERP
    assert {placed(name, scene) for scene in scenes} == {None}


@pytest.mark.parametrize(
    ("name", "scene", "meant"),
    [
        ("Medizinische Hochschule Hannover", HANNOVER, "MHH Hannover"),
        ("UKE", (53.55, 9.99), "UKE Hamburg-Eppendorf"),
        ("UMCG", (53.2, 6.6), "UMCG Groningen"),
        ("Deventer Ziekenhuis locatie Deventer", ENSCHEDE, "Deventer Ziekenhuis"),
        ("Ziekenhuisgroep Twente", ENSCHEDE, "ZGT Almelo"),
        ("ZGT Hengelo", ENSCHEDE, "Ziekenhuisgroep Twente Hengelo"),
        ("Bravis Ziekenhuis Roosendaal", VLISSINGEN, "Bravis Ziekenhuis Roosendaal"),
        ("Sophienklinik", HANNOVER, "Sophienklinik Hannover"),
        ("UZA", ANTWERP, "UZ Antwerpen"),
    ],
)
def test_long_short_and_former_names_are_placed(name, scene, meant):
    assert placed(name, scene) == meant


def test_each_position_that_a_list_gave_leads_to_its_site():
    assert entry_at((51.9604, 8.0024)).name == "Josephs-Hospital Warendorf"
    assert entry_at((52.2941, 4.9581)).name == "Amsterdam UMC (AMC)"


def test_posts_have_their_safety_region():
    posts = posts_within((52.2, 5.3), 400)
    assert len({post.name for post in posts}) == len(posts) == 280
    assert len({post.region for post in posts}) == 25
    assert sum(post.region == "Twente" for post in posts) == 20
    assert posts_within(ENSCHEDE, 5)[0].name.startswith("Enschede")
    assert posts_within(HANNOVER, 50) == []


def test_helicopters_have_their_call_signs():
    def call_signs(scene, km):
        return [base.call_sign for base in helicopter_bases_within(scene, km)]

    assert call_signs(HANNOVER, 20) == ["Christoph 4", "Christoph Niedersachsen"]
    assert call_signs(ENSCHEDE, 60) == ["Christoph Europa 2", "Christoph Westfalen"]
    assert call_signs(VLISSINGEN, 100) == ["Lifeliner 2"]


@pytest.mark.parametrize(
    ("scene", "centre"),
    [
        ((52.255, 6.164), "Radboudumc Nijmegen"),
        ((52.513, 6.094), "UMCG Groningen"),
        ((51.155, 14.988), "Uniklinik Dresden"),
    ],
)
def test_three_trauma_centres_and_every_specialty_are_among_the_hospitals(scene, centre):
    for hospitals in (nearby_hospitals(scene, 3), hospitals_within(scene, 10)):
        assert centre in by_name(hospitals)
        assert sum(hospital.level == 1 for hospital in hospitals) >= 3
        assert {word for one in hospitals for word in one.offers} == {"neuro", "burns", "children"}
