import pytest

import core
from dashboard.copies.copy_text import effect_sentence
from tests.incidents import incident, plan

# A T1 survives with 0.85 / (1 + (minutes / 120)²): 0.80 at 30 minutes, and 0.17 at 240.
GIVEN = incident([{"id": "near", "minutes": 30}, {"id": "far", "minutes": 240}], ["T1"])


def sentence(before, after):
    outcomes = (core.score(GIVEN, plan(*[("1", h)] * bool(h))) for h in (before, after))
    return effect_sentence("Team", *outcomes)


@pytest.mark.parametrize(
    ("before", "after", "in_time", "survivors", "care"),
    [
        ("far", "near", "1 more patient", "0.63 more", "210 min sooner in all"),
        ("near", "far", "1 patient fewer", "0.63 fewer", "210 min later in all"),
        ("near", "near", "as many patients", "as many", "no sooner or later"),
    ],
)
def test_the_effect_of_a_move(before, after, in_time, survivors, care):
    assert sentence(before, after) == (
        f"Against Team: {in_time} in time, {survivors} expected survivors, and care {care}."
    )


def test_leaving_someone_behind_is_said_first_and_gains_no_minutes():
    left = sentence("near", None)
    assert left.startswith("1 more patient gets no care. Against Team: 1 patient fewer in time")
    assert left.endswith("and care no sooner or later.")
    assert sentence(None, "near").startswith("1 more patient gets care. ")
