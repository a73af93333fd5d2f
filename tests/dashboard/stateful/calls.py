"""For each action: random arguments, and the stored values that it may change with them.

A value goes by its path, as in `Stored.facts`. A pattern is the beginning of a path.
"""

from datetime import datetime, timedelta
from typing import NamedTuple

from core.clinical.curves import PRESETS
from core.clinical.needs import suggestions
from core.copies.moves import Turn
from core.editing import (
    assumption_actions,
    call_actions,
    copy_actions,
    coverage_actions,
    event_actions,
    import_actions,
    incident_actions,
    inject_actions,
    log_actions,
    need_actions,
    note_actions,
    patient_actions,
    place_actions,
    record_actions,
    region_actions,
    region_lists,
    row_actions,
    start_actions,
    what_if_actions,
)
from core.editing.corrections import Correction
from core.editing.setting_labels import SETTING_LABELS, SWITCHES
from core.editing.work import COPIES, LOGS, SHELVES
from core.importing.load.files import sheets_of
from core.importing.reader import tables_of
from core.model import Event, Incident, Leg, Trip
from core.model.plan_copy import LoggedTimes, PlanCopy, Version
from core.what_if.variations import Change, Variation
from tests.dashboard.stateful.first_work import first_work, team_log

# In a pattern: any key, the id of any record beside the incident, and a key that was not there.
ANY, RECORD, NEW = object(), object(), object()
NAMES = ("Red", "Blue", "red", " Zwolle ", "  ", "=1+1", "*B* <i>", "007")
PLACES = ("stations", "bases", "hospitals")
PARTS = (*PLACES, "vehicles", "patients")
VALUES = {
    "stations": {"name": NAMES, "lat": (52.3, 52.25)},
    "bases": {"name": NAMES, "lon": (6.5, 6.6)},
    "hospitals": {
        "name": NAMES,
        "level": (1, 2, 3, 9),
        "beds": (None, 0, 5),
        "t1_per_hour": (None, 1, 8),
        "total_per_hour": (None, 3, 9),
        "available": (True, False),
        "opens_min": (0, 12.5),
    },
    "vehicles": {"seats": (1, 2), "ready_min": (0, 7.5), "available": (True, False)},
    "patients": {
        "triage": ("T1", "T2", "T3", "unknown"),
        "ready_min": (0, 5),
        "injury": ("", "burns", "head injury"),
        "needs": ((), ("burns",)),
    },
}
# A place that moves gets its road times anew.
ROAD_TIMES = (0, "travel")
# A row that is gone, or has a new id, takes with it what refers to it.
REFERENCES = (
    (0, "travel"),
    (0, "events"),
    (0, "injects"),
    (0, "patients", ANY, "station"),
    (0, "vehicles", ANY, "base"),
    (RECORD,),
)
EVENTS = ((0, "events"), (0, "injects"))
# Calling ambulances moves them between the incident and the call's reserve.
CALLED = ((0, "vehicles"), (RECORD,))
WORK_CALLS, COVERAGE_CALLS, CALL_CALLS = {}, {}, {}


class Call(NamedTuple):
    arguments: tuple
    named: dict
    patterns: tuple

    def names(self, path, facts_before):
        return any(_matches(pattern, path, facts_before) for pattern in self.patterns)


def _matches(pattern, path, facts_before):
    for depth, (wanted, key) in enumerate(zip(pattern, path, strict=False), 1):
        if wanted is NEW:
            fits = not any(old[:depth] == path[:depth] for old in facts_before)
        elif wanted is RECORD:
            fits = key != 0
        else:
            fits = wanted is ANY or wanted == key
        if not fits:
            return False
    return True


def calls(*actions, among=WORK_CALLS):
    """The function below gets a `Random` and the state that the tab shows."""

    def register(generator):
        among.update(dict.fromkeys(actions, generator))
        return generator

    return register


def call(*arguments, changes, **named):
    return Call(arguments, named, tuple(changes))


def an_id(random, rows):
    """Now and then one that is not there."""
    return random.choice([row.id for row in rows] * 6 + ["gone"])


