import pytest

from core.clinical.scores import (
    revised_trauma_score,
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
