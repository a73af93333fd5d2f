"""What an open incident and a region share, so that the same editors and actions serve both."""

from collections.abc import Mapping
from typing import cast

from core import Incident
from core.editing.work import StoredWork
from core.model.record import Record
from core.store.history import PARENT
from dashboard.app.state.saved import Saved


class SavedWork(Saved[StoredWork]):
    @staticmethod
    def records_of(state: StoredWork) -> Mapping[int, Record]:
        return {PARENT: state.incident, **state.records}

    @staticmethod
    def state_of(records: Mapping[int, Record], next_id: int) -> StoredWork:
        children = {key: record for key, record in records.items() if key != PARENT}
        return StoredWork(cast(Incident, records[PARENT]), children, next_id)

    @property
    def work(self) -> StoredWork:
        """The incident with its logs, copies, variations and cards."""
        return self.state

    @property
    def incident(self) -> Incident:
        """As it is stored, without what its logs add."""
        return self.state.incident