def a_row(random, work, parts=PARTS):
    part = random.choice(parts)
    return part, an_id(random, getattr(work.incident, part))


def a_record(random, work, shelf):
    return random.choice([*work.all(shelf)] * 6 + [9999])


def a_value(random, choices):
    field = random.choice(list(choices))
    return {field: random.choice(choices[field])}


def a_position(random):
    return round(random.uniform(52.2, 52.4), 3), round(random.uniform(6.4, 6.9), 3)


def a_new_row(random, work, part):
    if part == "patients":
        return {"station": an_id(random, work.incident.stations), "triage": "T2"}
    if part == "vehicles":
        return {"kind": "ambulance"}
    lat, lon = a_position(random)
    return {"name": random.choice(NAMES), "lat": lat, "lon": lon}


def cells_of(part, name, values):
    """A log's word must go on meaning its hospital, which it finds by name and by position."""
    patterns = [(0, part, name, field) for field in (*values, "assumed")]
    if "lat" in values or "lon" in values:
        patterns.append(ROAD_TIMES)
    return patterns + [(RECORD, "rows", ANY, "hospital")] * ("name" in values or "lat" in values)


def new_rows_of(part):
    field = "hospital" if part in PLACES else part.removesuffix("s")
    drives = [(0, "travel", NEW)] * (part in PLACES)
    return [(0, part, NEW), (RECORD, "rows", ANY, field), *drives]


# The incident's lists


@calls(row_actions.add_rows)
def _(random, work):
    part = random.choice(PARTS)
    return call(part, [a_new_row(random, work, part)], changes=new_rows_of(part))


@calls(row_actions.change_rows, assumption_actions.answer_rows)
def _(random, work):
    part, name = a_row(random, work)
    values = a_value(random, VALUES[part])
    # A vehicle that only a log names becomes listed.
    listed = [(0, "vehicles", name)] * (part == "vehicles")
    return call(part, {name: values}, changes=cells_of(part, name, values) + listed)


@calls(row_actions.edit_rows)
def _(random, work):
    part, name = a_row(random, work)
    code = random.choice(("X", "Y", "ALM", "2", "A1"))
    return call(part, {name: {"id": code}}, changes=[(0, part, name), (0, part, NEW), *REFERENCES])


@calls(row_actions.delete_rows)
def _(random, work):
    part, name = a_row(random, work)
    return call(part, [name], changes=[(0, part, name), *REFERENCES])


def a_leg(random, work):
    ends = an_id(random, work.incident.stations), an_id(random, work.incident.hospitals)
    return *ends, [(0, "travel", " ".join(ends)), (0, "travel", " ".join(reversed(ends)))]


@calls(row_actions.set_travel_times)
def _(random, work):
    origin, destination, leg = a_leg(random, work)
    minutes = {"ambulance_min": random.choice((None, 7, 12.5))}
    return call(origin, {destination: minutes}, changes=leg)


@calls(row_actions.take_road_times)
def _(random, work):
    origin, destination, leg = a_leg(random, work)
    return call([Leg(origin=origin, destination=destination, ambulance_min=9)], changes=leg)


@calls(row_actions.use_roads)
def _(random, work):
    return call(changes=[(0, "travel"), (0, "format")])


@calls(assumption_actions.answer_travel)
def _(random, work):
    origin, destination, leg = a_leg(random, work)
    return call("helicopter_min", {(origin, destination): 6}, changes=leg)


@calls(assumption_actions.answer_times)
def _(random, work):
    minutes = {"load_min": random.choice((2, 7))}
    settings = [(0, "settings", "load_min"), (0, "settings", "crew_times_given")]
    return call(minutes, changes=[*settings, (0, "assumed")])


@calls(assumption_actions.use_listed_ambulances)
def _(random, work):
    return call(changes=[(0, "settings", "unlimited_ambulances"), (0, "vehicles", NEW)])


@calls(place_actions.add_place)
def _(random, work):
    part = random.choice(PLACES)
    return call(part, random.choice(NAMES), a_position(random), changes=new_rows_of(part))


