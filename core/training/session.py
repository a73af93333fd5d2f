"""A drill, a live exercise or a run on whiteboards. What it acknowledges has been stored."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from threading import Condition, RLock

from core.model import InputError
from core.model.incident import MOST_ROWS
from core.model.record import MOST_MINUTES
from core.text import msg
from core.training.proposals import proposed
from core.training.reports import patient_named, reported
from core.training.state import Setup, State, Step

# Gets the journal's length so far and the new steps, and raises if they cannot be kept.
Store = Callable[[int, Sequence[Step]], None]
Batch = list[tuple[object, Future[tuple[State, str]]]]
# A running clock is stored this often, and a drill's stands while nobody looks for this long.
HEARTBEAT_SECONDS = 10.0


class Session:
    """`version` rises whenever there is something new to show."""

    def __init__(
        self,
        setup: Setup,
        steps: Sequence[Step],
        store: Store,
        seconds: Callable[[], float] = time.monotonic,
    ) -> None:
        self.setup, self.steps, self._store, self._seconds = setup, list(steps), store, seconds
        self._state, self.version = setup.state(*steps), 0
        self._lock, self._stored_at = RLock(), seconds()
        self._looked_at = self._stored_at
        self._inbox: Batch = []
        self._turn, self._taking = Condition(), False
        self.watched_seconds = 0.0
        if not setup.live:
            in_real_time = setup.script is not None and setup.script.level == "real"
            self._state = self._state.after(Step(at_min=0, running=in_real_time, speed=1))

    @property
    def ended(self) -> bool:
        """An ended session takes no more moves or reports."""
        return self._state.ended

    def peek(self) -> State:
        """As it was last seen. An onlooker does not keep a drill's clock going."""
        return self._state

    def state(self) -> State:
        """As of now. Scripted news gets its proposals at its own minute, whenever this is asked."""
        with self._lock:
            state, second = self._state, self._seconds()
            passed, self._looked_at = second - self._looked_at, second
            is_drill = not (self.setup.live or self.setup.whiteboard)
            if passed > HEARTBEAT_SECONDS and is_drill:
                return state
            self.watched_seconds += passed
            if not state.running:
                return state
            now = min(MOST_MINUTES / 2, state.now + passed * state.speed / 60)
            while self.setup.live and (news := self._state.next_news()) is not None and news <= now:
                revise = any(event.at_min == news for event in state.incident.events)
                self._commit(*self._with_proposals([Step(at_min=news)], revise=revise))
            # After a restart, the room must find the minute that it last saw.
            shows_new_minute = self.setup.whiteboard and int(now) > int(state.now)
            if shows_new_minute or second - self._stored_at > HEARTBEAT_SECONDS:
                self._keep([Step(at_min=now)])
            self._state = self._state.at(now)
            return self._state

    def versioned(self) -> tuple[int, State]:
        """The state as of now with its own version, even while somebody else makes a move."""
        with self._lock:
            state = self.state()
            return self.version, state

    def act(self, move: Callable[[State], Step]) -> State:
        """Make a move on the state as it is now. In a live session the proposals follow."""
        with self._lock:
            step = move(self._open_state())
            if (step.trips or step.ahead) and self._state.first_decision_seconds is None:
                step = step.replace(seconds=round(self.watched_seconds, 1))
            is_news = step.changes_incident or step.pinned or step.at_min > self._state.now
            if self.setup.live and (is_news or not self.steps):
                revise = bool(step.events or step.pinned)
                return self._commit(*self._with_proposals([step], revise=revise))
            return self._commit(step)

    def end(self) -> None:
        """Where it stands, unless it has ended already."""
        with self._lock:
            if not self.ended:
                self._commit(self.state().ending())

    def report(self, report: object) -> tuple[State, str]:
        """The state with this report in it, and the patient's id.

        Reports that come in together are planned and stored together, by whoever is first.
        """
        answer: Future[tuple[State, str]] = Future()
        with self._turn:
            self._inbox.append((report, answer))
            self._turn.wait_for(lambda: answer.done() or not self._taking)
            batch = [] if answer.done() else self._inbox
            if batch:
                self._inbox, self._taking = [], True
        if batch:
            self._lead(batch)
        return answer.result()

    def _lead(self, batch: Batch) -> None:
        try:
            with self._lock:
                rest = batch
                while rest:
                    rest = self._take(rest)
        except Exception as error:
            for _, answer in batch:
                if not answer.done():
                    answer.set_exception(error)
        finally:
            with self._turn:
                self._taking = False
                self._turn.notify_all()

    def _take(self, batch: Batch) -> Batch:
        """Gives back the reports that are still to be taken."""
        state, steps, taken = self._open_state(), [], []
        pending, later = set[str](), Batch()
        for report, answer in batch:
            try:
                # A second report on one patient must build on the first, so it waits its turn.
                if patient_named(report) in pending:
                    later.append((report, answer))
                    continue
                patient, step = reported(state, report)
                if step.patients and len(state.incident.patients) + len(pending) >= MOST_ROWS:
                    raise InputError(
                        msg("the limit of {most:,} patients is reached", most=MOST_ROWS)
                    )
            except InputError as error:
                answer.set_exception(error)
                continue
            pending.add(patient.id)
            taken.append((answer, patient.id))
            was_by_signs = state.tagged_by_signs.get(patient.id, False)
            if step.changes_incident or step.tagged_by_signs[patient.id] != was_by_signs:
                steps.append(step)
        if steps:
            known = {patient.id for patient in state.known.patients}
            revise = any(s.events or any(p.id in known for p in s.patients) for s in steps)
            state = self._commit(*self._with_proposals(steps, revise=revise))
        for answer, name in taken:
            answer.set_result((state, name))
        return later

    def _open_state(self) -> State:
        state = self.state()
        if state.ended:
            raise InputError(msg("The exercise has ended."))
        return state

    def _with_proposals(self, steps: list[Step], *, revise: bool) -> list[Step]:
        before, news = self._state.outcome.trips, self._state.after(*steps)
        return [*steps, news.step_to(proposed(news, before, self.setup.algorithm, revise=revise))]

    def _keep(self, steps: Sequence[Step]) -> None:
        self._store(len(self.steps), steps)
        self.steps += steps
        self._stored_at = self._seconds()

    def _commit(self, *steps: Step) -> State:
        state = self._state.after(*steps)
        self._keep(steps)
        self._state, self.version = state, self.version + 1
        return state
