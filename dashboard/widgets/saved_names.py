"""What the Open menus list, under names that can be told apart."""

from contextlib import suppress
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from babel.dates import format_datetime

from core import InputError
from core.coverage.problem import load_coverage
from core.formats.incidents import load_sample
from core.formats.samples import COVERAGE_SAMPLE, SAMPLES, sample_text
from core.store.workspace import DocumentListing
from core.text.catalogue import ENGLISH, languages
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.regions import OpenRegion
from dashboard.app.state.saved import Saved
from dashboard.app.state.stored import as_stored
from dashboard.app.text.language import language, say
from dashboard.app.text.style import as_markdown

# A longer name loses its middle, as names that are alike mostly differ at their end.
LONGEST_NAME = 50


class Entry(NamedTuple):
    """`suffix` is empty, or a number such as " (2)" if an older entry has the same name."""

    listing: DocumentListing
    suffix: str

    @property
    def label(self) -> str:
        """Markdown, with the time of the last change."""
        locale = language() if language() in languages() else ENGLISH
        changed = datetime.fromisoformat(self.listing.changed)
        when = format_datetime(changed, "dd MMM HH:mm", locale=locale)
        return f"{as_markdown(short_name(self.listing.name) + self.suffix)} :gray[{when}]"


def short_name(name: str) -> str:
    """On one line, and in the present language if it is a sample's."""
    said = " ".join(say(sample_text(name)).split())
    half = LONGEST_NAME // 2
    return said if len(said) <= LONGEST_NAME else f"{said[:half]}…{said[-half:]}"


def entries_beside(opened: Saved[Any]) -> dict[int, Entry]:
    """All of its kind by id, the most recently changed first. Raises `InputError`.

    A sample that was only looked at is left out, unless it is the open one.
    """
    return entries_of(opened.KIND, opened.document)


def entries_of(kind: str, open_document: int | None = None) -> dict[int, Entry]:
    """As `entries_beside`, also where none of this kind is open."""
    looked_at = LAUNCH.workspace.untouched(kind, _samples(kind)) - {open_document}
    listed = [one for one in LAUNCH.workspace.listed(kind) if one.id not in looked_at]
    names = {one.id: short_name(one.name) for one in listed}
    suffixes: dict[int, str] = {}
    seen, taken = set[str](), set(names.values())
    for number, name in sorted(names.items()):
        suffix, count = "", 1
        while name in seen and name + suffix in taken:
            count += 1
            suffix = f" ({count})"
        suffixes[number] = suffix
        seen.add(name)
        taken.add(name + suffix)
    return {one.id: Entry(one, suffixes[one.id]) for one in listed}


def title_of(opened: Saved[Any], name: str) -> str:
    """The open one's whole `name`, with the number that it has under Open."""
    title = say(sample_text(name))
    with suppress(InputError):
        if entry := entries_beside(opened).get(opened.document or 0):
            return title + entry.suffix
    return title


@cache
def _samples(kind: str) -> list[str]:
    """As the workspace stores them."""
    if kind == OpenIncident.KIND:
        return [as_stored(load_sample(name)) for name in SAMPLES]
    if kind == OpenRegion.KIND:
        return []
    return [as_stored(load_coverage(COVERAGE_SAMPLE))]
