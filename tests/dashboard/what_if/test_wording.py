"""The sentences of What-if, for one ambulance that brings five T1s in time."""

import pytest

from core.model.card import Card
from core.what_if import differences
from core.what_if.card.trial import try_card
from core.what_if.sizing import Point, Sizing, find_size
from core.what_if.sweep import Spot, Sweep
from core.what_if.variations import Change, Variation
from dashboard.what_if import planning_text
from dashboard.what_if.card import verdict
from dashboard.what_if.difference_text import Difference
from tests.incidents import incident

GIVEN = incident([{"id": "H"}], ["T1"] * 5, [{"id": "V"}])


def difference(goal, **change):
    variation = Variation(name="", changes=[Change(**change)])
    base = differences.plan_base(GIVEN, goal)
    result = differences.plan_variation(GIVEN, base, variation)
    return Difference(variation, base, result, differences.needs_shares(base, result))


def test_the_fleet_needed_stands_beside_todays():
    sizing = find_size(incident([{"id": "H"}], ["T1"] * 11, [{"id": "V"}]), "ambulances", 0.9)
    assert planning_text.sizing_answer(sizing) == (
        "2 ambulances get 90% of T1 and T2 patients into care in time.",
        "At that size, 10 of 11 T1s are in time. The best plan for today's fleet of 1 reaches 45%.",
    )


def test_an_answer_that_a_rule_of_thumb_misses_says_so():
    sizing = Sizing("ambulances", 0.9, None, (Point(3, 0.9, 0, 0, 0.6),), answer=3)
    assert planning_text.sizing_answer(sizing)[1].endswith("care comes soonest reaches 60%.")


def test_a_share_just_short_of_the_target_does_not_read_as_the_target():
    assert [planning_text.percent(share) for share in (0.899, 0.9, 0.29)] == ["89%", "90%", "29%"]


@pytest.mark.parametrize("goal", ["survivors", "in_time", "rescued", "time"])
def test_twice_the_casualties_is_never_good_news(goal):
    doubled = difference(goal, kind="scale", amount=200)
    assert doubled.in_shares
    assert doubled.text.endswith("points worse")


def test_twice_the_casualties_halves_the_share_in_time():
    assert difference("in_time", kind="scale", amount=200).sentence == (
        "T1 and T2 in time: 50.0 points worse. 50% of T1 and T2 patients are in care in time, "
        "against 100% as it is."
    )


def test_more_casualties_who_do_well_are_no_gain():
    diluted = difference("survivors", kind="casualties", amount=3, triage="T2")
    assert (diluted.gain, diluted.text) == (0, "another mix, no gain")


def test_leaving_a_t1_behind_improves_no_time():
    given = incident([{"id": "H", "beds": 1}], ["T1"] * 2)
    kpis = differences.plan_base(given, "survivors").outcome.kpis
    assert planning_text.shares_and_t1_times(given, kpis)[2:] == ["1 of 2", "–", "never", "1 of 2"]


def test_a_stopped_sweep_says_how_far_it_came():
    here, weak = Spot("", 0, 0, 1, 0, 0), Spot("Vreden", 0, 0, 0.5, 0, 0)
    lead, rest = planning_text.sweep_answer(Sweep(here, (weak, here), 25, 30))
    assert lead.startswith("The weakest place is Vreden, with 50%")
    assert rest.endswith("Stopped after 2 of 25 places.")


def test_a_move_says_that_given_times_stay_behind():
    assert planning_text.move_notes(GIVEN).startswith("Given travel times do not move")
    assert "Given" not in planning_text.move_notes(GIVEN.replace(travel=[]))


def test_a_card_that_scores_well_by_having_no_tickets_says_so():
    trial = try_card(GIVEN, Card(tickets={"T2": ("H",)}), 0, 1)
    rest = verdict.card_answer(trial)[1]
    assert "card is not ranked: it has no usable ticket for 100%" in rest
    assert "card loses" not in rest


def test_a_card_with_30_percent_off_it_shows_no_loss():
    trial = try_card(GIVEN, Card(tickets={"T2": ("H",)}), 0, 1)
    trial.losses["own"] = trial.losses["own"]._replace(off_card=0.3)
    assert ["Your region's card", "Not ranked", "", "", "30%"] in verdict.losses_table(trial)
