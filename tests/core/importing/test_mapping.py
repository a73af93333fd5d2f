"""Doubts, corrections and stored mappings. Minutes are worked out by hand from 10:00."""

import json

import pytest

from core import InputError
from core.formats.incidents import parse_exercise
from core.formats.workbook import workbook_bytes
from core.importing.load.files import sheets_of
from core.importing.mapping import NO_HOSPITAL, SHEET_NAME, Correction, Mapping, Spot
from core.importing.reader import read_files
from core.importing.tables.reading import Choices
from tests.workbooks import workbook

HEADER = "Nr|Triage|Ambu|Vertrek|Naar"
PLAIN = f"Start 10:00\n{HEADER}\n1|T1|A1|10:05|Noord\n2|T2|A2|10:20|Zuid"


def read(text, *corrections, mapping=None):
    files = [("log.xlsx", sheets_of(workbook(Log=text)))]
    return read_files(files, Choices(corrections=corrections, mapping=mapping))


def column(found, name):
    return [row.get(name) for one in found.whole.readings.values() for _, row in one.cleared]


def said(about, subject="", value=""):
    return Correction(about=about, subject=subject, value=value)


# A log, a word of its question, its option, and a column after the likely answer.
DOUBTS = {
    "an unknown tag": (PLAIN.replace("T2", "oranje"), "oranje", '--word "oranje=T2"', "triage", ["T1", "T2"]),
    "a stopwatch": (f"{HEADER}\n1|T1|A1|2:30|Noord\n2|T2|A2|8:45|Zuid", "kind of time", "--times stopwatch", "depart_min", [2.5, 8.75]),
    "two tags": ("Nr|Triage A|Triage B|Vertrek|Naar\n1|T2|T1|10:05|Noord\n2|T3||10:20|Zuid", "both hold", '--column "Triage B=triage"', "triage", ["T1", "T3"]),
    "two departures": ("Start 10:00\nNr|Triage|Vertrek|Vertrek|Naar\n1|T1|10:05|10:09|Noord", "left the scene", '--column "@C=depart_min"', "depart_min", [5]),
    "a tag in a remark": (f"{HEADER}|Opm.\n1|T2|A1|10:05|Noord|hertriage T1\n2|T2|A2|10:20|Zuid|was T3", "remarks", "--accept", "triage", ["T1", "T2"]),
    "a place that nobody reaches": (f"{HEADER}|Aankomst\n1|T1|A1|10:05|Rijnstate|10:20\n2|T3|A2|10:20|De Kei|", "a hospital?", '--word "De Kei=no hospital"', "hospital", ["Rijnstate", "stays"]),
    "a line of the radio": ("Tijd|Bericht\n10:05|05-101 vertrekt met pt 1 (T1) naar MST\n10:09|05-102 vertrekt met pt 2 (T2) naar ZGT\n10:12|05-103 vertrekt naar MST", "05-103", "--accept", "patient", ["1", "2"]),
}  # fmt: skip


@pytest.mark.parametrize("case", DOUBTS)
def test_the_likely_answer_settles_a_doubt(case):
    text, asked, option, name, wanted = DOUBTS[case]
    (doubt,) = read(text).doubts
    assert (asked in doubt.question, doubt.option, bool(doubt.cells)) == (True, option, True)
    answered = read(text, *doubt.answers[0].corrections)
    assert (answered.doubts, column(answered, name)) == ([], wanted)


@pytest.mark.parametrize("case", DOUBTS)
def test_no_answer_brings_its_question_back(case):
    (doubt,) = read(DOUBTS[case][0]).doubts
    for answer in doubt.answers:
        again = read(DOUBTS[case][0], *answer.corrections).doubts
        assert doubt.question not in [one.question for one in again]


