"""The open coverage problem, and the menu that opens another."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import streamlit as st

from core import InputError
from core.coverage.problem import Coverage, load_coverage, parse_coverage
from core.coverage.region import Region
from core.files.incidents import record_json
from dashboard.exports.results_workbook import file_stem
from dashboard.launch import LAUNCH
from dashboard.state.saved import Saved, as_stored, from_stored
from dashboard.text.style import as_markdown
from dashboard.widgets import messages
from sample_data import COVERAGE_SAMPLE


@dataclass
class OpenProblem(Saved[Coverage]):
    KIND = "coverage"

    def _derived(self) -> tuple[Coverage, Region, int]:
        if self.memory.get("derived", (None,))[0] is not self.value:
            self.memory["derived"] = (self.value, Region(self.value), hash(as_stored(self.value)))
        derived: tuple[Coverage, Region, int] = self.memory["derived"]
        return derived

    @property
    def region(self) -> Region:
        return self._derived()[1]

    @property
    def fingerprint(self) -> int:
        return self._derived()[2]


def open_problem(problem: Coverage) -> OpenProblem:
    with suppress(InputError):
        if known := LAUNCH.workspace.made_from(
            OpenProblem.KIND, as_stored(problem), untouched=True
        ):
            return _open_saved(known)
    st.session_state["coverage"] = opened = OpenProblem(problem, problem)
    return opened


def _open_saved(number: int) -> OpenProblem:
    if (stored := LAUNCH.workspace.read(number, OpenProblem.KIND)) is None:
        raise InputError("That problem is no longer in the workspace.")
    problem, original = (from_stored(Coverage, text, "problem") for text in stored[-2:])
    st.session_state["coverage"] = opened = OpenProblem(problem, original, number, stored.revision)
    return opened


def current() -> OpenProblem:
    opened: OpenProblem | None = st.session_state.get("coverage")
    with suppress(InputError):
        if opened is None and (last := LAUNCH.workspace.recall(OpenProblem.KIND)):
            opened = _open_saved(int(last))
    opened = opened or open_problem(load_coverage(COVERAGE_SAMPLE))
    opened.catch_up()
    with suppress(InputError):
        if opened.document and opened.memory.get("remembered") != opened.document:
            LAUNCH.workspace.remember(OpenProblem.KIND, str(opened.document))
            opened.memory["remembered"] = opened.document
    return opened


def menu(opened: OpenProblem) -> None:
    def attempt(action: Callable[..., object], *arguments: object) -> None:
        with messages.reporting("coverage"):
            action(*arguments)

    def upload() -> None:
        if file := st.session_state[opened.key("upload")]:
            open_problem(parse_coverage(file.getvalue(), file.name))

    def delete() -> None:
        LAUNCH.workspace.set_deleted(opened.document or 0, True)
        del st.session_state["coverage"]

    popover = st.popover("Open", key=opened.key("open"), on_change="rerun")
    if not popover.open:
        return
    with popover, st.container(width=360, gap="xsmall"):
        st.button(
            "The sample: Twente",
            on_click=attempt,
            args=(lambda: open_problem(load_coverage(COVERAGE_SAMPLE)),),
            width="stretch",
        )
        st.button(
            "From your own tables",
            on_click=opened.memory.update,
            kwargs={"importing": True},
            width="stretch",
        )
        st.file_uploader(
            "A coverage problem (JSON)", key=opened.key("upload"), on_change=attempt, args=(upload,)
        )
        st.caption("Saved on this computer, at every change")
        for entry in LAUNCH.workspace.listed(OpenProblem.KIND):
            label = f"{as_markdown(entry.name[:40])} :gray[{entry.changed[:16].replace('T', ' ')}]"
            st.button(
                label,
                key=f"problem-{entry.id}",
                on_click=attempt,
                args=(_open_saved, entry.id),
                type="tertiary",
            )
        with st.container(horizontal=True):
            problem = opened.value
            st.download_button(
                "Download this one",
                lambda: record_json(problem),
                f"{file_stem(problem.name)}.json",
                on_click="ignore",
            )
            st.button("Delete this one", on_click=attempt, args=(delete,))
        for entry in LAUNCH.workspace.listed(OpenProblem.KIND, deleted=True)[:1]:
            st.button(
                as_markdown(f"Undo deleting {entry.name[:40]}"),
                on_click=attempt,
                args=(LAUNCH.workspace.set_deleted, entry.id, False),
                type="tertiary",
            )
