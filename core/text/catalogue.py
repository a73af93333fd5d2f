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
    """The codes of the languages that have a catalogue, English first."""
    return ENGLISH, *sorted(path.parent.name for path in LOCALES.glob("*/messages.po"))


class Catalogue:
    """One language. A sentence that it lacks stays English."""

    def __init__(self, language: str) -> None:
        from babel import Locale, dates, numbers
        from babel.messages.plurals import get_plural
        from babel.messages.pofile import read_po

        self.language = language
        locale = Locale.parse(ENGLISH if language == PSEUDO else language)
        self.name: str = (locale.display_name or language).capitalize()
        self._plural_rule = c2py(get_plural(locale).plural_expr)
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
        """The message in this language, with its gaps filled."""
        count, sentence = message.values.get("count"), message.code
        if message.plural and count != 1:
            sentence = message.plural
        if forms := self._forms.get((message.context, message.code)):
            sentence = forms[0]
            if message.plural:
                sentence = forms[min(self._plural_form(count), len(forms) - 1)]
        elif self.language == PSEUDO and sentence != JOINED:
            sentence = _accented(sentence)
        return self.filler.filled(sentence, message.values) if message.values else sentence

    def _plural_form(self, count: float | None) -> int:
        # The rules of gettext take whole numbers only. A fraction is worded as two is.
        if count is None or count != int(count):
            return self._plural_rule(2)
        return self._plural_rule(int(count))


def _accented(sentence: str) -> str:
    """In the pseudo-language. Gaps, code and command-line flags stay as they are."""
    parts = re.split(r"(\{[^{}]*\}|`[^`]*`|--[a-z-]+)", sentence)
    parts[::2] = [prose.translate(_ACCENTED) for prose in parts[::2]]
    return "".join(parts)


@cache
def catalogue(language: str) -> Catalogue:
    """The catalogue for a code such as "nl", read from disk once."""
    return Catalogue(language)


def said(text: str, language: str) -> str:
    """A plain string in that language. Users' own text is no message, and stays as it is."""
    if not isinstance(text, Message):
        return text
    return str.__str__(text) if language == ENGLISH else catalogue(language).say(text)


def in_every_language(message: Message) -> list[str]:
    """Each distinct wording, English first, to recognise a word in a user's file."""
    return list(dict.fromkeys(said(message, language) for language in languages()))
