"""A user's own copy of a plan or a log: as it was copied, and as it is now."""

from typing import Annotated, Self

from pydantic import Field

from core.model.plan import Trip
from core.model.record import Id, Record, Said, Text


class LoggedTimes(Record):
    depart_min: float | None = None
    arrive_min: float | None = None


class Version(Record):
    """The trips of a ride stand together.

    `pinned` patients keep their hospital, or stay, when the rest is planned again. `retimed` ones
    got another vehicle or turn, so that their logged departure no longer holds. Nothing of the
    log's times holds once it is `replanned`.
    """

    trips: tuple[Trip, ...] = ()
    pinned: tuple[Id, ...] = ()
    retimed: tuple[Id, ...] = ()
    replanned: bool = False


class PlanCopy(Record):
    """The first version is the original, and the last is the present one.

    Earlier releases also stored versions in between, which nothing reads.
    `times` go by patient, and are None unless the original is a log of what happened.
    `with_logs` says that it was made on a team's own incident: that of the log with the id `log`,
    or without one, on the incident as fitted to all its logs.
    """

    name: Text
    source: Said
    versions: Annotated[tuple[Version, ...], Field(min_length=1)]
    times: dict[Id, LoggedTimes] | None = None
    reasons: dict[Id, Said] = {}  # noqa: RUF012 - pydantic copies a mutable default
    with_logs: bool = False
    log: int | None = None

    @property
    def present(self) -> Version:
        """The version after the latest change."""
        return self.versions[-1]

    def then(self, version: Version) -> Self:
        """With `version` as the present one. The original always stays."""
        if version == self.present:
            return self
        return self.replace(versions=(self.versions[0], version))
