"""An incident with all that a user keeps beside it, and what an action makes of that."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, NamedTuple, Self, TypeVar

from core.model import Incident, InputError
from core.model.call import Call
from core.model.card import Card
from core.model.log import Exercise, Log
from core.model.plan_copy import PlanCopy
from core.model.record import Record
from core.places.roads import renew_road_times
from core.text import joined, msg
from core.what_if.variations import Variation

State = TypeVar("State")
R = TypeVar("R", bound=Record)


class Done(NamedTuple, Generic[State]):
    """What an action gives: the new state, and the words that follow "Undo:" on the button.

    An action `stands_alone` if it changes what other work means, as a new start or a new id does.
    Undo then takes steps back strictly in their order.
    """

    state: State
    description: str
    stands_alone: bool = False


@dataclass(frozen=True)
class Shelf(Generic[R]):
    """One kind of record beside the incident. `kind` is its name in the workspace."""

    kind: str
    record: type[R]
    gone: str


LOGS = Shelf("log", Log, msg("That log is no longer there."))
COPIES = Shelf("copy", PlanCopy, msg("That copy is no longer there."))
VARIATIONS = Shelf("variation", Variation, msg("That variation is no longer there."))
CARDS = Shelf("card", Card, msg("That card is no longer there."))
CALLS = Shelf("call", Call, msg("This incident is no longer a call."))
SHELVES: tuple[Shelf[Any], ...] = (LOGS, COPIES, VARIATIONS, CARDS, CALLS)


@dataclass(frozen=True)
class StoredWork:
    """`records` are the logs, copies, variations, cards and call, by id. No id is used again.

    The next record that is added gets `next_id`.
    """

    incident: Incident
    records: Mapping[int, Record] = field(default_factory=dict)
    next_id: int = field(default=1, compare=False)

    @classmethod
    def of(cls, exercise: Exercise) -> Self:
        """New work on an incident and its logs."""
        work = cls(exercise.incident)
        for log in exercise.logs:
            work = work.adding(LOGS, log)
        return work

    @property
    def exercise(self) -> Exercise:
        """The incident with its logs, as a download holds them."""
        return Exercise(self.incident, tuple(self.all(LOGS).values()))

    def all(self, shelf: Shelf[R]) -> dict[int, R]:
        """By id, oldest first."""
        records = sorted(self.records.items())
        return {number: one for number, one in records if isinstance(one, shelf.record)}

    def one(self, shelf: Shelf[R], number: int) -> R:
        """Raises `InputError` if it is gone, as after Undo or a change in another tab."""
        found = self.records.get(number)
        if not isinstance(found, shelf.record):
            raise InputError(shelf.gone)
        return found

    def with_incident(self, incident: Incident) -> Self:
        """With another incident, and the same records.

        Every edit comes through here, so this is where road times follow a new or moved place.
        """
        return replace(self, incident=renew_road_times(self.incident, incident))

    def adding(self, shelf: Shelf[R], record: R) -> Self:
        """With one more record. A name that its kind already has gets a number."""
        wanted = name_of(record)
        taken = {name_of(other) for other in self.all(shelf).values()}
        name, count = wanted, 1
        while name in taken:
            count += 1
            name = joined((wanted, f"({count})"))
        named: Record = record.replace(name=name)
        records = {**self.records, self.next_id: named}
        return replace(self, records=records, next_id=self.next_id + 1)

    def changing(self, shelf: Shelf[R], number: int, record: R) -> Self:
        """With `record` in place of the one with this id, which must be there."""
        self.one(shelf, number)
        return replace(self, records={**self.records, number: record})

    def removing(self, shelf: Shelf[R], number: int) -> Self:
        """Without the record with this id, which must be there."""
        self.one(shelf, number)
        return replace(self, records={n: one for n, one in self.records.items() if n != number})


def name_of(record: Record) -> str:
    """Every record that is stored by itself has a name."""
    name: str = dict(record)["name"]
    return name


def checked_name(text: str) -> str:
    """A name as it was typed, without the spaces around it. Raises `InputError` if it is empty."""
    name = text.strip()
    if not name:
        raise InputError(msg("A name cannot be empty."))
    return name