@pytest.mark.parametrize(
    ("correction", "name", "wanted"),
    [
        (said("column", "Ambu", "patient"), "patient", ["A1", "A2"]),
        (said("column", "@C", ""), "vehicle", [None, None]),
        (said("column", SHEET_NAME, "hospital"), "hospital", ["Log", "Log"]),
        (said("word", "T2", "T3"), "triage", ["T1", "T3"]),
        (said("word", "Zuid", NO_HOSPITAL), "hospital", ["Noord", "stays"]),
        (said("rows", "3", "skip"), "patient", ["2"]),
        (said("range", "A2:E3", "1"), "patient", ["1"]),
        (said("start", value="09:50"), "depart_min", [15, 30]),
        (said("start", "D3"), "depart_min", [0, 15]),
        (said("kind"), "patient", []),
    ],
)
def test_a_correction_is_never_overruled(correction, name, wanted):
    assert column(read(PLAIN, correction), name) == wanted


def test_a_stored_mapping_reads_its_own_file_and_corrects_the_next():
    first = read(PLAIN, said("column", "Ambu", "patient")).mapping
    stored = Mapping.from_dict(json.loads(json.dumps(first.to_dict())))
    assert stored == first
    assert [one.key for one in stored.tables[0].columns if one.chosen] == ["@C"]
    assert column(read(PLAIN, mapping=stored), "patient") == ["A1", "A2"]
    longer = f"Oefening\n\n{PLAIN}\n3|T1|A3|10:30|Zuid"
    assert column(read(longer, mapping=stored), "patient") == ["A1", "A2", "A3"]


def test_each_cell_says_what_it_was_taken_for():
    found = read(
        "Slachtoffer|Vertrek|Naar|Weer\n1 (T1)|10:05|Noord|zon\n2 (T2)|10:20|Zuid|\nTotaal|2"
    )
    taken = {spot.name: fields for spot, fields in found.taken.items()}
    assert [taken.get(name) for name in ("A1", "B2", "D2", "A4")] == [
        ("header",),
        ("depart_min",),
        None,
        ("skipped",),
    ]
    assert {*taken["A2"]} == {"patient", "triage"}
    assert [one.field for _, one in found.columns_at(Spot("log.xlsx", "Log", 0, 2))] == ["hospital"]


def test_a_log_keeps_the_last_tag_and_the_first_also_in_our_workbook():
    text = "Nr|Triage|Hertriage|Vertrek|Naar\n1|T2|T1|10:05|Noord\n2|T2||10:20|Zuid"
    for content in (workbook(Log=text), workbook(Log=PLAIN.replace("T1", "geel -> rood"))):
        exercise = parse_exercise(content, "log.xlsx").exercise
        again = parse_exercise(workbook_bytes(*exercise), "saved.xlsx").exercise
        for one in (exercise, again):
            assert [(row.triage, row.first_triage) for row in one.logs[0].rows] == [
                ("T1", "T2"),
                ("T2", ""),
            ]


def test_a_log_whose_hospitals_are_all_empty_is_a_doubt():
    (doubt,) = read(PLAIN.replace("Noord", "").replace("Zuid", "")).doubts
    assert "nobody goes to a hospital" in doubt.question


def test_a_count_for_each_hospital_is_no_log():
    with pytest.raises(InputError, match="only the number of patients"):
        parse_exercise(b"Hospital,Patients\nNorthfield,4\nSouthgate,7\nEastbrook,2", "x.csv")


def test_a_command_stops_at_a_doubt_and_keeps_its_answer(command, tmp_path):
    log, out, mapping = (tmp_path / name for name in ("log.xlsx", "out.json", "mapping.json"))
    log.write_bytes(workbook(Log=DOUBTS["a stopwatch"][0]))

    def departures(*options):
        assert command("convert", log, out, *options)[0] == 0
        return [row["depart_min"] for row in json.loads(out.read_text())["logs"][0]["rows"]]

    code, _, told = command("convert", log, out)
    assert (code, "D2, D3" in told, "--times stopwatch" in told) == (2, True, True)
    assert departures("--accept") == [0, 375]
    assert departures("--times", "stopwatch", "--save-mapping", mapping) == [2.5, 8.75]
    assert departures("--mapping", mapping) == [2.5, 8.75]