@calls(place_actions.move_place)
def _(random, work):
    part, name = a_row(random, work, PLACES)
    return call(part, name, a_position(random), changes=cells_of(part, name, ("lat", "lon")))


@calls(place_actions.add_nearby_hospitals)
def _(random, work):
    return call(a_position(random), 2, changes=new_rows_of("hospitals"))


@calls(place_actions.add_region_hospitals)
def _(random, work):
    return call(first_work().incident, changes=new_rows_of("hospitals"))


@calls(patient_actions.tag_as_suggested)
def _(random, work):
    return call(changes=[(0, "patients", ANY, "triage")])


@calls(patient_actions.use_starting_survivals)
def _(random, work):
    return call(changes=[(0, "patients", ANY, "survival")])


@calls(patient_actions.carry_t3)
def _(random, work):
    return call(changes=[(0, "settings", "carry_t3")])


@calls(need_actions.confirm_needs)
def _(random, work):
    accepted = list(suggestions(work.incident))[:1]
    return call(accepted, changes=[(0, "patients", one.patient) for one in accepted])


@calls(need_actions.waive_needs)
def _(random, work):
    return call(changes=[(0, "patients", ANY, "needs"), (0, "patients", ANY, "needs_level1")])


@calls(need_actions.set_offers)
def _(random, work):
    name = an_id(random, work.incident.hospitals)
    ticks = {name: {"burns": random.random() < 0.7}}
    return call(ticks, {}, changes=cells_of("hospitals", name, ["offers"]))


@calls(event_actions.add_events)
def _(random, work):
    name = an_id(random, work.incident.hospitals)
    event = {"at_min": random.choice((5, 50)), "hospital": name, "set": {"available": False}}
    return call([event], changes=[(0, "events")])


@calls(event_actions.remove_event)
def _(random, work):
    gone = Event(at_min=1, hospital="gone", set={"available": False})
    return call(random.choice([*work.incident.events, gone]), changes=EVENTS)


@calls(inject_actions.edit_injects)
def _(random, work):
    name = an_id(random, work.incident.injects)
    edit = random.choice(
        (
            {"changes": {name: {"at_min": random.choice((3, 45, 60))}}},
            {"changes": {name: {"text": random.choice(NAMES)}}},
            {"added": [{"at_min": 12.5, "text": random.choice(NAMES)}]},
            {"deleted": [name]},
        )
    )
    return call(edit.get("changes"), edit.get("added", ()), edit.get("deleted", ()), changes=EVENTS)


@calls(import_actions.import_tables)
def _(random, work):
    table = f"Patient,Triage\n{random.choice(('20', '21', '2'))},T2\n".encode()
    tables = tables_of([("more.csv", sheets_of(table))], work.incident)
    lists = [(0, "patients"), (0, "stations")]
    return call(tables, {}, lambda incident: incident, replacing=False, changes=lists)


# The incident as a whole


@calls(incident_actions.rename_incident)
def _(random, work):
    return call(random.choice(NAMES), changes=[(0, "name")])


@calls(incident_actions.set_notes)
def _(random, work):
    return call(random.choice(NAMES), changes=[(0, "notes")])


@calls(incident_actions.change_setting)
def _(random, work):
    path = random.choice(list(SETTING_LABELS))
    value = random.choice((True, False) if path in SWITCHES else (0.5, 2.5, 30, -1))
    # A curve is stored whole as soon as it differs from the default.
    return call(path, value, changes=[(0, "settings", path.split(".")[0])])


@calls(incident_actions.choose_triage_rule)
def _(random, work):
    rule = random.choice(("start", "sieve", "mstart"))
    return call(rule, changes=[(0, "settings", "triage_rule")])


@calls(incident_actions.choose_curves)
def _(random, work):
    curves = [(0, "settings", "t1_curve"), (0, "settings", "t2_curve")]
    return call(random.choice(list(PRESETS)), changes=curves)


