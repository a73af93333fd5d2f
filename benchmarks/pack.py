"""The time that `surgeboard pack` takes, start to end: `python -m benchmarks.pack`."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.measuring import print_table
from core.formats.incident_json import record_json
from core.scenarios import invent

# The first run may have to compile the search.
CASES = (("Goor", 35), ("Goor", 35), ("Goor", 200), ("Berlin", 200))


def timed(folder: Path, town: str, casualties: int) -> list[object]:
    file = folder / "exercise.json"
    file.write_text(record_json(invent(town, "train", casualties)), "utf-8")
    command = [sys.executable, "-m", "dashboard", "pack", str(file), "--output", str(folder)]
    started, used = time.perf_counter(), _children_seconds()
    subprocess.run(command, check=True, capture_output=True)
    seconds = (time.perf_counter() - started, _children_seconds() - used)
    return [town, casualties, *(f"{one:.1f}" for one in seconds)]


def _children_seconds() -> float:
    """The processor time of ended subprocesses. Windows always says 0."""
    return os.times().children_user + os.times().children_system


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            "The whole command in a new process, with its search for a good plan.",
            ("Town", "Casualties", "Seconds", "Of the processor"),
            (timed(Path(folder), *case) for case in CASES),
        )


if __name__ == "__main__":
    main()
