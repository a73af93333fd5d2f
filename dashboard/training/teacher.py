"""The teacher's view of a class: the code to join by, everyone's progress, and the results."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from core.formats.samples import sample_text
from core.formats.spreadsheets import xlsx_bytes
from core.training.session import Session
from dashboard.app import poller
from dashboard.app.text.language import _, in_this_language, n_, say
from dashboard.app.text.wording import ESTIMATE_NOTE
from dashboard.debrief.handout import handout_style
from dashboard.training import attempts, classes, drill_text, trainer
from dashboard.training.advice import Assessment, assessments
from dashboard.training.drill_result import result_html
from dashboard.training.invitation import invite
from dashboard.training.web import access
from dashboard.widgets import banners, messages, unsaved_inputs
from dashboard.widgets.html_table import table_html
from dashboard.widgets.progress import follow_all, watcher
from dashboard.widgets.results_workbook import file_stem

MOST_HABITS = 4

CLASS_POLL_SECONDS = 2.0


def assessed(sessions: Sequence[Session], *, wait: bool = True) -> dict[Session, Assessment]:
    """Those that have their grade by now. With `wait`, a bar shows until all have."""
    jobs = assessments(watcher("adviser"), sessions)
    if wait:
        follow_all(_("The adviser plays the same exercise"), list(jobs.values()))
    return {session: job.result for session, job in jobs.items() if job.result}


def _rows(sessions: Sequence[Session], graded: dict[Session, Assessment]) -> list[drill_text.Row]:
    rows = (drill_text.table_row(say(s.setup.label), s.peek(), graded.get(s)) for s in sessions)
    return [[*drill_text.table_header()], *rows]


def draw_table(sessions: Sequence[Session], graded: dict[Session, Assessment]) -> None:
    """Draw a row for each session. A column that nobody has a figure in yet is left out."""
    columns = zip(*_rows(sessions, graded), strict=True)
    filled = [column for column in columns if any(cell is not None for cell in column[1:])]
    cells = [["" if c is None else str(c) for c in row] for row in zip(*filled, strict=True)]
    st.html(table_html(cells, "sb-kpis sb-plain sb-attempts"))


def _trainees(number: int) -> list[Session]:
    sessions = attempts.attempts_on(number).values()
    return sorted(sessions, key=lambda session: session.setup.name.casefold())


def _end(number: int) -> None:
    with messages.reporting("exercise"):
        classes.end(number)


def controls(number: int) -> None:
    """Draw the toolbar's buttons for the class with this number, as long as it runs."""
    group = classes.class_of(number)
    if group.ended:
        return
    with st.popover(_("Event for all")), st.container(width=560):
        trainer.fire(group.setup.incident, lambda: _trainees(number), _("Fire it now"))
    with st.popover(_("End the class")), st.container(width=380):
        st.write(
            _(
                "Every drill that is still under way ends where it stands. Those who wait count "
                "as left behind, and patients not yet reported do not count."
            )
        )
        st.button(_("Finish now"), type="primary", on_click=_end, args=(number,))


def draw_class(number: int) -> None:
    """Draw the invitation and everyone's progress or, once the class has ended, the results."""
    messages.draw_message("exercise")
    if classes.class_of(number).ended:
        _draw_results(number)
        return
    left, right = st.columns([1, 3])
    with left:
        _invitation(number)
    poller.watch(right.container(), CLASS_POLL_SECONDS, draw=partial(_progress, number))


def _invitation(number: int) -> None:
    spot, code = st.container(), access.drill_code(access.CLASS, number)
    title = _("Scan to join")
    menu = st.popover(_("A trainee lost their page"), key="lost", on_change="rerun")
    if menu.open:
        names = {n: one.setup.name for n, one in attempts.attempts_on(number).items()}
        with menu:
            own = unsaved_inputs.optional_choice(_("Show the link of"), names, key=f"lost-{number}")
        if own:
            code, title = access.drill_code(access.ATTEMPT, own), names[own]
    with spot:
        invite({title: f"/drill?code={code}"})


def _progress(number: int) -> None:
    sessions = _trainees(number)
    text = _(
        "{joined} joined, {finished} finished.",
        joined=len(sessions),
        finished=sum(session.ended for session in sessions),
    )
    st.html(banners.verdict(text))
    if sessions:
        draw_table(sessions, assessed(sessions, wait=False))


def _draw_results(number: int) -> None:
    sessions = _trainees(number)
    if not sessions:
        st.info(_("Nobody joined this class."))
        return
    verdict, graded = st.container(), assessed(sessions)
    habits = drill_text.common_habits(list(graded.values()))
    if len(graded) == len(sessions):
        verdict.html(banners.verdict(_summary(habits, len(graded))))
    draw_table(sessions, graded)

    def workbook() -> bytes:
        name = sample_text(sessions[0].setup.incident.name)
        return xlsx_bytes(
            {
                _("Trainees"): _rows(sessions, graded),
                _("Habits"): [(_("Habit"), _("Trainees")), *habits],
                _("Notes"): [(say(name),), (say(ESTIMATE_NOTE),)],
            }
        )

    names = {i: session.setup.name for i, session in enumerate(sessions) if session in graded}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shown = unsaved_inputs.optional_choice(
            _("Show the result of"),
            names,
            key=f"result-{number}",
            placeholder=_("Name"),
            width=280,
        )
        st.download_button(
            _("Results (Excel)"),
            in_this_language(workbook),
            f"{file_stem(say(classes.class_of(number).setup.label))}.xlsx",
            on_click="ignore",
            disabled=len(graded) < len(sessions),
        )
    if shown is not None:
        one = sessions[shown]
        st.html(handout_style() + result_html(names[shown], one.peek(), *graded[one]))


def _summary(habits: Sequence[tuple[str, int]], trainees: int) -> str:
    if not habits:
        return _("No habit stands out in this class.")
    listed = [f"{title} ({count})" for title, count in habits[:MOST_HABITS]]
    return n_(
        "The habits of {count} trainee: {habits}.",
        "The most common habits of {count} trainees: {habits}.",
        trainees,
        habits=listed,
    )