@calls(start_actions.set_start, start_actions.correct_start)
def _(random, work):
    start = datetime(2026, 5, 12, 10) + timedelta(minutes=random.choice((-20, 0, 5, -1440)))
    minutes = ("ready_min", "reported_min", "injured_min", "opens_min")
    moved = [(0, ANY, ANY, field) for field in minutes]
    return call(start, changes=[(0, "start"), (0, "assumed"), *EVENTS, *moved, (RECORD,)])


# What a region has beside an incident's actions


@calls(region_actions.rename_region)
def _(random, work):
    return call(random.choice(NAMES), changes=[(0, "name")])


@calls(region_actions.confirm_rows)
def _(random, work):
    part, name = a_row(random, work)
    return call(part, [name], changes=[(0, part, name, "assumed")])


@calls(region_actions.confirm_times)
def _(random, work):
    return call(changes=[(0, "assumed")])


@calls(region_actions.keep_corrections)
def _(random, work):
    row = first_work().incident.hospitals[0].replace(beds=random.choice((5, 9)))
    name = an_id(random, work.incident.hospitals)
    correction = Correction("hospitals", name, row, ("beds",))
    return call([correction], changes=cells_of("hospitals", name, ["beds"]))


@calls(region_lists.take_lists)
def _(random, work):
    crash = first_work().incident
    old = Incident(format=3, name="Old", hospitals=[crash.hospitals[0].replace(beds=7)])
    lists = region_lists.Lists(["old.json"], incident=old)
    return call(lists, changes=[(0, "hospitals"), *new_rows_of("hospitals"), ROAD_TIMES])


# Logs, copies, variations and cards


@calls(log_actions.add_logs)
def _(random, work):
    log = team_log(random.choice(("Red", "Blue")), random.choice((10.0, 15.0)))
    return call([log], changes=[(NEW,)])


@calls(import_actions.correct_reading)
def _(random, work):
    """These logs have no file, so it is refused. test_rereading.py covers those that have one."""
    return call(a_record(random, work, LOGS), [], None, "en", changes=[])


@calls(import_actions.add_read_logs)
def _(random, work):
    return call([team_log(random.choice(("Red", "Blue")))], [], None, changes=[(NEW,)])


@calls(log_actions.edit_log)
def _(random, work):
    number, line = a_record(random, work, LOGS), random.choice((2, 3, 4, 5))
    row, pattern = log_actions.RowId("", line), (number, "rows", str(line))
    values = a_value(random, {"vehicle": ("A1", "A9", ""), "depart_min": (None, 25.0, "soon")})
    return random.choice(
        [
            call(number, {row: values}, changes=[(*pattern, *values)]),
            call(
                number, {}, [{"patient": "4", "hospital": "MST"}], changes=[(number, "rows", NEW)]
            ),
            call(number, {}, [], [row], changes=[pattern]),
        ]
    )


@calls(log_actions.edit_example)
def _(random, work):
    changes = {log_actions.RowId("", 2): {"vehicle": random.choice(("A1", "A2"))}}
    cell = (RECORD, "rows", "2", "vehicle")
    return call(team_log(log_actions.EDITED_EXAMPLE), changes, changes=[(NEW,), cell])


NOTE_PARTS = ("lessons", "goals", "actions", "scorecard", "observations")
LESSON_KEYS = ("idle", "overload")


def a_note(random, work, parts=NOTE_PARTS):
    """The id of a log, a part of its notes, and the id of an entry, which may be gone."""
    number, part = a_record(random, work, LOGS), random.choice(parts)
    entries = getattr(work.records[number].debrief, part) if number in work.records else ()
    usual = {"lessons": LESSON_KEYS, "scorecard": ("vest", "first_away")}.get(part, ())
    return number, part, random.choice([one.id for one in entries] * 6 + [*usual, "own-gone"])


def a_new_id(random):
    return f"own-{random.getrandbits(32):x}"


@calls(note_actions.add_entry)
def _(random, work):
    number, part = a_record(random, work, LOGS), random.choice(NOTE_PARTS)
    pattern = (number, "debrief", part, NEW)
    return call(number, part, a_new_id(random), random.choice(NAMES), changes=[pattern])


