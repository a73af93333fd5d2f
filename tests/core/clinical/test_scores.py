import pytest

from core.clinical.scores import (
    disagrees,
    revised_trauma_score,
    start_tag,
    starting_survival,
    triss,
)
from core.model import Patient


def patient(triage="unknown", **signs):
    return Patient(id="1", station="S", triage=triage, **signs)


@pytest.mark.parametrize(
    ("signs", "codes"),
    [
        ((15, 120, 10), (4, 4, 4)),
        ((13, 90, 29), (4, 4, 4)),
        ((12, 89, 30), (3, 3, 3)),
        ((9, 76, 9), (3, 3, 2)),
        ((8, 75, 6), (2, 2, 2)),
        ((6, 50, 5), (2, 2, 1)),
        ((5, 49, 1), (1, 1, 1)),
        ((3, 0, 0), (0, 0, 0)),
    ],
)
def test_rts_at_the_edges_of_champions_table(signs, codes):
    expected = 0.9368 * codes[0] + 0.7326 * codes[1] + 0.2908 * codes[2]
    assert revised_trauma_score(*signs) == pytest.approx(expected)


def test_triss():
    assert triss(7.84, 10, 30) == pytest.approx(0.993655, abs=1e-6)
    assert triss(6.90, 25, 60, penetrating=True) == pytest.approx(0.825700, abs=1e-6)
    assert triss(7.84, 10, 14, penetrating=True) == pytest.approx(0.993655, abs=1e-6)
    assert starting_survival(patient(rts=7.84, iss=10)) == pytest.approx(0.993655, abs=1e-6)
    assert starting_survival(patient(gcs=9)) is None


@pytest.mark.parametrize(
    ("signs", "tag"),
    [
        ({}, None),
        ({"walking": True, "breaths": 40}, "T3"),
        ({"breaths": 0}, "dead"),
        ({"breaths": 31}, "T1"),
        ({"breaths": 30}, "T2"),
        ({"breaths": 20, "radial_pulse": False}, "T1"),
        ({"breaths": 20, "refill_seconds": 3}, "T1"),
        ({"breaths": 20, "obeys_commands": False}, "T1"),
        ({"breaths": 20, "systolic": 120, "gcs": 8}, "T1"),
    ],
)
def test_start(signs, tag):
    assert start_tag(patient(**signs)) == tag


def test_a_tag_is_flagged_only_if_the_signs_rule_it_out():
    assert disagrees(patient("T2", breaths=35))
    assert disagrees(patient("T3", breaths=20, walking=False))
    assert not disagrees(patient("T3", breaths=20))
    assert not disagrees(patient("unknown", breaths=35))
