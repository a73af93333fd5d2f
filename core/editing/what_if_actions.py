"""Actions on a planner's variations, and on the region's own distribution card."""

from collections.abc import Mapping, Sequence

from core.editing.work import CARDS, VARIATIONS, Done, StoredWork
from core.model import InputError
from core.model.card import COLUMNS, Card, Column
from core.text import msg
from core.what_if.card.typed import column_text, read_card
from core.what_if.variations import Variation

OWN_CARD = msg("Your region's card")


def known_as(work: StoredWork, variations: Sequence[Variation]) -> list[str]:
    """The names under which the changes of these variations are stored already."""
    wanted = [variation.changes for variation in variations]
    return [one.name for one in work.all(VARIATIONS).values() if one.changes in wanted]


def add_variations(work: StoredWork, variations: Sequence[Variation]) -> Done[StoredWork]:
    """Those whose changes are new. Raises `InputError` if none is, or if one does not fit."""
    changed, names = work, []
    for variation in variations:
        variation.applied_to(work.incident)
        if not known_as(changed, [variation]):
            number = changed.next_id
            changed = changed.adding(VARIATIONS, variation)
            names.append(changed.one(VARIATIONS, number).name)
    if not names:
        raise InputError(
            msg(
                "Nothing was added: you already have this as {names}.",
                names=known_as(work, variations),
            )
        )
    return Done(changed, msg("“{name}” added", name=names))


def card_id(work: StoredWork) -> int | None:
    """The id of the region's card, of which an incident keeps one."""
    return max(work.all(CARDS), default=None)


def card_texts(work: StoredWork) -> dict[Column, str]:
    """Each column of the region's card as a person would type it. They are empty without a card."""
    number = card_id(work)
    card = Card(tickets={}) if number is None else work.one(CARDS, number)
    return {
        column: column_text(work.incident, card.column(column), card.lost_names)
        for column in COLUMNS
    }


def save_card(work: StoredWork, typed: Mapping[Column, str]) -> Done[StoredWork]:
    """A column that was not `typed` stays as it is stored."""
    number = card_id(work)
    stored = None if number is None else work.one(CARDS, number)
    card = read_card(work.incident, typed, stored).replace(name=OWN_CARD)
    changed = work.adding(CARDS, card) if number is None else work.changing(CARDS, number, card)
    return Done(changed, msg("your region's card saved"))
