"""The language of whoever is being served, and sentences in it."""

import locale
import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from core.text import Message, msg, plural_msg
from core.text.catalogue import ENGLISH, PSEUDO, catalogue, languages, said

T = TypeVar("T")
_spoken: ContextVar[str | None] = ContextVar("language", default=None)
# The dashboard puts a function here that gives the language of the tab whose thread this is.
of_tab: list[Callable[[], str | None]] = []


def language() -> str:
    """The code set by `speaking`, or else that of this thread's tab, or else English."""
    return _spoken.get() or next((find() for find in of_tab), None) or ENGLISH


@contextmanager
def speaking(chosen: str) -> Iterator[None]:
    """Within the block, sentences are said in the `chosen` language."""
    token = _spoken.set(chosen)
    try:
        yield
    finally:
        _spoken.reset(token)


def in_this_language(make: Callable[[], T]) -> Callable[[], T]:
    """For work that runs later and outside the tab's thread, as that of a download does."""
    chosen = language()

    def later() -> T:
        with speaking(chosen):
            return make()

    return later


def known(*wishes: str | None) -> str | None:
    """The first of these that there is a catalogue for, from forms such as de-AT or nl_NL.UTF-8."""
    codes = (wish.strip()[:2].lower() for wish in wishes if wish)
    return next((code for code in codes if code in (*languages(), PSEUDO)), None)


def computers_language() -> str:
    """That of the system's settings, or English if there is no catalogue for it."""
    names = [os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG")]
    wish = next(filter(None, names), None)
    if wish is None and sys.platform == "win32":
        import ctypes

        wish = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage())
    return known(wish) or ENGLISH


def say(text: str) -> str:
    """A message in the present language. Any other text stays as it is."""
    return said(text, language())


def say_all(data: Any) -> Any:
    """Plain data, with every message in it said."""
    if isinstance(data, Message):
        return say(data)
    if isinstance(data, Mapping):
        return {key: say_all(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [say_all(value) for value in data]
    return data


def _(code: str, /, *, context: str | None = None, **values: object) -> str:
    return say(msg(code, context=context, **values))


def n_(one: str, more: str, count: float, /, **values: object) -> str:
    """The singular or plural sentence for `count`, which also fills the gap of that name."""
    return say(plural_msg(one, more, count, **values))


def number(value: float, form: str = ",.0f") -> str:
    """With the language's own marks for decimals and thousands."""
    return catalogue(language()).filler.format_field(value, form)
