"""One exercise, written down in many shapes: each gives the same trips, and no question."""

import pytest
from openpyxl.styles import Font, PatternFill

from core.formats.incidents import parse_exercise
from core.importing.logs import resolve_log
from tests.workbooks import book_of, saved, workbook

# Patient, class, hospital, vehicle, departure and arrival. 17 and 25 share a ride.
RIDES = [
    (14, 1, 0, 0, "10:12", "10:31"),
    (31, 1, 1, 1, "10:16", "10:27"),
    (22, 1, 0, 2, "10:23", "10:41"),
    (48, 2, 2, 1, "10:52", "11:18"),
    (17, 2, 1, 0, "11:04", "11:16"),
    (25, 3, 1, 0, "11:04", "11:16"),
    (39, 2, 2, 2, "11:13", "11:40"),
    (11, 3, 0, 1, "11:56", "12:16"),
]
NL = (("Rijnstate", "Gelre Apeldoorn", "CWZ"), ("07-101", "07-114", "08-122"))
DE = (("Klinikum Nord", "St. Josef", "Marienhospital Aue"), ("RTW 1", "RTW 2", "KTW 1"))
EN = (("Northfield", "St Mary's", "QEH"), ("A21", "A22", "A35"))
COLOURS = {1: "FFC7CE", 2: "FFEB9C", 3: "C6EFCE"}


def rides(names):
    for p, t, h, v, left, came in RIDES:
        yield {
            "p": p, "t": t, "h": names[0][h], "v": names[1][v], "d": left, "a": came,
            "roman": "I" * t, "rot": ("rot", "gelb", "grün")[t - 1], "n": 100 + p,
            "d4": left.replace(":", ""), "a4": came.replace(":", ""),
            "early": f"{left[:3]}0{t}", "late": f"{int(came[:2]) + 1}{came[2:]}",
        }  # fmt: skip


def lines(names, header, *forms, only=None):
    own = [one for one in rides(names) if only is None or one[only[0]] == only[1]]
    return "\n".join([header, *(form.format(**one) for one in own for form in forms)])


def by_time(names, header, *forms):
    _, *rest = lines(names, "-", *forms).split("\n")
    return "\n".join([header, *sorted(rest)])


def each(names, key):
    return [(key, value) for value in dict.fromkeys(one[key] for one in rides(names))]


def board(names, key, entry, corner=None):
    """A column for each value of `key`. With a `corner`, a row for each of its values."""
    heads = [value for _, value in each(names, key)]
    own = list(rides(names))
    if corner:
        rows = [
            [
                at,
                *(
                    "\n".join(
                        entry.format(**r) for r in own if (r[key], r[corner[1]]) == (head, at)
                    )
                    for head in heads
                ),
            ]
            for _, at in each(names, corner[1])
        ]
        return [[corner[0], *heads], *rows]
    columns = [[entry.format(**r) for r in own if r[key] == head] for head in heads]
    return [heads, *([(c[i : i + 1] or [None])[0] for c in columns] for i in range(4))]


def per_vehicle(names, header, form):
    own = list(rides(names))
    rows = ["|".join([v, *(form.format(**r) for r in own if r["v"] == v)]) for v in names[1]]
    return "\n".join([header, *rows])


def coloured(style):
    book = book_of(Log=lines(EN, "Cas|Crew|Off scene|Hospital|Handover", "{p}|{v}|{d}|{h}|{a}"))
    for row, (_, tag, *_) in enumerate(RIDES, 2):
        if style == "fill":
            book["Log"].cell(row, 1).fill = PatternFill("solid", fgColor=COLOURS[tag])
        else:
            book["Log"].cell(row, 1).font = Font(color=("C00000", "FFC000", "00B050")[tag - 1])
    return saved(book)


def log(text):
    return workbook(Log=text)


