"""TRANSITIONAL: callers move to `opened.work` and named actions."""

from typing import Generic, NamedTuple

from core.editing.record_actions import add_record, delete_record
from core.editing.work import SHELVES, Done, R
from dashboard.app.state.open_incident import OpenIncident, current_incident


class Child(NamedTuple, Generic[R]):
    number: int
    revision: int
    value: R


class Children(Generic[R]):
    def __init__(self, kind: str, record: type[R]) -> None:
        self.shelf = next(shelf for shelf in SHELVES if shelf.kind == kind)

    def of(self, opened: OpenIncident) -> list[Child[R]]:
        return [Child(n, opened.revision, one) for n, one in opened.work.all(self.shelf).items()]

    def add(self, opened: OpenIncident, value: R) -> Child[R]:
        opened.do(add_record, self.shelf, value)
        return self.of(opened)[-1]

    def change(self, opened: OpenIncident, child: Child[R], value: R) -> None:
        opened.do(lambda work: Done(work.changing(self.shelf, child.number, value), "an edit"))

    def delete(self, child: Child[R]) -> None:
        current_incident().do(delete_record, self.shelf, child.number)
