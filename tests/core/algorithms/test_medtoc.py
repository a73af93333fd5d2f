from statistics import fmean

import core
from tests.incidents import destinations, incident

HOSPITALS = [
    {"id": "near", "minutes": 5, "trauma_rank": 2, "physicians": 2},
    {"id": "best", "minutes": 20, "trauma_rank": 5, "physicians": 2},
]


def test_equation_4():
    # RTS 0.5: near 0.8 + 0.75 + 1 against best 2 + 0 + 1. RTS 1: 0.4 + 0.75 + 1 against 1 + 0 + 1.
    for rts, hospital in ((0, "best"), (0.5, "best"), (1, "near")):
        given = incident(HOSPITALS, [{"triage": "T1", "rts": rts}])
        assert destinations(core.solve(given, "medtoc")) == {"1": hospital}


def test_the_physician_with_most_capacity_left_is_next():
    given = incident(HOSPITALS[:1], [{"triage": "T1", "rts": rts} for rts in (1, 6, 6, 1, 7)])
    trips = sorted(core.solve(given, "medtoc").plan.trips, key=lambda trip: trip.patient)
    assert [trip.physician[-1] for trip in trips] == list("12221")


def test_the_pattern_of_table_3():
    given = core.load("collapse")
    sent = destinations(core.solve(given, "medtoc"))
    by_rank = sorted(given.hospitals, key=lambda hospital: hospital.trauma_rank)
    scores = [[p.rts for p in given.patients if sent[p.id] == h.id] for h in by_rank]
    assert fmean(scores[0]) > fmean(scores[1]) > fmean(scores[2])
    assert all(sent[p.id] == by_rank[-1].id for p in given.patients if p.rts < 0.25)
