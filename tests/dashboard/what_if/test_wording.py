"""The sentences of What-if, for one ambulance that brings five T1s in time."""

from core.model import Plan
from core.model.card import Card
from core.scenarios.call.making import make_call
from core.scenarios.notes import LEVELS
from core.what_if import differences
from core.what_if.card.trial import scored_card, try_card
from core.what_if.in_time import Case, carried_over, plan_as_it_is
from core.what_if.sizing import Point, Sizing, find_size
from core.what_if.sweep import Spot, Sweep
from core.what_if.variations import Change, Variation
from dashboard.what_if import case_text, planning_text
from dashboard.what_if.card import verdict
from dashboard.what_if.difference_text import Difference
from tests.core.what_if.posts import with_post
from tests.incidents import incident

GIVEN = incident([{"id": "H"}], ["T1"] * 5, [{"id": "V"}])


def difference(**change):
    variation = Variation(name="", changes=[Change(**change)])
    base = plan_as_it_is(GIVEN)
    result = differences.plan_variation(GIVEN, base, variation)
    return Difference(variation, base, Case(variation.applied_to(GIVEN), result))


def test_the_answer_gives_each_class_and_what_it_assumes():
    """The first ambulance leaves at minutes 0, 20, 40 and so on, and a new one at 15, 35, 55."""
    fleet = [{"id": "C", "role": "command"}, {"id": "V"}]
    given = with_post(incident([{"id": "H"}], ["T1"] * 9 + ["T2"], fleet))
    assert planning_text.sizing_answer(find_size(given, "ambulances", 1)) == (
        "3 ambulances are the bare minimum to meet the deadline for 100% of the T1s and "
        "of the T2s.",
        "T1: 9 of 9 in time, and the last leaves the scene after 80 min. "
        "T2: 1 of 1 in time, and the last leaves the scene after 95 min. "
        "The count includes the command ambulance, which carries nobody. "
        "The best plan for today's fleet of 2 reaches 60%. "
        "This assumes 0 min at the scene for a patient, 0 min at the hospital, and a plan for the "
        "goal “Most in time” that knows every casualty beforehand. "
        "In time is care within 90 minutes of injury for T1 and 240 for T2.",
    )


def test_an_answer_that_the_t2s_carry_says_what_the_t1s_need():
    """One ambulance has 5 of 6 T1s and all 4 T2s in time."""
    given = with_post(incident([{"id": "H"}], ["T1"] * 6 + ["T2"] * 4, [{"id": "V"}]))
    sizing = find_size(given, "ambulances", 0.9)
    assert (sizing.answer, sizing.for_each_class) == (1, 2)
    lead, rest = planning_text.sizing_answer(sizing)
    assert lead.startswith("2 ambulances are the bare minimum")
    assert rest.startswith("T1: 6 of 6 in time")
    assert "counted together it is 1, but" in rest


def test_a_call_that_asks_for_more_is_explained():
    given = incident([{"id": "H"}], ["T1"] * 5, [{"id": "V"}, {"id": "W"}])
    sizing = find_size(given, "ambulances", 0.9)
    assert "The call asks for 2 because" in planning_text.sizing_answer(sizing, 2)[0]
    assert "call" not in planning_text.sizing_answer(sizing)[0]


def test_the_most_casualties_hold_for_each_class():
    """One ambulance has five T1s in time, however many T2s follow."""
    sizing = find_size(incident([{"id": "H"}], ["T1", "T2"] * 5, [{"id": "V"}]), "casualties", 0.9)
    assert sizing.at(sizing.for_each_class).t1_due == 5
    assert sizing.answer > sizing.for_each_class


def test_a_plan_that_passes_over_a_late_t1_says_so():
    """Arrivals are at minutes 10, 30 and so on, so the sixth T1 is late in either order."""
    given = incident([{"id": "H"}], ["T1"] * 6 + ["T2"], [{"id": "V"}])

    def text(order):
        trips = [{"patient": name, "hospital": "H", "vehicle": "V"} for name in order]
        return case_text.late_t1s_text(Case(given, carried_over(given, Plan(trips=trips))))

    assert "lets 1 late T1 wait while T2s leave" in text("1234576")
    assert not text("1234567")


def test_a_call_and_what_if_say_the_same_of_levels():
    given, _ = make_call("Apeldoorn", {"T1": 2})
    assert LEVELS in given.notes
    assert planning_text.assumed_text(given) == f"Assumed: {LEVELS}"


def test_a_bus_and_a_helicopter_are_named_and_not_counted():
    fleet = [{"id": "V"}, {"id": "B", "seats": 20}, {"id": "L", "kind": "helicopter"}]
    assert case_text.fleet_text(incident([{"id": "H"}], ["T1"], fleet)) == (
        "A command ambulance is not in the count. Also needed for this: 1 helicopter, 1 bus."
    )


def test_an_answer_that_a_rule_of_thumb_misses_says_so():
    sizing = Sizing("ambulances", 0.9, None, (Point(3, 0.9, 0, 0, 0.6),), answer=3)
    assert planning_text.sizing_answer(sizing)[1].endswith("care comes soonest reaches 60%.")


def test_a_share_just_short_of_the_target_does_not_read_as_the_target():
    assert [planning_text.percent(share) for share in (0.899, 0.9, 0.29)] == ["89%", "90%", "29%"]


def test_twice_the_casualties_halves_the_share_in_time():
    doubled = difference(kind="scale", amount=200)
    assert doubled.text.endswith("50.0 points worse")
    assert doubled.sentence.startswith(
        "50% of T1 and T2 patients are in care in time, against 100% as it is. T1: 5 of 10 in time"
    )


def test_more_casualties_who_do_well_are_no_gain():
    six = incident([{"id": "H"}], ["T1"] * 6, [{"id": "V"}])
    more = Variation(name="", changes=[Change(kind="casualties", amount=3, triage="T2")])
    base = plan_as_it_is(six)
    case = Case(more.applied_to(six), differences.plan_variation(six, base, more))
    diluted = Difference(more, base, case)
    assert (diluted.gain, diluted.text) == (0, "another mix, no gain")
    assert "That is no gain" in diluted.sentence


def test_leaving_a_t1_behind_improves_no_time():
    given = incident([{"id": "H", "beds": 1}], ["T1"] * 2)
    case = Case(given, plan_as_it_is(given))
    assert planning_text.figures(case) == ["50%", "1 of 2", "0 of 0", "never", "–", "1 of 2"]
    assert case_text.classes_text(case) == "T1: 1 of 2 in time, and 1 left at the scene."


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
    given = incident([{"id": "H"}], ["T2"] * 10, [{"id": "V"}])
    for tickets, is_ranked in ((7, False), (8, True)):
        card = Card(tickets={"T2": ("H",) * tickets})
        trial = try_card(given, card, 0, 4)
        row = next(row for row in verdict.losses_table(trial) if row[0] == "Your region's card")
        assert (row[1] != "Not ranked") == scored_card(given, card).is_ranked == is_ranked
