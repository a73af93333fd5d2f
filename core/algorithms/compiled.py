"""numba's decorator, as every inner loop here uses it."""

import hashlib
import os
import shutil
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import config, njit
from platformdirs import user_cache_path

F = TypeVar("F", bound=Callable[..., Any])
_HERE = Path(__file__).parent
# All that compiled code calls or reads.
_SOURCES = (
    "compiled.py", "legs.py", "mizumoto/patterns.py", "../model/record.py", "best/search/arrays.py",
    "best/search/queues.py", "best/search/routes.py", "best/search/moves.py",
    "best/bound/network.py", "best/bound/pricing.py", "best/bound/lagrangian.py",
    "best/bound/dive.py", "card/loops.py",
)  # fmt: skip


def sources_digest(folder: Path = _HERE) -> str:
    return hashlib.sha256(b"".join((folder / n).read_bytes() for n in _SOURCES)).hexdigest()[:12]


@cache
def _cache_folder() -> str:
    """One for each version of the sources.

    numba watches only a function's own file, and would run old code after a change to another.
    """
    name = f"compiled-{sources_digest()}"
    if not os.access(_HERE, os.W_OK):
        return str(user_cache_path("Surgeboard", False) / name)
    for old in (_HERE / "__pycache__").glob("compiled-*"):
        if old.name != name:
            shutil.rmtree(old, ignore_errors=True)
    return str(_HERE / "__pycache__" / name)


def _kept(function: F, **options: object) -> F:
    usual = config.CACHE_DIR
    config.CACHE_DIR = str(Path(usual, sources_digest())) if usual else _cache_folder()
    try:
        return cast(F, njit(cache=True, nogil=True, error_model="numpy", **options)(function))
    finally:
        config.CACHE_DIR = usual


def compiled(function: F) -> F:
    """Kept on disk between runs, and free to run beside other threads."""
    return _kept(function)


def lean(function: F) -> F:
    """For a compiled function that makes no array: without reference counts it is much faster."""
    return _kept(function, _nrt=False)


def helper(function: F) -> F:
    """As `lean`, for a function that only compiled code calls, which saves compiling time."""
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(F, njit(error_model="numpy", _nrt=False, forceinline=True, **wrappers)(function))
