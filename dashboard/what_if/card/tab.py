"""What do we hand the dispatcher? A distribution card, tried on incidents it was not made from."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from core import Incident
from core.algorithms.card import CARD
from core.editing.what_if_actions import OWN_CARD
from core.text import joined
from core.what_if.card.trial import OWN, RUNS, Trial, try_card
from core.what_if.card.typed import lost_lines
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.own_plans import own_card
from dashboard.app.templates import render
from dashboard.app.text.language import _, in_this_language, number, say
from dashboard.app.text.style import PLAN_COLOURS
from dashboard.what_if import answers
from dashboard.what_if.card import verdict
from dashboard.what_if.card.card_editor import draw_card_editor
from dashboard.what_if.card.printed_card import card_html
from dashboard.what_if.card.tickets import tickets_html, tickets_style
from dashboard.widgets import banners
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels
from dashboard.widgets.html_table import table_html
from dashboard.widgets.results_workbook import file_stem


def draw_card(opened: OpenIncident) -> None:
    """Draw the card made for the open incident, and how it and the region's own card did."""
    own, seed = own_card(opened), int(opened.options.get(CARD.name, {}).get("seed", 0))
    trial = answers.answered(opened, _("Making and trying the card"), try_card, own, seed, RUNS)
    with st.container():
        if trial:
            answers.draw_answer(*verdict.card_answer(trial))
            answers.draw_assumed(opened.incident)
        if own and (lost := lost_lines(opened.incident, own)):
            st.html(banners.doubt(joined([OWN_CARD, joined(lost)], ". ")))
    left, right = st.columns([1.1, 1], gap="medium")
    if trial:
        with left:
            _draw_tickets(opened.incident, trial)
    if trial and trial.losses:
        with right:
            show_chart(_losses_figure(trial), "card")
            st.html(table_html(verdict.losses_table(trial)))
            answers.draw_notes(verdict.trial_note())
    with st.expander(_("Enter your region's own card, to have it scored")):
        draw_card_editor(opened)


def _draw_tickets(incident: Incident, trial: Trial) -> None:
    sentence = joined(verdict.card_answer(trial))
    st.download_button(
        _("Download the card to print"),
        in_this_language(partial(card_html, incident, trial.card, sentence)),
        f"{file_stem(incident.name)}-card.html",
        on_click="ignore",
        type="primary",
    )
    with st.container(height=350):
        tickets = tickets_html(incident, trial.card)
        st.html(render("what_if/card/preview.html", style=tickets_style(), tickets=tickets))


def _losses_figure(trial: Trial) -> go.Figure:
    names = [name for name, one in trial.losses.items() if name != "best" and one.ranked]
    losses = [trial.losses[name].loss for name in names]
    chart = panels([verdict.LOSS], 55 + 24 * len(names))
    chart.add_bar(
        x=losses,
        text=[number(loss, ".1%") for loss in losses],
        textposition="outside",
        orientation="h",
        marker_color=[PLAN_COLOURS[-1] if name in ("card", OWN) else "#8d99a6" for name in names],
        hoverinfo="skip",
    )
    chart.update_xaxes(range=[0, 1.2 * max(*losses, 0.02)], tickformat=".1~%")
    name_rows(chart, [say(verdict.title_of(name)) for name in names])
    return chart
