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


def lean(function: F) -> F:
    """For a compiled function that makes no array: without reference counts it is much faster."""
    return cast(F, njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function))


def helper(function: F) -> F:
    """As `lean`, for a function that only compiled code calls, which saves compiling time."""
    wrappers = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(F, njit(error_model="numpy", _nrt=False, forceinline=True, **wrappers)(function))
