"""The compiled libraries behind some methods, which may not load on every computer."""

import sys
from functools import cache
from importlib import import_module

from core.model import InputError

# HiGHS can hang on Windows as its threads start and end: its issues 2885 and 2146.
HIGHS_OPTIONS: dict[str, object] = {"threads": 1} if sys.platform == "win32" else {}


@cache
def why_not(*libraries: str) -> str | None:
    """The cause, if one of these cannot be imported."""
    for name in libraries:
        try:
            import_module(name)
        except (ImportError, OSError) as error:
            cause = f"{name} does not load on this computer ({str(error).strip()[:200]})"
            if sys.platform == "win32" and not isinstance(error, ModuleNotFoundError):
                cause += "; installing Microsoft's Visual C++ Redistributable usually mends that"
            return cause
    return None


def require(*libraries: str) -> None:
    if cause := why_not(*libraries):
        raise InputError(f"this method cannot run: {cause}")
