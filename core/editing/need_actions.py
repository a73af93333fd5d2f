"""Actions on what patients need and hospitals offer."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.clinical import needs
from core.clinical.needs import Suggestion
from core.editing.row_actions import change_rows
from core.editing.work import Done, StoredWork
from core.model import InputError
from core.model.errors import no_such
from core.text import msg, plural_msg


def confirm_needs(work: StoredWork, accepted: Sequence[Suggestion]) -> Done[StoredWork]:
    """The patients keep the needs that they had."""
    known = {patient.id for patient in work.incident.patients}
    for one in accepted:
        if one.patient not in known:
            raise InputError(no_such("patient", one.patient))
    description = plural_msg(
        "needs of {count:,} patient confirmed",
        "needs of {count:,} patients confirmed",
        len(accepted),
    )
    return Done(work.with_incident(needs.with_needs(work.incident, accepted)), description)


def waive_needs(work: StoredWork) -> Done[StoredWork]:
    """Drop the needs that no hospital meets."""
    return Done(work.with_incident(needs.waived(work.incident)), msg("unmet needs waived"))


def set_offers(
    work: StoredWork, ticks: Mapping[str, Mapping[str, bool]], levels: Mapping[str, int]
) -> Done[StoredWork]:
    """Both go by a hospital's id. `ticks` says of some words, in lower case, if it offers them."""
    offers = {hospital.id: hospital.offers for hospital in work.incident.hospitals}
    changes: dict[str, dict[str, Any]] = {name: {"level": level} for name, level in levels.items()}
    for name, ticked in ticks.items():
        others = [word for word in offers.get(name, ()) if word.casefold() not in ticked]
        offered = [word for word, is_offered in ticked.items() if is_offered]
        changes.setdefault(name, {})["offers"] = [*others, *offered]
    return change_rows(work, "hospitals", changes)
