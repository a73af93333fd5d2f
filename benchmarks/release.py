"""Release 0.1 beside the present code, so that speeds can be given as a ratio from one run."""

import io
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parents[1]
FIRST_RELEASE = "76a93f9"


@contextmanager
def first_release() -> Iterator[Path]:
    """Its source, from this repository's history."""
    packed = subprocess.run(
        ["git", "archive", FIRST_RELEASE], cwd=ROOT, check=True, capture_output=True
    )
    with TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
        archive.extractall(folder, filter="data")
        yield Path(folder)


def printed_by(source: Path, program: str, *arguments: object) -> str:
    """Run a program on the code in this folder."""
    command = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(command, cwd=source, check=True, capture_output=True, text=True).stdout
