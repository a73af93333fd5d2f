"""Write the lock files, and check that each system has wheels for them: python -m tools.lock

Needs uv. Locked versions are kept where they still fit; delete the files to move all of them on.
"""

import subprocess
import sys
from itertools import product
from pathlib import Path

ROOT = Path(__file__).parents[1]
LOCKS = {
    "requirements.lock": [],
    "requirements-dev.lock": ["--extra", "dev", "-c", "requirements.lock"],
}
SYSTEMS = (
    "x86_64-pc-windows-msvc",
    "aarch64-apple-darwin",
    "x86_64-apple-darwin",
    "x86_64-manylinux_2_28",
)
PYTHONS = ("3.11", "3.12", "3.13", "3.14")


def resolve(*arguments: str) -> subprocess.CompletedProcess[str]:
    command = [
        sys.executable,
        "-m",
        "uv",
        "pip",
        "compile",
        "--no-header",
        "--no-annotate",
        "--no-python-downloads",
    ]
    return subprocess.run(
        [*command, *arguments], cwd=ROOT, capture_output=True, text=True, check=False
    )


if __name__ == "__main__":
    for name, more in LOCKS.items():
        done = resolve(
            "pyproject.toml",
            "--group",
            "install",
            "--universal",
            "--python-version",
            PYTHONS[0],
            "-o",
            name,
            *more,
        )
        if done.returncode:
            sys.exit(done.stderr)
    for system, python in product(SYSTEMS, PYTHONS):
        done = resolve(
            "requirements.lock",
            "--only-binary",
            ":all:",
            "--python-platform",
            system,
            "--python-version",
            python,
        )
        print(
            system,
            python,
            "lacks wheels: " + " ".join(done.stderr.split())[-250:]
            if done.returncode
            else "has wheels",
        )