@calls(note_actions.change_entry)
def _(random, work):
    number, part, name = a_note(random, work, NOTE_PARTS[1:])
    choices = {
        "actions": {"owner": NAMES, "due": (None, "2027-03-01")},
        "scorecard": {"score": (None, 0, 2, 3), "at_min": (None, 12.5)},
    }
    values = a_value(random, {"text": NAMES} | choices.get(part, {}))
    entry = (number, "debrief", part, name)
    return call(number, part, name, values, changes=[(*entry, *values), (*entry, "id")])


@calls(note_actions.delete_entry)
def _(random, work):
    number, part, name = a_note(random, work)
    return call(number, part, name, changes=[(number, "debrief", part, name)])


@calls(note_actions.strike_lesson)
def _(random, work):
    number, part, key = a_note(random, work, ["lessons"])
    changes = [(number, "debrief", part, key, field) for field in ("id", "struck")]
    return call(number, key, struck=random.random() < 0.7, changes=changes)


@calls(note_actions.reword_lesson)
def _(random, work):
    number, part, key = a_note(random, work, ["lessons"])
    words = a_value(random, dict.fromkeys(("title", "text", "advice"), NAMES))
    changes = [(number, "debrief", part, key, field) for field in ("id", "facts", *words)]
    return call(number, key, words, random.choice(("0e1", "007")), changes=changes)


@calls(note_actions.adopt_lesson)
def _(random, work):
    number, part, key = a_note(random, work, ["lessons"])
    changes = [(number, "debrief", part, key), (number, "debrief", part, NEW)]
    return call(number, key, a_new_id(random), "Idle", changes=changes)


@calls(note_actions.order_lessons)
def _(random, work):
    number = a_record(random, work, LOGS)
    return call(number, random.sample(LESSON_KEYS, 2), changes=[(number, "debrief", "order")])


def a_fresh_copy(random, work):
    incident = work.incident
    trips = [
        Trip(patient=patient.id, hospital=an_id(random, incident.hospitals))
        for patient in incident.patients[:3]
    ]
    times = {trip.patient: LoggedTimes(depart_min=12) for trip in trips}
    of_log = {"times": times, "with_logs": True} if random.random() < 0.3 else {}
    return PlanCopy(name="Mine", source="A plan", versions=[Version(trips=trips)], **of_log)


@calls(record_actions.add_record)
def _(random, work):
    return call(COPIES, a_fresh_copy(random, work), changes=[(NEW,)])


@calls(record_actions.rename_record)
def _(random, work):
    shelf = random.choice(SHELVES)
    number = a_record(random, work, shelf)
    return call(shelf, number, random.choice(NAMES), changes=[(number, "name")])


@calls(record_actions.delete_record)
def _(random, work):
    shelf = random.choice(SHELVES)
    number = a_record(random, work, shelf)
    return call(shelf, number, changes=[(number,)])


def on_a_copy(random, work, *arguments):
    if work.all(COPIES) and random.random() < 0.8:
        number = a_record(random, work, COPIES)
        return call(copy_actions.Subject(number), *arguments, changes=[(number, "versions")])
    return call(copy_actions.Subject(a_fresh_copy(random, work)), *arguments, changes=[(NEW,)])


@calls(copy_actions.send_patient)
def _(random, work):
    hospital = random.choice([an_id(random, work.incident.hospitals)] * 4 + [None])
    return on_a_copy(random, work, an_id(random, work.incident.patients), hospital)


@calls(copy_actions.give_vehicle)
def _(random, work):
    vehicle = random.choice([an_id(random, work.incident.vehicles)] * 4 + [None])
    return on_a_copy(random, work, an_id(random, work.incident.patients), vehicle)


@calls(copy_actions.give_turn)
def _(random, work):
    patients = work.incident.patients
    turn = random.choice((Turn(), Turn(an_id(random, patients))))
    return on_a_copy(random, work, an_id(random, patients), turn)


