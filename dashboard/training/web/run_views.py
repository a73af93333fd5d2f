"""A run as the plain data that its three screens draw, in the present language."""

from collections import Counter, defaultdict

from core.debriefing.scorecard import COMMANDS, INDICATORS, Line
from core.formats.samples import sample_text
from core.model import Event, Hospital, Inject
from core.model.trainer_notes import Rating
from core.training.state import State
from core.training.whiteboard.bookkeeping import Bookkeeping, Due, VehicleNow, shown_minute
from core.training.whiteboard.entries import EntryKind, RunEntry, calls_of, standing, tags_of
from dashboard.app.text import situation
from dashboard.app.text.columns import place_names
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import triage_label
from dashboard.app.text.vehicle_words import type_label, vehicle_label
from dashboard.debrief.notes_text import label_of
from dashboard.training.web.drill_view import Row

OBSERVED: tuple[EntryKind, ...] = ("observation", "indicator")
# What fell due this recently is still shown as new.
NEW_MIN = 2


def control_view(state: State) -> Row:
    """With the answers and the future, so not for the team's eyes."""
    books = Bookkeeping(state)
    return {
        "patients": _patients(books),
        "vehicles": [_vehicle(books, one) for one in books.vehicles],
        "unlimited": bool(state.incident.settings.unlimited_ambulances),
        "reserve": _reserve(books),
        "hospitals": _hospitals(books, books.entries),
        "news": _news(books),
        "due": _due(books),
        "next_min": books.next_min,
        "last_ride": _last_ride(books),
        "entries": _entries(books, books.entries),
        "indicators": _indicators(books),
    }


def observer_view(state: State) -> Row:
    """Observations and indicators alone."""
    books = Bookkeeping(state)
    own = [entry for entry in books.entries if entry.kind in OBSERVED]
    return {"entries": _entries(books, own), "indicators": _indicators(books)}


def room_view(state: State) -> Row:
    """What the team did, was told, or can see: no right tag, no future, and no room unasked."""
    books = Bookkeeping(state)
    past = [entry for entry in books.entries if entry.at_min <= books.now]
    tags, calls, clock = tags_of(past), calls_of(past), state.incident.clock
    departures, hospitals = standing(past, "departure"), place_names(state.incident.hospitals)
    expected = [
        one
        for one in sorted(books.vehicles, key=lambda one: one.there_min)
        if one.status == "away" or (one.status == "coming" and one.vehicle.id in calls)
    ]
    told = {one.subject: one.at_min for one in standing(past, "inject")}
    return {
        "here": [vehicle_label(one.vehicle) for one in books.vehicles if one.status == "here"],
        "expected": [[vehicle_label(one.vehicle), clock(one.there_min)] for one in expected],
        "hospitals": _hospitals(books, past),
        "departures": [
            {
                "time": clock(one.at_min),
                "patient": one.patient,
                "triage": tags.get(str(one.patient), [None])[-1],
                "text": _way(one, hospitals),
            }
            for one in reversed(departures)
        ],
        "told": [
            [clock(told[inject.id]), inject.text]
            for inject in sorted(state.incident.injects, key=lambda one: -told.get(one.id, 0))
            if inject.id in told
        ],
    }


def _patients(books: Bookkeeping) -> list[Row]:
    """`triage` is the team's own tag."""
    tags = tags_of(books.entries)
    settled = {one.patient: "stays" for one in standing(books.entries, "stay")}
    settled |= {one.patient: "gone" for one in standing(books.entries, "departure")}
    rows = []
    for patient in books.incident.patients:
        status = "waits" if shown_minute(patient.known_min) <= books.now else "unfound"
        rows.append(
            {
                "id": patient.id,
                "triage": tags.get(patient.id, [None])[-1],
                "status": settled.get(patient.id, status),
                "text": say(sample_text(patient.injury)),
            }
        )
    return rows


def _vehicle(books: Bookkeeping, one: VehicleNow) -> Row:
    time = books.incident.clock(one.there_min)
    texts = {
        "on_call": _("not called"),
        "coming": _("here at {time}", time=time),
        "here": _("at the scene", context="vehicle"),
        "away": _("back at {time}", time=time),
        "out": _("out of service"),
    }
    name = vehicle_label(one.vehicle)
    return {"id": one.vehicle.id, "name": name, "status": one.status, "text": texts[one.status]}


def _reserve(books: Bookkeeping) -> list[Row]:
    """Those not yet called, by sort and with the nearest first, as a control room sends them."""
    sorts: dict[str, list[str]] = defaultdict(list)
    for one in books.vehicles:
        if one.status == "on_call":
            sorts[type_label(one.vehicle)].append(one.vehicle.id)
    return [{"name": name, "ids": sorts[name]} for name in sorted(sorts, key=str.casefold)]


def _hospitals(books: Bookkeeping, entries: list[RunEntry]) -> list[Row]:
    """The nearest first, each with how many were sent there and its last answer on the phone."""
    incident, names = books.incident, place_names(books.incident.hospitals)
    sent = Counter(one.hospital for one in standing(entries, "departure"))
    answers = {
        one.hospital: f"{incident.clock(one.at_min)}: {_answer(one)}"
        for one in standing(entries, "phone")
    }

    def drive_min(hospital: Hospital) -> float:
        return books.scene.travel.minutes(incident.stations[0].id, hospital.id)

    return [
        {"id": one.id, "name": names[one.id], "sent": sent[one.id], "answer": answers.get(one.id)}
        for one in sorted(incident.hospitals, key=drive_min)
    ]


