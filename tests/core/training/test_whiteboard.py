import random
from itertools import count

import pytest

from core import InputError
from core.debriefing.assembly import assemble_debrief
from core.debriefing.scorecard import scorecard
from core.training.session import Session
from core.training.state import Setup, Step
from core.training.whiteboard import moves
from core.training.whiteboard.bookkeeping import Bookkeeping
from core.training.whiteboard.entries import HospitalAnswer
from core.training.whiteboard.team_log import log_rows, team_log
from core.training.whiteboard.typed_line import UnclearLineError, read_line
from tests.core.training.whiteboards import EXERCISE
from tests.incidents import random_incident, with_crews


class Run:
    """A session whose journal is a list, and whose seconds pass only by hand."""

    def __init__(self, incident=EXERCISE):
        self.setup = Setup(name="Red", incident=incident, whiteboard=True)
        self.journal, self.second, self.requests = [], 0.0, map(str, count())
        self.restart()

    def restart(self):
        steps = [Step.from_dict(step) for step in self.journal]
        self.session = Session(self.setup, steps, self.store, lambda: self.second)

    def store(self, _, steps):
        self.journal += [step.to_dict() for step in steps]

    def at(self, minute):
        self.session.act(lambda _: moves.set_clock(next(self.requests), minute))
        return self

    def enter(self, *drafts):
        state = self.session.act(lambda now: moves.enter(now, next(self.requests), drafts))
        return list(state.entries)[-1]

    def type(self, line):
        return self.enter(*read_line(self.setup.incident, line, {}))

    def correct(self, name, **changes):
        self.session.act(lambda now: moves.correct(now, next(self.requests), name, changes))

    @property
    def books(self):
        return Bookkeeping(self.session.state())

    @property
    def rows(self):
        return [row.to_dict() for row in log_rows(self.books.entries)]

    def vehicle(self, name):
        return next(one[1:3] for one in self.books.vehicles if one.vehicle.id == name)


def departure(patient, vehicle, hospital, **more):
    return {
        "kind": "departure",
        "patient": patient,
        "vehicle": vehicle,
        "hospital": hospital,
    } | more


@pytest.mark.parametrize(
    ("line", "drafts"),
    [
        ("1 05-101 Zwolle", [departure("1", "05-101", "IZ")]),
        ("1 101 isala zwolle 14:20", [departure("1", "05-101", "IZ", at_min=20)]),
        ("1 101 IM 14.07", [departure("1", "05-101", "IM", at_min=7)]),
        ("1 101 IM 16 min", [departure("1", "05-101", "IM", at_min=16)]),
        ("2 Bus 1 Rode Kruis", [departure("2", "Bus 1", "RK")]),
        ("2+3 05-101 Meppel", [departure("2", "05-101", "IM"), departure("3", "05-101", "IM")]),
        ("2 3 05-101 Meppel", [departure("2", "05-101", "IM"), departure("3", "05-101", "IM")]),
        (
            "2 rood 05-101 Rode Kruis",
            [{"kind": "tag", "patient": "2", "triage": "T1"}, departure("2", "05-101", "RK")],
        ),
        ("3 SK II", [{"kind": "tag", "patient": "3", "triage": "T2"}]),
        ("4 blijft", [{"kind": "stay", "patient": "4"}]),
    ],
)
def test_a_typed_line(line, drafts):
    assert read_line(EXERCISE, line, {}) == drafts


