"""Vital signs in the user's words."""

from collections.abc import Iterable

from core.editing.field_names import FIELD_NAMES
from core.text import msg

ANSWERS = {"yes": msg("yes"), "no": msg("no")}


def too_few_signs(missing: Iterable[str]) -> str:
    """Why no tag is suggested. `missing` are fields of a patient."""
    return msg(
        "No suggestion. Missing or unclear: {signs}", signs=[FIELD_NAMES[s] for s in missing]
    )
