"""The open coverage problem, and the menu that opens another."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar, cast

import streamlit as st

from core import InputError
from core.coverage.problem import Coverage, load_coverage, parse_coverage
from core.coverage.region import Region
from core.formats.incident_json import record_json
from core.formats.samples import COVERAGE_SAMPLE
from core.model.errors import reading_users_json
from core.model.record import Record
from core.store.history import PARENT
from core.text import msg
from dashboard.app.launch import LAUNCH
from dashboard.app.state.saved import Saved
from dashboard.app.state.stored import as_stored, from_stored
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages, saved_names
from dashboard.widgets.results_workbook import file_stem


@dataclass
class Importing:
    active: bool = False


@dataclass
class _Remembered:
    document: int | None = None


@dataclass
class _Derived:
    latest: tuple[Coverage, Region, int] | None = None


class OpenProblem(Saved[Coverage]):
    KIND = "coverage"
    RECORDS: ClassVar = {KIND: Coverage}

    @staticmethod
    def records_of(state: Coverage) -> Mapping[int, Record]:
        return {PARENT: state}

    @staticmethod
    def state_of(records: Mapping[int, Record], next_id: int) -> Coverage:
        return cast(Coverage, records[PARENT])

    def _derived(self) -> tuple[Coverage, Region, int]:
        derived = self.kept(_Derived)
        if derived.latest is None or derived.latest[0] is not self.state:
            derived.latest = (self.state, Region(self.state), hash(as_stored(self.state)))
        return derived.latest

    @property
    def region(self) -> Region:
        """The problem as arrays, worked out once for each change."""
        return self._derived()[1]

    @property
    def fingerprint(self) -> int:
        """A key for background work on this content. It holds only within this process."""
        return self._derived()[2]


def open_problem(problem: Coverage) -> OpenProblem:
    """Put a problem in this tab. Opening the same one twice saves it once."""
    opened = st.session_state["coverage"] = OpenProblem(problem)
    with suppress(InputError):
        opened.attach_earlier()
    return opened


def _open_saved(number: int, *, is_reload: bool = False) -> OpenProblem:
    stored = LAUNCH.workspace.read(number, OpenProblem.KIND)
    if stored is None:
        raise InputError(msg("That problem is no longer in the workspace."))
    opened = OpenProblem(from_stored(Coverage, stored.body, OpenProblem.KIND))
    opened.attach(number, is_reload=is_reload)
    st.session_state["coverage"] = opened
    return opened


def current() -> OpenProblem:
    """This tab's problem: at first the one last used in the workspace, or else the sample."""
    opened: OpenProblem | None = st.session_state.get("coverage")
    with suppress(InputError):
        if opened is None:
            last = LAUNCH.workspace.recall(OpenProblem.KIND)
            if last:
                opened = _open_saved(int(last), is_reload=True)
    opened = opened or open_problem(load_coverage(COVERAGE_SAMPLE))
    opened.catch_up()
    with suppress(InputError):
        if opened.document and opened.kept(_Remembered).document != opened.document:
            LAUNCH.workspace.remember(OpenProblem.KIND, str(opened.document))
            opened.kept(_Remembered).document = opened.document
    return opened


def menu(opened: OpenProblem) -> None:
    """Draw the Open menu: the sample, the user's own files and the saved problems."""

    def attempt(action: Callable[..., object], *arguments: object) -> None:
        with messages.reporting("coverage"):
            action(*arguments)

    def upload() -> None:
        if file := st.session_state[opened.key("upload")]:
            with reading_users_json():
                problem = parse_coverage(file.getvalue(), file.name)
            open_problem(problem)

    def delete() -> None:
        LAUNCH.workspace.set_deleted(opened.document or 0, True)
        del st.session_state["coverage"]

    popover = st.popover(_("Open"), key=opened.key("open"), on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(width=360, gap="xsmall"):
        st.button(
            _("The sample: Twente"),
            on_click=attempt,
            args=(lambda: open_problem(load_coverage(COVERAGE_SAMPLE)),),
            width="stretch",
        )
        st.button(
            _("From your own tables"),
            on_click=setattr,
            args=(opened.kept(Importing), "active", True),
            width="stretch",
        )
        st.file_uploader(
            _("A coverage problem (JSON)"),
            key=opened.key("upload"),
            on_change=attempt,
            args=(upload,),
        )
        st.caption(_("Saved on this computer, at every change"))
        for number, saved in saved_names.entries_beside(opened).items():
            st.button(
                saved.label,
                key=f"problem-{number}",
                on_click=attempt,
                args=(_open_saved, number),
                type="tertiary",
            )
        with st.container(horizontal=True):
            problem = opened.state
            st.download_button(
                _("Download this one"),
                lambda: record_json(problem),
                f"{file_stem(problem.name)}.json",
                on_click="ignore",
            )
            st.button(_("Delete this one"), on_click=attempt, args=(delete,))
        for entry in LAUNCH.workspace.listed(OpenProblem.KIND, deleted=True)[:1]:
            st.button(
                as_markdown(_("Undo deleting {name}", name=saved_names.short_name(entry.name))),
                on_click=attempt,
                args=(LAUNCH.workspace.set_deleted, entry.id, False),
                type="tertiary",
            )