@pytest.mark.parametrize(
    ("line", "options", "last"),
    [
        ("1 05-101 Isala", ["IZ", "IM"], departure("1", "05-101", "IM")),
        ("1 102 Zwolle", ["05-102", "06-102"], departure("1", "06-102", "IZ")),
        ("1 Zwolle", [""], departure("1", None, "IZ")),
        ("1 99 05-101 Zwolle", ["99"], departure("99", "05-101", "IZ")),
        ("1 07-101 Zwolle", ["07-101"], departure("1", "07-101", "IZ")),
        ("1 05-101 Utrecht", ["Utrecht"], departure("1", "05-101", "Utrecht")),
    ],
)
def test_what_is_not_sure_is_asked(line, options, last):
    with pytest.raises(UnclearLineError) as asked:
        read_line(EXERCISE, line, {})
    assert list(asked.value.options) == options
    assert read_line(EXERCISE, line, {asked.value.key: options[-1]})[-1] == last


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("1", "in that order"),
        ("1 05-101 T1", "in that order"),
        ("1 T1 2 T2 05-101 IZ", "one tag only"),
        ("1 05-101 IZ 14:10 14:20", "one time only"),
        ("1 05-101 IZ 13:50", "before the start"),
    ],
)
def test_a_line_that_cannot_be_read(line, cause):
    with pytest.raises(InputError, match=cause):
        read_line(EXERCISE, line, {})


def test_no_decision_is_refused():
    run = Run().at(7)
    run.type("5 Bus 1 Rode Kruis")  # Not found yet, a T1, an uncalled bus and a closed hospital.
    run.type("1 Bus 1 Zwolle")
    assert [(row["patient"], row["hospital"]) for row in run.rows] == [("5", "RK"), ("1", "IZ")]


def test_a_second_patient_joins_the_ride_though_the_clock_has_ticked():
    run = Run().at(4)
    run.type("2 05-101 Zwolle")
    run.at(5).type("3 05-101 Zwolle")
    run.at(7).type("1 05-101 Zwolle")
    assert [row["depart_min"] for row in run.rows] == [4, 4, 7]


def test_the_same_entry_twice_enters_once_but_a_tag_may_go_back():
    run = Run()
    for line in ("1 05-101 IZ", "1 05-101 IZ", "2 T1", "2 T1", "2 T2", "2 T1"):
        run.type(line)
    assert [entry.triage for entry in run.books.entries] == [None, "T1", "T2", "T1"]


def test_corrections_only_add_to_the_journal():
    run = Run().at(10)
    name = run.type("1 05-101 Meppel")
    before = list(run.journal)
    run.correct(name, hospital="IZ", at_min=4)
    run.correct(name, withdrawn=True)
    assert run.rows == []
    run.correct(name, withdrawn=False)
    run.restart()
    assert run.journal[: len(before)] == before
    assert [(row["hospital"], row["depart_min"]) for row in run.rows] == [("IZ", 4)]
    with pytest.raises(InputError, match="cannot be empty"):
        run.correct(name, hospital=None)


def test_the_clock_runs_unwatched_and_stands_after_a_restart():
    run = Run()
    run.session.act(lambda _: Step(at_min=0, running=True, speed=10))
    run.second = 60
    assert run.books.now == 10
    run.second = 66
    assert run.books.now == 11
    run.restart()
    run.second = 600
    assert (run.books.now, run.session.state().running) == (11, False)
    assert run.at(3).books.now == 3


def test_vehicles_arrive_and_come_back():
    run = Run().at(4)
    assert run.vehicle("05-101") == ("here", 0)
    assert run.vehicle("05-102") == ("coming", 2 + 10)
    assert run.vehicle("06-102") == ("on_call", 3 + 15)
    run.enter({"kind": "call", "called": ["06-102"]})
    run.type("1 05-101 Zwolle")
    assert run.vehicle("06-102") == ("coming", 4 + 3 + 15)
    assert run.vehicle("05-101") == ("away", 4 + 10 + 5 + 10)
    assert run.at(29).vehicle("05-101") == ("here", 29)
    assert run.books.timetable == [
        (0, "found", ["1", "2", "3", "4"]),
        (8, "found", ["5"]),
        (12, "arrives", ["05-102"]),
        (22, "arrives", ["06-102"]),
        (25, "ready", ["5"]),
        (29, "back", ["05-101"]),
    ]
    assert list(run.books.news) == ["shut", "event 2"]
    assert [run.at(minute).books.next_min for minute in (0, 8, 29)] == [6, 9, None]


