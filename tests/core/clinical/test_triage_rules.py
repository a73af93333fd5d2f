from random import Random

import pytest

from core.clinical.triage_rules import RULE_NAMES, disagrees, signs_of, suggest
from core.model import Patient, Settings
from core.places.regions import make_region

NORMAL = {
    "start": {"breaths": 20, "radial_pulse": True, "obeys_commands": True},
    "sieve": {"breaths": 20, "refill_seconds": 2, "pulse": 120},
    "mstart": {
        "breaths": 20,
        "radial_pulse": True,
        "obeys_commands": True,
        "lethal_injury": False,
        "unstoppable_bleeding": False,
        "stridor": False,
    },
}
CHILD = {"age": 4, "breaths": 30, "radial_pulse": True, "avpu": "alert"}
APNOEA = {"breaths": 0, "breathes_when_opened": False}


def patient(triage="unknown", **signs):
    return Patient(id="1", station="S", triage=triage, **signs)


def tag(rule, **signs):
    return suggest(patient(**{"walking": False, **signs}), rule).triage


@pytest.mark.parametrize("rule", RULE_NAMES)
def test_what_the_rules_share(rule):
    normal = NORMAL[rule]
    assert tag(rule, walking=True, breaths=40) == "T3"
    assert tag(rule, **normal) == "T2"
    assert tag(rule, **normal | APNOEA) == "dead"
    assert tag(rule, **normal | {"breaths": 0, "breathes_when_opened": True}) == "T1"
    assert tag(rule, **normal | {"breaths": 0}) is None
    assert tag(rule) is None
    assert {*signs_of(rule)} == {"walking", *normal}
    for sign in signs_of(rule):
        assert suggest(patient(**{"walking": False, **normal, sign: None}), rule) == (None, (sign,))


@pytest.mark.parametrize(
    ("rule", "signs", "expected"),
    [
        ("start", {"breaths": 30}, "T2"),
        ("start", {"breaths": 31}, "T1"),
        ("start", {"breaths": 8}, "T2"),
        ("start", {"breaths": 31, "radial_pulse": None, "obeys_commands": None}, "T1"),
        ("start", {"radial_pulse": False}, "T1"),
        ("start", {"refill_seconds": 3}, "T1"),
        ("start", {"radial_pulse": None, "refill_seconds": 2}, "T2"),
        ("start", {"radial_pulse": None, "systolic": 79}, "T1"),
        ("start", {"obeys_commands": False}, "T1"),
        ("start", {"obeys_commands": None, "gcs": 12}, "T1"),
        ("start", {"obeys_commands": None, "gcs": 13}, "T2"),
        ("start", {"gcs": 8}, None),
        ("sieve", {"breaths": 9}, "T1"),
        ("sieve", {"breaths": 10}, "T2"),
        ("sieve", {"breaths": 29}, "T2"),
        ("sieve", {"breaths": 30}, "T1"),
        ("sieve", {"pulse": 121}, "T1"),
        ("sieve", {"refill_seconds": 2.5}, "T1"),
        ("sieve", {"obeys_commands": False}, "T2"),
        ("mstart", {"lethal_injury": True, "breaths": None}, "dead"),
        ("mstart", {"breaths": 9}, "T1"),
        ("mstart", {"breaths": 10}, "T2"),
        ("mstart", {"breaths": 30}, "T2"),
        ("mstart", {"breaths": 31}, "T1"),
        ("mstart", {"unstoppable_bleeding": True}, "T1"),
        ("mstart", {"radial_pulse": False}, "T1"),
        ("mstart", {"obeys_commands": False}, "T1"),
        ("mstart", {"stridor": True}, "T1"),
        ("mstart", {"pulse": 130, "refill_seconds": 3}, "T2"),
    ],
)
def test_an_adult(rule, signs, expected):
    assert tag(rule, **NORMAL[rule] | signs) == expected


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize(
    ("signs", "expected"),
    [
        ({"breaths": 14}, "T1"),
        ({"breaths": 15}, "T2"),
        ({"breaths": 45}, "T2"),
        ({"breaths": 46}, "T1"),
        ({"radial_pulse": False}, "T1"),
        ({"avpu": "pain"}, "T2"),
        ({"avpu": "posturing"}, "T1"),
        ({"avpu": "unresponsive"}, "T1"),
        (APNOEA, None),
        (APNOEA | {"breathes_after_rescue": True}, "T1"),
        (APNOEA | {"breathes_after_rescue": False}, "dead"),
        (APNOEA | {"radial_pulse": False}, "dead"),
        ({"age": 0.5, "obeys_commands": False, "systolic": 70, "pulse": 140}, "T2"),
        ({"age": 0.5, "radial_pulse": None, "systolic": 70}, None),
        ({"age": 0.5, "avpu": None, "obeys_commands": False}, None),
    ],
)
def test_a_child(rule, signs, expected):
    assert tag(rule, **CHILD | signs) == expected


def any_signs(rng):
    flags = (
        "radial_pulse", "obeys_commands", "breathes_when_opened", "breathes_after_rescue",
    )  # fmt: skip
    rare = ("walking", "lethal_injury", "unstoppable_bleeding", "stridor")
    return {
        **{sign: rng.random() < 0.75 for sign in flags},
        **{sign: rng.random() < 0.15 for sign in rare},
        "breaths": rng.choice((0, 9, 12, 20, 20, 20, 30, 31, 46)),
        "pulse": rng.choice((80, 120, 121)),
        "refill_seconds": rng.choice((1, 2, 3)),
        "systolic": rng.choice((70, 80, 130)),
        "gcs": rng.choice((3, 12, 13, 15)),
        "avpu": rng.choice(("alert", "voice", "pain", "posturing", "unresponsive")),
    }


@pytest.mark.parametrize("rule", RULE_NAMES)
@pytest.mark.parametrize("age", [4, 40])
def test_hiding_signs_gives_the_same_class_or_none(rule, age):
    rng, seen = Random(1), set()
    for _ in range(500):
        signs = any_signs(rng)
        whole = tag(rule, age=age, **signs)
        seen.add(whole)
        hidings = [{sign} for sign in signs] + [{*rng.sample([*signs], 5)} for _ in range(5)]
        for hidden in hidings if whole else ():
            # To START the refill and the radial pulse are one sign, taken in either way.
            if rule == "start" and hidden & {"refill_seconds", "radial_pulse", "systolic"}:
                hidden |= {"refill_seconds", "radial_pulse", "systolic"}
            assert tag(rule, age=age, **signs | dict.fromkeys(hidden)) in (whole, None)
    assert seen >= {"T1", "T2", "T3", "dead"}


def test_a_tag_is_flagged_only_if_the_signs_rule_it_out():
    assert disagrees(patient("T2", walking=False, breaths=35), "start")
    assert disagrees(patient("T4", walking=True), "start")
    assert not disagrees(patient("T4", walking=False, breaths=35), "start")
    assert not disagrees(patient("T1", walking=False), "start")
    assert not disagrees(patient("T1", walking=False, breaths=20), "start")
    assert not disagrees(patient("unknown", walking=False, breaths=35), "start")


@pytest.mark.parametrize(
    ("town", "rule"), [("Enschede", "sieve"), ("Gent", "sieve"), ("Gronau (Westf.)", "mstart")]
)
def test_a_new_region_has_the_rule_of_its_country(town, rule):
    assert make_region(town).settings.triage_rule == rule
    assert Settings().triage_rule == "start"
