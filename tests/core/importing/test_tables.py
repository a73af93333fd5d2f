import io
import json
import random
import zipfile
from datetime import datetime, time

import openpyxl
import pytest

from core import InputError
from core.importing.load.files import sheets_of
from core.importing.propose.layout import kind_of
from core.importing.reader import read_table
from core.importing.tables.fields import KINDS
from core.importing.tables.reading import Choices
from tests.incidents import CASES

EXPECTED = json.loads((CASES / "untidy" / "expected.json").read_text("utf-8"))
CLEAN = [["Naam", "lat", "lon", "Bedden"], ["Hôpital Göttingen", "52.25", "6.5", "12"]]
EVENING = Choices(start=datetime(2026, 5, 1, 23, 50))


def reading(kind, content, choices=None):
    content = content.encode() if isinstance(content, str) else content
    return read_table(sheets_of(content)[0], kind, choices)


def rows(kind, content, choices=None):
    found = reading(kind, content, choices)
    found.check()
    return [row for _, row in found.rows]


def workbook(*lines, number_format=None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for line in lines:
        book.active.append(line)
    if number_format:
        book.active["A2"].number_format = number_format
    book.save(content)
    return content.getvalue()


def opendocument(table):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<d><table:table table:name="A">{table}</table:table></d>')
    return content.getvalue()


def ods_row(cells, attributes=""):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    return f"<table:table-row{attributes}>{''.join(map(cell.format, cells))}</table:table-row>"


@pytest.mark.parametrize("name", EXPECTED)
def test_the_untidy_cases(command, name):
    case = EXPECTED[name]
    code, output, notes = command("read", case["kind"], CASES / "untidy" / name)
    assert code == (0 if "rows" in case else 2)
    assert all(words in notes for words in case.get("message_names", ()))
    for row, wanted in zip(json.loads(output or "[]"), case.get("rows", ()), strict=True):
        assert {field: row[field] for field in wanted} == wanted


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850", "mac_roman"]
)
def test_any_encoding_and_separator(encoding, separator):
    lines = ["Oefening, mei 2026", "", *(f" {separator} ".join(line) for line in CLEAN)]
    text = "\r\n".join([*lines, separator.join(["Totaal", "", "", "12"])])
    text = text if separator == "," else text.replace(".", ",")
    (row,) = rows("hospitals", text.encode(encoding))
    assert row == {"id": "H1", "name": CLEAN[1][0], "lat": 52.25, "lon": 6.5, "beds": 12}


def test_workbooks_and_geojson_read_as_text_does():
    outline = [[[6.4, 52.2], [6.6, 52.2], [6.6, 52.3], [6.4, 52.3], [6.4, 52.2]]]
    feature = {
        "properties": {"name": CLEAN[1][0], "beds": 12},
        "geometry": {"coordinates": outline},
    }
    for content in (
        workbook(["Title"], [], *CLEAN),
        opendocument("".join(map(ods_row, CLEAN))),
        json.dumps({"type": "FeatureCollection", "features": [feature]}),
        f'nom;coordonnées;lits\n{CLEAN[1][0]};"52,25; 6,5";12',
    ):
        assert rows("hospitals", content) == rows("hospitals", "\n".join(map(",".join, CLEAN)))


def test_excels_own_cells():
    content = workbook(["Nr", "SK", "Bereit"], [7, 1, time(0, 5)], number_format="000")
    assert rows("patients", content, EVENING) == [
        {"id": "007", "triage": "T1", "ready_min": 15, "station": "Scene"}
    ]
    with pytest.raises(InputError, match=r"row 2, Bedden: .*#N/A"):
        rows("hospitals", workbook(CLEAN[0], [*CLEAN[1][:3], "#N/A"]))


@pytest.mark.parametrize(
    "written",
    [
        "15", "15 min", "15,0", "0:05", "00:05:00", "12:05 AM", "0u05", "00.05", "2026-05-02 00:05",
        "2026-05-02T00:05:00", "2-5-2026 0:05", "5/2/26 12:05 am", "02.05.2026 00:05",
        "2 mei 2026 00:05", "46144,00347222",
    ],
)  # fmt: skip
def test_times_across_midnight(written):
    assert rows("patients", f"triage;ready\nT1;{written}", EVENING)[0]["ready_min"] == 15


def test_without_a_start_the_earliest_time_counts_and_a_note_says_so():
    found = reading("patients", "triage,tijd\nT1,00:10\nT2,23:55")
    assert [row["ready_min"] for _, row in found.rows] == [15, 0]
    assert "earliest, 23:55" in " ".join(found.warnings)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("SK II,p 3,Rouge,T1 (rood),EX,IV", "T2 T3 T1 T1 dead T4"),
        ("immediate,delayed,minor", "T1 T2 T3"),
        ("immediate,urgent,delayed", "T1 T2 T3"),
    ],
)
def test_triage_words(written, meant):
    found = rows("patients", "\n".join(["triage", *written.split(",")]))
    assert [row["triage"] for row in found] == meant.split()