@calls(copy_actions.change_pins)
def _(random, work):
    patient = [an_id(random, work.incident.patients)]
    return on_a_copy(random, work, *random.choice(((patient, []), ([], patient))))


@calls(copy_actions.keep_replanned)
def _(random, work):
    number = a_record(random, work, COPIES)
    copy = work.records.get(number) or a_fresh_copy(random, work)
    replanned = copy.then(copy.present.replace(replanned=True))
    arguments = copy_actions.Subject(number), (work.incident, copy), replanned
    return call(*arguments, changes=[(number, "versions")])


@calls(what_if_actions.add_variations)
def _(random, work):
    change = Change(kind="close", place=an_id(random, work.incident.hospitals), at_min=15)
    return call([Variation(name=random.choice(NAMES), changes=[change])], changes=[(NEW,)])


@calls(what_if_actions.save_card)
def _(random, work):
    typed = {random.choice(("T1", "T2")): f"2 x {an_id(random, work.incident.hospitals)}"}
    return call(typed, changes=[(NEW,), (RECORD, "tickets", *typed), (RECORD, "name")])


# A call


@calls(call_actions.tick_off, call_actions.take_back, among=CALL_CALLS)
def _(random, work):
    hospital, triage = an_id(random, work.incident.hospitals), random.choice(("T1", "T2", "T3"))
    return call(hospital, triage, changes=[(RECORD,), (0, "events"), (0, "hospitals", hospital)])


@calls(call_actions.set_count, among=CALL_CALLS)
def _(random, work):
    triage, count = random.choice(("T1", "T2", "T3")), random.randrange(-1, 6)
    return call(triage, count, changes=[*CALLED, (0, "patients")])


@calls(call_actions.set_hospital_closed, among=CALL_CALLS)
def _(random, work):
    hospital = an_id(random, work.incident.hospitals)
    changes = [*CALLED, (0, "events"), (0, "hospitals", hospital)]
    return call(hospital, random.random() < 0.5, changes=changes)


@calls(call_actions.set_t3_carried, among=CALL_CALLS)
def _(random, work):
    return call(random.random() < 0.5, changes=[*CALLED, (0, "settings", "carry_t3")])


@calls(call_actions.call_enough, among=CALL_CALLS)
def _(random, work):
    return call(changes=CALLED)


# Coverage


@calls(coverage_actions.change_setting, among=COVERAGE_CALLS)
def _(random, problem):
    field = random.choice(list(coverage_actions.SETTING_NAMES))
    value = random.choice(NAMES if field == "name" else (None, 0.5, 15, -1))
    return call(field, value, changes=[(0, field)])


@calls(coverage_actions.edit_bases, among=COVERAGE_CALLS)
def _(random, problem):
    name = an_id(random, problem.bases)
    values = a_value(random, {"name": NAMES, "max_vehicles": (None, 4), "today": ({0: 1}, {0: 0})})
    return random.choice(
        [
            call({name: values}, changes=[(0, "bases", name, *values)]),
            call({}, [a_new_row(random, problem, "bases")], changes=[(0, "bases", NEW)]),
            call({}, [], [name], changes=[(0, "bases", name), (0, "travel")]),
        ]
    )


@calls(coverage_actions.edit_demand, among=COVERAGE_CALLS)
def _(random, problem):
    name = an_id(random, problem.demand)
    values = a_value(random, {"name": NAMES, "limit_min": (None, 8), "calls": ({0: 2}, {0: -1})})
    return random.choice(
        [
            call({name: values}, changes=[(0, "demand", name, *values)]),
            call({}, [a_new_row(random, problem, "bases")], changes=[(0, "demand", NEW)]),
            call({}, [], [name], changes=[(0, "demand", name), (0, "travel")]),
        ]
    )


@calls(coverage_actions.change_periods, among=COVERAGE_CALLS)
def _(random, problem):
    values = a_value(random, {"name": NAMES, "vehicles": (3, 9, -1)})
    return call({random.randrange(4): values}, changes=[(0, "periods")])
