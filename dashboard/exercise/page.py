"""Exercise: prepare one, print it, and run it beside the whiteboards."""

from core.text import msg
from dashboard.app.state.open_incident import current_incident
from dashboard.exercise.prepare import draw_prepare
from dashboard.exercise.printing import draw_print
from dashboard.exercise.run import draw_run, shown_team
from dashboard.importing import intake
from dashboard.widgets import toolbar
from dashboard.widgets.tabs import open_tab

TABS = {
    msg("Prepare"): draw_prepare,
    msg("Print"): draw_print,
    msg("Run", context="exercise"): draw_run,
}


def draw_page() -> None:
    """The exercise is the open incident. Only the open tab is drawn."""
    opened = current_incident()
    with toolbar.row(opened, drop=intake.drop_zone):
        toolbar.downloads(opened)
    title, tab = open_tab("exercise", TABS, first=-1 if shown_team(opened) else 0)
    with tab:
        TABS[title](opened)