@pytest.mark.parametrize(
    ("kind", "content", "message"),
    [
        ("patients", "triage\ndelayed", 'row 2, triage: "delayed" can mean'),
        ("patients", "triage\nT0", "can mean"),
        ("patients", "triage\nT1/T2", "not a triage word"),
        ("patients", "id,triage\n1,T1\n1,T2", "row 3, id: .* already in row 2"),
        ("patients", "id,mood\n1,fine", 'no column was recognised as "Triage"'),
        ("patients", 'id,triage\n"1,T1\n2,T2', "row 2: a quote"),
        ("patients", "triage\n" + "T1\n" * 20_001, "limit is 20,000"),
        ("hospitals", "name,x,y\nA,236000,473000", "row 2, y: .* metres"),
        ("hospitals", "name,lat,lon\nA,6.58,52.24", "row 2, lat: .* swapped"),
        ("hospitals", "name,lat,lon,beds\nA,52.2,6.5,-4", "row 2, beds: must be 0 or more"),
        ("hospitals", "name,lat,lon,beds\nA,52,6,1.200", "mark between thousands"),
        ("hospitals", "name,lat,lon\nA,52.2,6.5\nB, C,52.2,6.5", "row 3: has more cells"),
        ("hospitals", "name,town\nCafé,Münster\n".encode() + b"Caf\xe9,Goor", "line 3 has a"),
        ("hospitals", "name,street\nA,Main", "no coordinates"),
        ("travel", "from,to,time\nA,B,12:30", "hours and minutes, or"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_doubt_is_named_and_not_guessed(kind, content, message):
    with pytest.raises(InputError, match=message):
        rows(kind, content)


def test_a_town_stands_in_and_a_row_without_a_position_is_named():
    found = reading("hospitals", "name,lat,lon,plaats\nA,52.2,6.5,\nB,,,Goor\nLost,,,")
    assert [row["name"] for _, row in found.rows] == ["A", "B"]
    assert found.rows[1][1]["lat"] == pytest.approx(52.23, abs=0.02)
    assert "Left out, as it has no position: row 4 (Lost)." in found.warnings


def test_a_total_row_goes_even_if_it_sums_the_coordinates():
    found = rows("hospitals", "name,lat,lon\nTotal Care,52.2,6.5\nB,52.3,6.6\nTotal,104.5,13.1")
    assert [row["name"] for row in found] == ["Total Care", "B"]


def test_a_matrix_in_seconds_without_a_siren():
    matrix = "seconds;A;B\nS;600;\nT;60;1200"
    assert kind_of(sheets_of(matrix.encode())[0]) == "travel"
    legs = rows("travel", matrix, Choices(siren=False))
    assert [(leg["from"], leg["to"]) for leg in legs] == [("S", "A"), ("T", "A"), ("T", "B")]
    assert [leg["ambulance_min"] for leg in legs] == pytest.approx([7, 0.7, 14])


def test_a_fuesim_export():
    here = {"coordinates": {"x": 0, "y": 6_378_137 * 0.881373587}}  # asinh(1): 45 degrees north
    patient = {"pretriageStatus": "white", "realStatus": "red", "position": here}
    found = reading("patients", json.dumps({"currentState": {"patients": {"a": patient}}}))
    assert [(row["triage"], row["true_triage"]) for _, row in found.rows] == [("unknown", "T1")]
    assert found.places["Scene"] == pytest.approx((45, 0))


def test_files_that_would_swamp_memory_are_refused():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(200_000_001), compresslevel=1)
    for content, message in (
        (packed.getvalue(), "unpacks to more"),
        (opendocument(ods_row("ab", ' table:number-rows-repeated="9000000"')), "5,000,000 cells"),
        (b"[" * 70 + b"]" * 70, "nested too deeply"),
        (bytes(50_000_001), "50 MB"),
    ):
        with pytest.raises(InputError, match=message):
            sheets_of(content)


def test_random_and_damaged_bytes_give_only_our_own_error():
    rng, read = random.Random(1), 0
    seeds = [path.read_bytes() for path in sorted((CASES / "untidy").glob("*.*"))]
    seeds += [workbook(*CLEAN), opendocument(ods_row("ab")), b"from,to,at,set\n1,2,3:05,a=1"]
    seeds += [b'{"type":"Feature","geometry":{"coordinates":[6,52]},"properties":{"beds":1}}']
    for _ in range(1200):
        content = bytearray(rng.choice([*seeds, rng.randbytes(rng.randint(1, 80))]))
        for _ in range(rng.randint(1, 6)):
            at = rng.randrange(len(content) + 1)
            content[at : at + rng.randint(0, 4)] = rng.choice(
                (rng.randbytes(1), b"", b";", b"\n", b'"', b"1e99", b"-", b"[]", b"9" * 30)
            )
        try:
            sheets = sheets_of(bytes(content))
        except InputError:
            continue
        for kind in {kind_of(sheets[0]) or "travel", rng.choice(KINDS)}:
            read += len(read_table(sheets[0], kind).rows)
    assert read > 300
