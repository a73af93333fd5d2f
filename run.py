#!/usr/bin/env python3
"""Set Surgeboard up in .venv and start it. Needs only Python 3.11 or later.

python run.py                    open the dashboard
python run.py compare goor       any other `surgeboard` command
python run.py test               run the tests; further arguments go to pytest
python run.py prepare-offline    fetch all that an install needs into wheels/
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV, WHEELS = ROOT / ".venv", ROOT / "wheels"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
NEEDED = (3, 11)
# The folder goes on the path here, as iCloud can hide the file through which the install adds it.
ON_PATH = f"import sys; sys.path.insert(0, {str(ROOT)!a}); "
WARM_UP = "import core; print(*core.solve(core.load('crash'), 'best', seconds=0.1).notes, end='')"
# What pip says, and what that means. The first that fits counts.
CAUSES = (
    (r"No space left|Errno 28|WinError 112", "The disk is full."),
    (r"Long Path|WinError 206|name too long", "The path is too long: move this folder higher up."),
    (r"Permission denied|WinError (5|32)\b|Read-only", (
        "This folder cannot be written to, or Surgeboard is still "
        "running."
    )),
    (r"CERTIFICATE_VERIFY_FAILED|ProxyError", (
        "A proxy or virus scanner is in the way of the "
        "download."
    )),
    ((
        r"NewConnectionError|timed out|Network is unreachable|getaddrinfo|name "
        r"resolution"
    ), "There is no internet connection."),
    (r"No matching distribution|ResolutionImpossible", (
        "A package does not exist for this system and this version of "
        "Python."
    )),
)  # fmt: skip


def say(text: str) -> None:
    print(text, file=sys.stderr)


def cause_of(output: str, *, offline: bool = False) -> str:
    found = next((cause for signs, cause in CAUSES if re.search(signs, output)), "")
    if offline and found == CAUSES[-1][1]:
        found = (
            "The folder wheels was prepared for another system or Python. Delete it, or redo it."
        )
    return "\n".join(
        [*output.strip().splitlines()[-6:], found or "The cause is in the lines above."]
    )


def captured(*command: "str | Path") -> "subprocess.CompletedProcess[str]":
    return subprocess.run(
        command, cwd=ROOT, check=False, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        encoding="utf-8", errors="replace", env=dict(os.environ, PYTHONIOENCODING="utf-8"),
    )  # fmt: skip


def pip(*arguments: "str | Path") -> None:
    done = captured(PYTHON, "-m", "pip", *arguments, "--quiet", "--disable-pip-version-check")
    if done.returncode:
        sys.exit(
            f"The installation failed.\n{cause_of(done.stdout, offline='--no-index' in arguments)}"
        )


def make_venv() -> None:
    """Afresh if it is half made, or came with the folder from another computer."""
    try:
        if PYTHON.exists() and captured(PYTHON, "-m", "pip", "--version").returncode == 0:
            return
        venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("This Python cannot make a .venv. On Debian or Ubuntu, install python3-venv.")
    except OSError as error:
        sys.exit(f"The folder .venv cannot be made.\n{cause_of(str(error))}")


def install(for_tests: bool) -> None:
    """Install once for each version of the lock files, so that later starts need no internet."""
    files = [
        ROOT / name for name in ("pyproject.toml", "requirements.lock", "requirements-dev.lock")
    ]
    wanted = hashlib.sha256(
        b"".join([*map(Path.read_bytes, files), bytes(ROOT), os.fsencode(sys.base_prefix)])
    ).hexdigest()
    stamps = [VENV / "installed-app", *([VENV / "installed-tests"] if for_tests else [])]
    if PYTHON.exists() and all(path.exists() and path.read_text() == wanted for path in stamps):
        return
    offline = WHEELS.is_dir() and not for_tests
    say(
        "Installing Surgeboard, once. This takes a minute" + ("." if offline else ", and internet.")
    )
    make_venv()
    source = ("--no-index", "--find-links", WHEELS.name) if offline else ()
    pip("install", *source, "--only-binary=:all:", "--no-deps", "-r", files[1 + for_tests].name)
    pip("install", "--no-index", "--no-deps", "--no-build-isolation", "--editable", ".")
    say("Compiling the planner, also once. This takes half a minute.")
    done = captured(PYTHON, "-c", ON_PATH + WARM_UP)
    if done.returncode:
        say(f"The planner could not be prepared.\n{cause_of(done.stdout)}")
        return
    if done.stdout:
        say(done.stdout)
    for path in stamps:
        path.write_text(wanted)


def prepare_offline() -> None:
    make_venv()
    partial = WHEELS.with_name("wheels-partial")
    if WHEELS.is_dir():
        WHEELS.rename(partial)
    pip(
        "download",
        "--only-binary=:all:",
        "--no-deps",
        "-r",
        "requirements.lock",
        "-d",
        partial.name,
    )
    partial.rename(WHEELS)
    version = ".".join(map(str, sys.version_info[:2]))
    say(f"Done. Copy this folder, without .venv, to a computer of this kind with Python {version}.")


def main(arguments: "list[str]") -> int:
    if sys.version_info[:2] < NEEDED:
        sys.exit(f"Surgeboard needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if arguments == ["prepare-offline"]:
        prepare_offline()
        return 0
    testing = arguments[:1] == ["test"]
    install(testing)
    if testing:
        command = [str(PYTHON), "-m", "pytest", "-n", "2", "--dist", "worksteal", *arguments[1:]]
        return subprocess.run(command, cwd=ROOT, check=False).returncode
    command = [
        str(PYTHON),
        "-P",
        "-c",
        f"{ON_PATH}from dashboard.cli import main; main()",
        *arguments,
    ]
    if os.name != "nt":
        os.execv(command[0], command)
    try:
        return subprocess.run(command, check=False).returncode
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
