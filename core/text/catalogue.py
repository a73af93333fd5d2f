"""Messages in a language, from the gettext catalogues in locales/."""

import re
from functools import cache, partial
from gettext import c2py
from pathlib import Path

from core.text.message import JOINED, Filler, Message

LOCALES = Path(__file__).with_name("locales")
ENGLISH = "en"
# Every letter of every sentence is changed, so that text which bypasses the catalogue stands out.
PSEUDO = "xx"
_ACCENTED = str.maketrans("aeiouyAEIOU", "äëïöüÿÄËÏÖÜ")


@cache
def languages() -> tuple[str, ...]:
    return ENGLISH, *sorted(path.parent.name for path in LOCALES.glob("*/messages.po"))


class Catalogue:
    """One language. A sentence that it lacks stays English."""

    def __init__(self, language: str) -> None:
        from babel import Locale, dates, numbers
        from babel.messages.plurals import get_plural
        from babel.messages.pofile import read_po

        self.language, locale = language, Locale.parse(ENGLISH if language == PSEUDO else language)
        self.name: str = (locale.display_name or language).capitalize()
        self._form = c2py(get_plural(locale).plural_expr)
        marks = numbers.get_group_symbol(locale), numbers.get_decimal_symbol(locale)
        self.filler = Filler(
            self.say, marks, partial(dates.format_date, format="long", locale=locale)
        )
        self._forms: dict[tuple[str | None, str], tuple[str, ...]] = {}
        for path in sorted((LOCALES / language).glob("*.po")):
            with path.open("rb") as file:
                for entry in read_po(file):
                    forms = (entry.string,) if isinstance(entry.string, str) else entry.string
                    if entry.id and forms and all(forms):
                        code = entry.id if isinstance(entry.id, str) else entry.id[0]
                        self._forms[entry.context, code] = tuple(forms)

    def say(self, message: Message) -> str:
        count, sentence = message.values.get("count"), message.code
        if message.plural and count != 1:
            sentence = message.plural
        if forms := self._forms.get((message.context, message.code)):
            whole = (
                int(count) if message.plural and count is not None and count == int(count) else 2
            )
            sentence = forms[min(self._form(whole), len(forms) - 1) if message.plural else 0]
        elif self.language == PSEUDO and sentence != JOINED:
            parts = re.split(r"(\{[^{}]*\}|`[^`]*`|--[a-z-]+)", sentence)
            sentence = "".join(p if i % 2 else p.translate(_ACCENTED) for i, p in enumerate(parts))
        return self.filler.filled(sentence, message.values) if message.values else sentence


@cache
def catalogue(language: str) -> Catalogue:
    return Catalogue(language)


def said(text: str, language: str) -> str:
    """A plain string in that language. Users' own text is no message, and stays as it is."""
    if not isinstance(text, Message):
        return text
    return str.__str__(text) if language == ENGLISH else catalogue(language).say(text)


def in_every_language(message: Message) -> list[str]:
    return list(dict.fromkeys(said(message, language) for language in languages()))
