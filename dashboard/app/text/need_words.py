"""Needs and offers as the user reads and types them."""

import re
from collections.abc import Iterable

from core import Incident
from core.clinical.needs import NAMES
from core.text.catalogue import in_every_language
from dashboard.app.text.language import say


def words_text(words: Iterable[str]) -> str:
    """Our own words in the present language, and any others as they were typed."""
    return ", ".join(say(NAMES.get(word.casefold(), word)) for word in words)


def read_words(text: str, incident: Incident) -> list[str]:
    """Our own words are known in every language. One that the incident uses stays as it is."""
    used = {word.casefold() for patient in incident.patients for word in patient.needs}
    used |= {word.casefold() for hospital in incident.hospitals for word in hospital.offers}
    ours = {
        name.casefold(): word
        for word, message in NAMES.items()
        for name in in_every_language(message)
        if word in used or name.casefold() not in used
    }
    return list(dict.fromkeys(ours.get(word.casefold(), word) for word in split_words(text)))


def split_words(text: str) -> list[str]:
    """What stands between commas, semicolons or line ends, each once."""
    return list(dict.fromkeys(filter(None, map(str.strip, re.split(r"[,;\n]", text)))))