def _answer(entry: RunEntry) -> str:
    if entry.answer is None or not entry.answer.is_open:
        return _("closed")
    return situation.room_text(entry.answer.room, entry.answer.t1_room)


def _news_text(books: Bookkeeping, news: Inject | Event) -> str:
    if isinstance(news, Event):
        return situation.describe(books.incident, news)
    return f"{books.incident.clock(news.at_min)}: {news.text}"


def _news(books: Bookkeeping) -> list[Row]:
    """What is due, until it has been told and its response is judged. The untold come first."""
    ticks = {one.subject: one for one in standing(books.entries, "inject")}
    rows = []
    for subject, news in books.news.items():
        tick, response = ticks.get(subject), news.response if isinstance(news, Inject) else ""
        is_done = tick is not None and (tick.met is not None or not response)
        if shown_minute(news.at_min) <= books.now and not is_done:
            row = {"subject": subject, "text": _news_text(books, news), "response": response}
            rows.append(row | {"entry": tick and tick.id})
    return sorted(rows, key=lambda row: bool(row["entry"]))


def _due(books: Bookkeeping) -> list[Row]:
    """The past, the latest first. After a jump the controller reads back through it."""
    return [
        {
            "time": books.incident.clock(due.at_min),
            "text": _due_text(due),
            "is_new": books.now - due.at_min < NEW_MIN,
        }
        for due in reversed(books.timetable)
        if due.at_min <= books.now
    ]


def _due_text(due: Due) -> str:
    count, names = len(due.names), ", ".join(due.names)
    match due.kind:
        case "found":
            return n_("Hand out card {names}", "Hand out cards {names}", count, names=names)
        case "ready":
            return n_("{names} can now be moved", "{names} can now be moved", count, names=names)
        case "arrives":
            return n_("{names} arrives", "{names} arrive", count, names=names)
        case _:
            return n_("{names} is back", "{names} are back", count, names=names)


def _way(departure: RunEntry, hospitals: dict[str, str]) -> str:
    hospital = hospitals.get(str(departure.hospital), departure.hospital)
    return f"{departure.vehicle or ''} → {hospital}".strip()


def _last_ride(books: Bookkeeping) -> Row | None:
    """That of the departure entered last, for a patient who goes along."""
    for entry in reversed(books.entries):
        if entry.kind == "departure" and entry.vehicle and not entry.withdrawn:
            ride = {"vehicle": entry.vehicle, "hospital": entry.hospital, "at_min": entry.at_min}
            text = _(
                "Along with {patient} in {vehicle}", patient=entry.patient, vehicle=entry.vehicle
            )
            return {"text": text, "ride": ride}
    return None


def _entries(books: Bookkeeping, entries: list[RunEntry]) -> list[Row]:
    """The last entered first, whatever its time, so that the scribe sees it was taken."""
    hospitals = place_names(books.incident.hospitals)
    departures = Counter(one.patient for one in standing(entries, "departure"))
    rows = []
    for entry in reversed(entries):
        row = entry.model_dump(mode="json")
        row["time"] = books.incident.clock(entry.at_min)
        row["label"] = _entry_text(books, entry, hospitals)
        if entry.kind == "departure" and not entry.withdrawn and departures[entry.patient] > 1:
            row["doubt"] = _("This patient leaves twice. The debrief counts the first.")
        rows.append(row)
    return rows


def _entry_text(books: Bookkeeping, entry: RunEntry, hospitals: dict[str, str]) -> str:
    match entry.kind:
        case "departure":
            return f"{entry.patient}: {_way(entry, hospitals)}"
        case "tag":
            return f"{entry.patient}: {triage_label(str(entry.triage))}"
        case "stay":
            return f"{entry.patient}: {_('stays')}"
        case "call":
            return _("Called: {vehicles}", vehicles=", ".join(entry.called))
        case "phone":
            phoned = _("Phoned {hospital}", hospital=hospitals[str(entry.hospital)])
            return f"{phoned}: {_answer(entry)}"
        case "inject":
            verdicts = {None: _("Told"), True: _("As expected"), False: _("Not as expected")}
            return f"{verdicts[entry.met]}: {_news_text(books, books.news[str(entry.subject)])}"
        case "indicator":
            return "✓ " + say(INDICATORS[str(entry.subject)].title)
        case _:
            return entry.text


def _indicators(books: Bookkeeping) -> list[Row]:
    """By command. One that was met has the entry that says so."""
    met = {one.subject: one for one in reversed(standing(books.entries, "indicator"))}
    sections = []
    for title, indicators in COMMANDS.values():
        lines = []
        for indicator in indicators:
            line = {
                "id": indicator.id,
                "label": say(label_of(Line(indicator, Rating(id=indicator.id)))),
            }
            entry = met.get(indicator.id)
            if entry:
                line |= {"entry": entry.id, "time": books.incident.clock(entry.at_min)}
            lines.append(line)
        sections.append({"title": say(title), "lines": lines})
    return sections
