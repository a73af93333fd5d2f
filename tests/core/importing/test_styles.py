"""One exercise in many human styles gives the same debrief, or a message; never another one."""

import csv
import io
import random
from datetime import datetime, time, timedelta

import pytest

import core
from tests.workbooks import book_of, debrief, saved, times

# Name, short name, T1s an hour, all an hour, minutes.
HOSPITALS = [("Oakfield General", "OG", 1, 6, 10), ("Brookside Infirmary", "BI", 3, 8, 22)]
# Tag, class, vehicle, departure, hospital, arrival.
TRIPS = [
    ("31", 0, "05-1", 12, 0, 21),
    ("17", 0, "05-2", 14, 0, 25),
    ("44", 1, "05-3", 20, 1, 42),
    ("12", 1, "05-3", 20, 1, 42),
    ("58", 0, "05-1", 41, 1, 65),
    ("23", 1, "05-2", 47, 0, 58),
    ("66", 2, None, None, None, None),
]
CARE = {"31": 21, "17": 81, "44": 42, "12": 42, "58": 65, "23": 58}
WORDS = {
    "en": {
        "log": ["Tag,Casualty no.,Patient ID", "Triage,Priority,Category", "Unit,Ambulance,Call sign", "Departed,Left scene,Time out", "Hospital,Destination,Taken to", (
            "Arrived,Arrival time,At "
            "hospital"
        )],
        "hospitals": ["Hospital,Name", "Short name,Code", "Red per hour,P1/h", "Total per hour,Patients/hour", "Drive (min),Travel time"],
        "tags": ["red,yellow,green", "P1,P2,P3"], "stays": "treated on scene,-", "title": "Exercise, start {}", "total": "Total", "count": "#",
    },
    "nl": {
        "log": ["Slachtoffernr.,Patiënt,Kaartnummer", "Triage,T-klasse,Urgentie", "Ambu,Roepnr,Voertuig", (
            "Vertrek,Tijd vertrek "
            "PI,Vertrektijd"
        ), "Ziekenhuis,Zkh,Bestemming", "Aankomst,Aankomst SEH,Tijd aankomst"],
        "hospitals": ["Ziekenhuis,Naam", "Afk.,Code", "T1 per uur,T1/u", (
            "Totaal per uur,Capaciteit "
            "p/u"
        ), "Rijtijd,Rijtijd A1 (min)"],
        "tags": ["T1,T2,T3", "rood,geel,groen", "1,2,3"], "stays": "NHT,n.v.t.", "title": "Aanvang oefening {}", "total": "Totaal", "count": "Volgnr",
    },
    "de": {
        "log": ["Pat.-Nr.,Patientennummer,Patient", "SK,Sichtungskategorie,Sichtung", "Fahrzeug,Funkrufname,Rettungsmittel", "Abfahrt,Transportbeginn,Abfahrtszeit", "Zielklinik,Transportziel,KH", (
            "Ankunft,Eintreffen "
            "Klinik,Ankunftszeit"
        )],
        "hospitals": ["Klinik,Krankenhaus", "Kürzel,Abk.", "SK I pro Stunde,SK 1/h", (
            "Gesamt pro Std.,Patienten je "
            "Stunde"
        ), "Fahrzeit,Fahrtzeit in Minuten"],
        "tags": ["I,II,III", "SK 1,SK 2,SK 3", "rot,gelb,grün"], "stays": "vor Ort,Betreuung", "title": "Übungsbeginn {} Uhr", "total": "Summe", "count": "Lfd. Nr.",
    },
}  # fmt: skip
SPELLINGS = [
    lambda t: t.time(),
    lambda t: t,
    lambda t: f"{t:%H:%M}",
    lambda t: f"{t:%H.%M}",
    lambda t: f"{t:%H%M}",
    lambda t: int(f"{t:%H%M}"),
    lambda t: float(f"{t:%H.%M}"),
    lambda t: f"{t:%H.%M} Uhr",
    lambda t: f"{t:%Hu%M}",
    lambda t: f"{t:%I:%M %p}",
    lambda t: f"{t:%d-%m-%Y %H:%M}",
    lambda t: (60 * t.hour + t.minute) / 1440,
]


def shuffled_columns(rng, rows):
    order = rng.sample(range(len(rows[0])), len(rows[0]))
    return [[row[i] for i in order] for row in rows]


def log_rows(rng, words, start):
    spell, tags, name = (
        rng.choice(SPELLINGS),
        rng.choice(words["tags"]).split(","),
        rng.randrange(2),
    )
    trips = rng.choice((TRIPS, sorted(TRIPS)))
    rows = [[rng.choice(some.split(",")) for some in words["log"]]]
    for tag, rank, vehicle, left, hospital, came in trips:
        both = [m and spell(start + timedelta(minutes=m)) for m in (left, came)]
        went = (
            rng.choice(words["stays"].split(",")) if hospital is None else HOSPITALS[hospital][name]
        )
        rows.append([tag, tags[rank], vehicle, both[0], went, both[1]])
    if rng.random() < 0.4:
        rows = [[number or words["count"], *row] for number, row in enumerate(rows)]
    rows = shuffled_columns(rng, rows)
    total = [[], [words["total"], len(TRIPS)]] if rng.random() < 0.3 else []
    return [[words["title"].format(f"{start:%H:%M}")], *[[]] * rng.randrange(2), *rows, *total]


def written(seed):
    """The file, its name, and whether it holds the handbook."""
    rng = random.Random(seed)
    words = WORDS[rng.choice(list(WORDS))]
    start = datetime.combine(
        datetime(2026, 5, 12), rng.choice((time(9, 15), time(13, 50), time(19, 30), time(23, 35)))
    )
    log = log_rows(rng, words, start)
    if rng.random() < 0.3:
        text = io.StringIO()
        csv.writer(text, delimiter=rng.choice(";,\t")).writerows(log)
        return (
            text.getvalue().encode(rng.choice(("utf-8-sig", "cp1252", "utf-16"))),
            "log.csv",
            False,
        )
    header = [rng.choice(some.split(",")) for some in words["hospitals"]]
    total = [[words["total"], None, 4, 14, None]] if rng.random() < 0.5 else []
    sheets = [shuffled_columns(rng, [header, *HOSPITALS, *total]), log]
    book = book_of(**dict(rng.sample([("One", sheets[0]), ("Two", log)], 2)))
    if rng.random() < 0.5:  # The two who share a ride get one cell for what they share.
        page = book["Two"]
        for upper, lower in zip(page.rows, list(page.rows)[1:], strict=False):
            if all("05-3" in [cell.value for cell in row] for row in (upper, lower)):
                for a, b in zip(upper, lower, strict=True):
                    if a.value == b.value:
                        page.merge_cells(f"{a.coordinate}:{b.coordinate}")
    return saved(book), "exercise.xlsx", True


def outcome_of(seed):
    content, name, has_handbook = written(seed)
    try:
        loaded, _, logged = debrief(content, name)
    except core.InputError:
        return "message"
    if loaded.problems or logged.set_aside or logged.questions:
        return "message"
    wanted = {t[0]: (t[3], t[5], CARE[t[0]] if has_handbook else t[5]) for t in TRIPS[:-1]}
    return "same" if (times(logged), logged.stayed) == (wanted, ["66"]) else "another"


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_no_style_gives_another_result(first):
    outcomes = {seed: outcome_of(seed) for seed in range(first, first + 100)}
    assert [seed for seed, outcome in outcomes.items() if outcome == "another"] == []
    assert list(outcomes.values()).count("same") >= 95
