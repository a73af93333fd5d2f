"""The compiled libraries behind some methods, which may not load on every computer."""

import sys
from functools import cache
from importlib import import_module

from core.model import InputError
from core.text import msg

# HiGHS can hang on Windows as its threads start and end: its issues 2885 and 2146.
HIGHS_OPTIONS: dict[str, object] = {"threads": 1} if sys.platform == "win32" else {}


@cache
def why_not(*libraries: str) -> str | None:
    """The cause, if one of these cannot be imported."""
    for name in libraries:
        try:
            import_module(name)
        except (ImportError, OSError) as error:
            cause = msg(
                "{name} does not load on this computer ({error})",
                name=name,
                error=str(error).strip()[:200],
            )
            if sys.platform == "win32" and not isinstance(error, ModuleNotFoundError):
                return msg(
                    "{cause}; installing Microsoft's Visual C++ Redistributable usually mends that",
                    cause=cause,
                )
            return cause
    return None


def require(*libraries: str) -> None:
    """Raises `InputError`, with the cause, if one of these does not load."""
    if cause := why_not(*libraries):
        raise InputError(msg("this method cannot run: {cause}", cause=cause))