@pytest.mark.parametrize("vehicle", [None, "Lifeliner 9"])
def test_a_ride_with_no_listed_vehicle_takes_none_off_the_board(vehicle):
    run = Run()
    run.enter(departure("1", vehicle, "IZ"))
    assert run.vehicle("05-101") == ("here", 0)
    assert run.books.answer_of("IZ").room == 3 - 1


def test_a_hospital_answers_as_of_the_call():
    run = Run()
    run.enter({"kind": "phone", "hospital": "RK"})
    run.type("1 05-101 Zwolle")
    run.at(6).enter({"kind": "phone", "hospital": "IZ"}, {"kind": "phone", "hospital": "RK"})
    assert [entry.answer for entry in run.books.entries if entry.answer] == [
        HospitalAnswer(),
        HospitalAnswer(room=3 - 1, t1_room=1 - 1),
        HospitalAnswer(is_open=False),
    ]


def test_a_hospital_gives_no_right_tag_away():
    run = Run()
    run.type("1 05-101 Zwolle T2")
    assert run.books.answer_of("IZ") == HospitalAnswer(room=2, t1_room=1)


def test_the_log_has_tags_calls_stays_and_notes():
    run = Run().at(1)
    run.enter({"kind": "call", "called": ["06-102", "Bus 1"]})
    run.enter({"kind": "indicator", "subject": "vest"})
    run.type("3 T2")
    run.type("5 T1")
    run.at(3).enter({"kind": "indicator", "subject": "first_report"})
    run.correct(run.at(6).enter({"kind": "inject", "subject": "shut"}), met=False)
    run.enter({"kind": "observation", "text": "Nobody leads"})
    run.type("4 stays")
    run.at(20).type("3 06-102 Zwolle T1")
    run.at(50).type("2 06-102 Meppel")
    ride = {"vehicle": "06-102", "hospital": "IZ", "depart_min": 20, "dispatch_min": 1}
    assert run.rows == [
        {"line": 1, "patient": "3", "triage": "T1", "first_triage": "T2", **ride},
        {"line": 2, "patient": "2", "vehicle": "06-102", "hospital": "IM", "depart_min": 50},
        {"line": 3, "patient": "4", "hospital": "stays"},
        {"line": 4, "patient": "5", "triage": "T1"},
    ]
    log = team_log("Red", EXERCISE, run.books.entries)
    assert [(one.at_min, one.text) for one in log.debrief.observations] == [
        (1, "Called: 06-102, Bus 1"),
        (6, "Nobody leads"),
    ]
    team = assemble_debrief(EXERCISE, [log]).teams[0]
    lines = [line for section in scorecard(team, log.debrief) for line in section.lines]
    scores = {line.indicator.id: line.score for line in lines if line.score is not None}
    assert scores == {"vest": 2, "first_report": 1, "first_away": 1, "own-1": 0}
    assert (team.stayed, team.set_aside) == (["4", "5"], [])


@pytest.mark.parametrize("seed", range(25))
def test_any_decisions_are_kept_and_replay_the_same(seed):
    rng, given = random.Random(seed), with_crews(random_incident(seed), seed)
    run, vehicles = Run(given), [None, "stranger", *(one.id for one in given.vehicles)]
    for patient in given.patients:
        hospital = rng.choice(given.hospitals).id
        run.at(rng.randrange(90)).enter(
            {"kind": "tag", "patient": patient.id, "triage": rng.choice(("T1", "T3", "dead"))},
            {"kind": "phone", "hospital": hospital},
            departure(patient.id, rng.choice(vehicles), hospital),
        )
    before = run.rows, run.books.timetable
    run.restart()
    assert (run.rows, run.books.timetable) == before
    assert sorted(row["patient"] for row in run.rows) == sorted(p.id for p in given.patients)
