"""numba's decorator, as every inner loop here uses it."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])


def compiled(function: F) -> F:
    """Kept on disk between runs, and free to run beside other threads.

    The cache follows only the function's own file: after changing a compiled function that
    another file calls, delete the `__pycache__` beside that file.
    """
    return cast(F, njit(cache=True, nogil=True, error_model="numpy")(function))