TALLY = "\n\nT1|3\nT2|3\nT3|2\n\nWaarnemer|J. de Boer"
SHAPES = {
    "row numbers beside codes": (NL, lambda: log(lines(NL, "Volgnr|Gewondenkaart|Urg.|Wagen|Tijd triage|Tijd weg|Naar|Tijd SEH|Weer vrij", "{n}|{p}|T{t}|{v}|{early}|{d}|{h}|{a}|{late}") + TALLY)),
    "many times": (DE, lambda: log(lines(DE, "Pat.|Vorsichtung|Sichtung|Eingang BHP|Transportmittel|Ausgang BHP|Zielkrankenhaus|Ankunft KH|Übergabe|einsatzbereit", "{p}|grün|SK {roman}|{early}|{v}|{d}|{h}|{a}|{late}|{late}"))),
    "hospital's own triage": (EN, lambda: log(lines(EN, "Tag #|Age|Sieve|Sort|Resource|Time mobile|Receiving unit|Time at hosp|ED triage|Comments", "{p}|4{t}|P3|P{t}|{v}|{d4}|{h}|{a4}|P1|was P3"))),
    "no header": (NL, lambda: lines(NL, "", "{p};T{t};{v};{d};{h};{a}").strip().encode()),
    "spaces": (EN, lambda: lines(EN, "Casualty  Cat   Callsign  Left    Arrived  Hospital", "{p}        P{t}    {v}       {d}   {a}    {h}").encode()),
    "changed tags": (DE, lambda: log(lines(DE, "Nr|Kat.|Fzg|Ab|An|Ziel", "{p}|grün → {rot}|{v}|{d} Uhr|{a} Uhr|{h}"))),
    "two things in a cell": (NL, lambda: log(lines(NL, "Slachtoffer|Ambu / vertrek|Ziekenhuis (aankomst)", "{p} - T{t}|{v} / {d}|{h} ({a})"))),
    "vehicle and hospital together": (DE, lambda: log(lines(DE, "Patient|SK|Transport|Zeiten", "{p}|{t}|{v} → {h}|ab {d}, an {a}"))),
    "fill": (EN, lambda: coloured("fill")),
    "font": (EN, lambda: coloured("font")),
    "blocks by hospital": (EN, lambda: log("Exercise Heron\n\n" + "\n\n".join(lines(EN, f"Hospital: {h[1]} (12 min)\nCasualty|Priority|Vehicle|Departed|Arrived", "{p}|P{t}|{v}|{d}|{a}", only=h) + "\nTotal|3" for h in each(EN, "h")))),
    "blocks by class": (DE, lambda: log("Nr.|Fahrzeug|Klinik|Abfahrt|Ankunft\n" + "\n".join(lines(DE, f"SK {t[1]} - Patienten", "{p}|{v}|{h}|{d}|{a}", only=t) for t in each(DE, "roman")))),
    "blocks by vehicle": (NL, lambda: log("\n\n".join(lines(NL, f"{v[1]}\nSO|Klasse|Vertrek|ZH|Aankomst", "{p}|T{t}|{d}|{h}|{a}", only=v) for v in each(NL, "v")))),
    "sheets by class": (DE, lambda: workbook(**{t[1]: lines(DE, "Nr.|Fahrzeug|Klinik|Abfahrt|Ankunft", "{p}|{v}|{h}|{d}|{a}", only=t) for t in each(DE, "rot")})),
    "sheets by vehicle": (DE, lambda: workbook(**{v[1]: lines(DE, "Pat.|SK|Klinik|Abfahrt|Ankunft", "{p}|{roman}|{h}|{d}|{a}", only=v) for v in each(DE, "v")})),
    "a row per vehicle": (DE, lambda: log(per_vehicle(DE, "Fahrzeug|1. Fahrt|2. Fahrt|3. Fahrt", "Pat. {p} ({rot}) nach {h}, {d}-{a}"))),
    "columns per trip": (EN, lambda: log(per_vehicle(EN, "|Run 1|||||Run 2|||||Run 3\nCallsign" + "|Cas|Cat|Dep|To|Arr" * 3, "{p}|P{t}|{d}|{h}|{a}"))),
    "a board": (EN, lambda: log(board(EN, "h", "#{p} P{t} {v} {d}-{a}"))),
    "a board by class": (NL, lambda: log([["T1", "T2", "T3"], *board(NL, "t", "{p} {v} {d} {h} {a}")[1:]])),
    "time by hospital": (NL, lambda: log(board(NL, "h", "{p} (T{t}) {v}, aank. {a}", ("Tijd", "d")))),
    "two lists": (DE, lambda: workbook(Abfahrten=lines(DE, "Zeit ab|Pat.-Nr.|SK|Fahrzeug", "{d}|{p}|{roman}|{v}"), Ankünfte=lines(DE, "Klinik|Pat.-Nr.|Ankunft", "{h}|0{p}|{a}"))),
    "arrivals by vehicle": (NL, lambda: log(lines(NL, "Vertrek\nNr|Triage|Ambu|Vertrek|Naar", "{p}|T{t}|{v}|{d}|{h}") + "\n\n" + lines(NL, "Aankomsten\nAmbu|Ziekenhuis|Aankomst", "{v}|{h}|{a}"))),
    "three lists": (EN, lambda: workbook(Triage=lines(EN, "Casualty|Priority", "{p}|P{t}"), Out=lines(EN, "Time out|Casualty|Vehicle|Destination", "{d}|{p}|{v}|{h}"), In=lines(EN, "Casualty|Time arrived", "{p}|{a}"))),
    "cards": (DE, lambda: log(lines(DE, "Patientenkarten", "Patient {p}\nSichtung:|{rot}|Fahrzeug:|{v}\nAbfahrt:|{d}|Ankunft:|{a}\nZielklinik:|{h}\n"))),
    "cards in a cell each": (NL, lambda: log(lines(NL, "Kaarten", "Slachtoffer: {p}\nTriage: T{t}\nAmbulance: {v}\nVertrek: {d}\nZiekenhuis: {h}\nAankomst: {a}\n"))),
    "events": (EN, lambda: by_time(EN, "timestamp,casualty,event,detail,unit", "09:5{t},{p},TRIAGED,P3,", "{early},{p},RETRIAGED,P{t},", "{d},{p},LEFT_SCENE,{h},{v}", "{a},{p},ARRIVED_HOSPITAL,{h},{v}", "{late},{p},RETRIAGED,P1,").encode()),
    "radio status": (DE, lambda: log(by_time(DE, "Uhrzeit|Funkrufname|Status|Patient|SK|Ziel", "{d}|{v}|7|{p}|{roman}|{h}", "{a}|{v}|8|||"))),
    "German radio": (DE, lambda: log(by_time(DE, "Zeit|Von|An|Inhalt\n09:55|Leitstelle|alle|MANV 10, Busunfall B7\n10:01|OrgL|Leitstelle|Lage: 3 rot, 3 gelb, 2 grün", "{d}|{v}|Leitstelle|Mit Patient {p}, SK {roman}, ab zum {h}", "{a}|{v}|Leitstelle|{h} an"))),
    "English radio": (EN, lambda: by_time(EN, "Radio log, exercise Heron\n0950 Control: major incident declared", "{d4} {v} to Control: leaving scene with casualty {p}, P{t}, for {h}", "{a4} {v} to Control: arrived {h}").encode()),
    "a chat": (NL, lambda: "\n".join(f"[12-03-2026, {line[:5]}:00] Anouk:{line[5:]}" for line in by_time(NL, "09:58 we beginnen", "{d} {v} vertrokken met so {p} (T{t}) naar {h}", "{a} {v} is aangekomen").split("\n")).encode()),
    "a report": (EN, lambda: log(lines(EN, "What happened", "Casualty {p} (P{t}) left at {d} in {v} for {h} and arrived at {a}."))),
    "on its side": (DE, lambda: log([[head, *(str(r[key]) for r in rides(DE))] for head, key in (("Patient", "p"), ("Sichtung", "rot"), ("Fahrzeug", "v"), ("Abfahrt", "d"), ("Klinik", "h"), ("Ankunft", "a"))])),
}  # fmt: skip


def trips_of(loaded):
    incident, (one,) = loaded.exercise
    return {
        trip.patient.id: (
            trip.patient.triage,
            trip.hospital,
            trip.vehicle,
            *(
                None if m is None else incident.clock(m // 1)
                for m in (trip.depart_min, trip.arrive_min)
            ),
        )
        for trip in resolve_log(incident, one).trips
    }


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_same_trips_without_a_question(shape):
    names, content = SHAPES[shape]
    loaded = parse_exercise(content(), "log")
    wanted = {str(r["p"]): (f"T{r['t']}", r["h"], r["v"], r["d"], r["a"]) for r in rides(names)}
    assert [str(problem) for problem in loaded.problems] == []
    assert trips_of(loaded) == wanted
    assert len(loaded.exercise.incident.patients) == len(RIDES)
