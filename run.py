#!/usr/bin/env python3
"""Set Surgeboard up in .venv and start it. Needs only Python 3.11 or later.

python run.py                  open the dashboard
python run.py compare goor     any other `surgeboard` command
python run.py test             run the tests; further arguments go to pytest
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
NEEDED = (3, 11)


def install(for_tests: bool) -> None:
    """Install once for each version of pyproject.toml, so that later starts need no internet."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamps = [VENV / "installed-app", *([VENV / "installed-tests"] if for_tests else [])]
    if PYTHON.exists() and all(path.exists() and path.read_text() == wanted for path in stamps):
        return
    print("Installing Surgeboard. This needs internet, once, and takes a minute.", file=sys.stderr)
    try:
        if not (PYTHON.exists() and stamps[0].exists()):
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        subprocess.run(
            [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable",
             ".[dev]" if for_tests else "."],
            cwd=ROOT, check=True, stdout=sys.stderr,
        )  # fmt: skip
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The installation failed ({error}). Check the internet connection and try again.")
    print("Compiling the planner, also once. This takes half a minute.", file=sys.stderr)
    warm_up = "import core; core.solve(core.load('crash'), 'best', seconds=0.1)"
    subprocess.run([PYTHON, "-c", warm_up], cwd=ROOT, check=False)
    for path in stamps:
        path.write_text(wanted)


def main(arguments: "list[str]") -> int:
    if sys.version_info[:2] < NEEDED:
        sys.exit(f"Surgeboard needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    testing = arguments[:1] == ["test"]
    install(testing)
    if testing:
        command = [str(PYTHON), "-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:]]
        return subprocess.run(command, cwd=ROOT, check=False).returncode
    command = [str(PYTHON), "-P", "-m", "dashboard", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    try:
        return subprocess.run(command, check=False).returncode
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
