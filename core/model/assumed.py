"""Values that are ours and not the user's. A record lists their codes until they are changed."""

from operator import attrgetter
from typing import Literal, Self

from core.model.record import Record

Code = Literal[
    "capacity_unknown",
    "capacity_invented",
    "care_invented",
    "ready_times_unknown",
    "triage_unknown",
    "start_unknown",
    "date_unknown",
    "vehicle_times_unknown",
    "seats_from_log",
    "drives_from_log",
    "flights_from_log",
    "drives_unknown",
    "not_in_handbook",
    "level_unknown",
    "level_from_register",
    "offers_from_register",
    "position_from_register",
    "position_from_town",
    "position_from_drives",
    "no_road",
    "drives_by_road",
    "drives_from_extract",
    "post_invented",
    "post_from_register",
    "vehicle_invented",
    "times_assumed",
]
# Releases that read up to format 2 refuse these.
FORMAT_3_CODES: frozenset[Code] = frozenset(
    (
        "no_road",
        "drives_by_road",
        "drives_from_extract",
        "post_invented",
        "post_from_register",
        "vehicle_invented",
        "times_assumed",
    )
)
LIMITS = ("t1_per_hour", "total_per_hour", "t1_beds", "beds")
# The fields that each assumption fills. A dot leads into a record that a field holds.
FILLS: dict[Code, tuple[str, ...]] = {
    "capacity_unknown": LIMITS,
    "capacity_invented": LIMITS,
    "care_invented": ("level", "offers"),
    "ready_times_unknown": ("ready_min",),
    "triage_unknown": ("triage",),
    "start_unknown": ("start",),
    "date_unknown": ("start",),
    "vehicle_times_unknown": ("ready_min", "base"),
    "seats_from_log": ("seats",),
    "drives_from_log": ("ambulance_min",),
    "flights_from_log": ("helicopter_min",),
    "drives_unknown": ("ambulance_min",),
    "not_in_handbook": (*LIMITS, "triage"),
    "level_unknown": ("level",),
    "level_from_register": ("level",),
    "offers_from_register": ("offers",),
    "position_from_register": ("lat", "lon"),
    "position_from_town": ("lat", "lon"),
    "position_from_drives": ("lat", "lon"),
    "no_road": ("ambulance_min",),
    "drives_by_road": ("ambulance_min",),
    "drives_from_extract": ("ambulance_min",),
    "post_invented": ("lat", "lon"),
    "post_from_register": ("lat", "lon"),
    "vehicle_invented": ("id", "kind", "base", "ready_min", "seats"),
    "times_assumed": ("settings.load_min", "settings.handover_min"),
}


class Assuming(Record):
    """`replace` ends an assumption as soon as one of its fields gets another value."""

    assumed: tuple[Code, ...] = ()

    def replace(self, **changes: object) -> Self:
        """A validated copy. Pass `assumed` too, to keep assumptions whose fields change."""
        changed = super().replace(**changes)
        if not self.assumed or "assumed" in changes:
            return changed
        still = tuple(code for code in self.assumed if self._agrees(changed, FILLS[code]))
        return changed.model_copy(update={"assumed": still})

    def _agrees(self, other: Self, fields: tuple[str, ...]) -> bool:
        """A file may put a code on a record that lacks its fields. Those cannot differ."""
        own = (field for field in fields if hasattr(self, field.partition(".")[0]))
        return all(attrgetter(field)(self) == attrgetter(field)(other) for field in own)

    def assuming(self, code: Code, **changes: object) -> Self:
        """A copy with these values, marked as assumed."""
        changed = self.replace(**changes)
        return changed.replace(assumed=tuple(dict.fromkeys((*changed.assumed, code))))

    def confirmed(self, *codes: str) -> Self:
        """A copy in which these assumptions count as the user's own values."""
        return self.replace(assumed=[code for code in self.assumed if code not in codes])
