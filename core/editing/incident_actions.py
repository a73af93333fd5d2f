"""Actions on the incident's name, notes and settings."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

from core.clinical.curves import PRESETS, with_preset
from core.clinical.triage_rules import RULE_NAMES
from core.editing.setting_labels import SETTING_LABELS
from core.editing.work import Done, StoredWork, checked_name
from core.model import Incident
from core.model.record import Record
from core.model.settings import TriageRule
from core.text import msg


def rename_incident(work: StoredWork, text: str) -> Done[StoredWork]:
    """Raises `InputError` for a name of spaces."""
    name = checked_name(text)
    changed = work.incident.replace(name=name)
    return Done(work.with_incident(changed), msg("incident renamed to {name}", name=name))


def set_notes(work: StoredWork, text: str) -> Done[StoredWork]:
    return Done(work.with_incident(work.incident.replace(notes=text.strip())), msg("notes changed"))


def setting_of(incident: Incident, path: str) -> Any:
    """`path` is one of `SETTING_LABELS`."""
    return reduce(getattr, path.split("."), incident.settings)


def change_setting(work: StoredWork, path: str, value: float | bool) -> Done[StoredWork]:
    """`path` is one of `SETTING_LABELS`."""
    description = msg("“{setting}” changed", setting=SETTING_LABELS[path])
    changed = _with(work.incident, ["settings", *path.split(".")], value)
    return Done(work.with_incident(changed), description)


def choose_triage_rule(work: StoredWork, rule: TriageRule) -> Done[StoredWork]:
    """No tag changes with it."""
    changed = _with(work.incident, ["settings", "triage_rule"], rule)
    return Done(
        work.with_incident(changed), msg("triage rule set to {name}", name=RULE_NAMES[rule])
    )


def choose_curves(work: StoredWork, preset: str) -> Done[StoredWork]:
    """Both survival curves become those of one of the `PRESETS`."""
    description = msg("survival curves set to {name}", name=PRESETS[preset].title)
    return Done(work.with_incident(with_preset(work.incident, preset)), description)


def _with(record: Record, steps: Sequence[str], value: object) -> Any:
    """A copy with `value` at the path of field names in `steps`."""
    name, *deeper = steps
    if deeper:
        value = _with(getattr(record, name), deeper, value)
    return record.replace(**{name: value})
