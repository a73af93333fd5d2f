"""Reading large tables, against release 0.1: python -m benchmarks.reading"""

import io
import random
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measuring import print_table
from benchmarks.release import ROOT, first_release, printed_by
from core.formats.spreadsheets import csv_bytes, xlsx_bytes

ROWS = 20_000
PROGRAM = """
import sys, time
try:
    from core.importing.load.files import sheets_of
    from core.importing.reader import read_table
except ImportError:  # Their names in 0.1.
    from core.files.tables.opening import sheets_of
    from core.files.tables.reader import read_table
content, seconds = open(sys.argv[1], "rb").read(), []
for _ in range(int(sys.argv[4])):
    began = time.perf_counter()
    assert len(read_table(sheets_of(content)[0], sys.argv[2]).rows) == int(sys.argv[3])
    seconds.append(time.perf_counter() - began)
print(min(seconds))
"""


def tables() -> dict[str, list[list[object]]]:
    rng = random.Random(1)
    hospitals: list[list[object]] = [
        ["Name", "Latitude", "Longitude", "Level", "Beds", *(f"Other {i}" for i in range(15))]
    ]
    patients: list[list[object]] = [["Nr", "Triage", "Gewondennest", "Gereed", "Opmerking"]]
    for i in range(ROWS):
        at = rng.uniform(48, 53), rng.uniform(6, 14)
        hospitals.append([f"Hospital {i}", *at, "Level II", i % 90, *["text"] * 15])
        patients.append(
            [f"{i:05}", rng.choice(("rood", "geel")), "Noord", f"14:{i % 60:02}", "tekst"]
        )
    return {"hospitals": hospitals, "patients": patients}


def formatted_to_the_end(rows: list[list[object]]) -> bytes:
    """As Excel saves a sheet on which a whole block of cells was given a style."""
    empty = "".join(f'<row r="{n}"><c r="A{n}" s="1"/></row>' for n in range(len(rows) + 1, 2**20))
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(xlsx_bytes({"Sheet": rows}))) as old,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"</sheetData>", f"{empty}</sheetData>".encode())
            )
    return content.getvalue()


if __name__ == "__main__":
    cases, lines = [], []
    for kind, rows in tables().items():
        cases.append(
            (f"{ROWS:,} {kind}, CSV", kind, ROWS, csv_bytes([*map(str, rows[0])], rows[1:]))
        )
        cases.append((f"{ROWS:,} {kind}, Excel", kind, ROWS, xlsx_bytes({"Sheet": rows})))
    few = formatted_to_the_end(tables()["hospitals"][:11])
    cases.append(("10 hospitals, formatted to the last row", "hospitals", 10, few))
    with first_release() as first, TemporaryDirectory() as folder:
        for title, kind, count, content in cases:
            (path := Path(folder) / "table").write_bytes(content)
            runs = 3 if "CSV" in title else 1
            old, new = (
                float(printed_by(s, PROGRAM, path, kind, count, runs)) for s in (first, ROOT)
            )
            lines.append([title, f"{new:.1f} s", f"{new / old:.2f}"])
    print_table("Reading", ["Table", "Time", "Against 0.1"], lines)
