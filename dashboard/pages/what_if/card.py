"""What do we hand the dispatcher? A distribution card, tried on incidents it was not made from."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from core.algorithms.card import CARD
from core.analysis.card_trial import OWN, RUNS, Trial, try_card
from core.text import joined
from dashboard.drawing.html_table import table_html
from dashboard.drawing.tickets import tickets_html, tickets_style
from dashboard.exports.printed_card import card_html
from dashboard.exports.results_workbook import file_stem
from dashboard.pages.what_if import answers
from dashboard.state.desk import Desk
from dashboard.state.own_plans import own_card
from dashboard.text import card_verdict
from dashboard.text.language import _, in_this_language, number, say
from dashboard.text.style import PLAN_COLOURS
from dashboard.widgets.card_editor import draw_card_editor
from dashboard.widgets.charts import show_chart
from dashboard.widgets.charts.panels import name_rows, panels


def draw_card(desk: Desk) -> None:
    stored, seed = own_card(desk), int(desk.options.get(CARD.name, {}).get("seed", 0))
    own = stored.value if stored else None
    trial = answers.answered(desk, _("Making and trying the card"), try_card, own, seed, RUNS)
    with st.container():
        if trial:
            answers.draw_answer(*card_verdict.card_answer(trial))
            answers.draw_assumed(desk.incident)
    left, right = st.columns([1.1, 1], gap="medium")
    if trial:
        with left:
            verdict = joined(card_verdict.card_answer(trial))
            st.download_button(
                _("Download the card to print"),
                in_this_language(partial(card_html, desk.incident, trial.card, verdict)),
                f"{file_stem(desk.incident.name)}-card.html",
                on_click="ignore",
                type="primary",
            )
            with st.container(height=350):
                tickets = tickets_html(desk.incident, trial.card)
                st.html(f'{tickets_style()}<div style="font-size:0.8rem">{tickets}</div>')
    if trial and trial.losses:
        with right:
            show_chart(_losses_figure(trial), "card")
            st.html(table_html(card_verdict.losses_table(trial)))
            answers.draw_notes(card_verdict.trial_note())
    with st.expander(_("Enter your region's own card, to have it scored")):
        draw_card_editor(desk)


def _losses_figure(trial: Trial) -> go.Figure:
    names = [name for name in trial.losses if name != "best"]
    losses = [trial.losses[name].loss for name in names]
    chart = panels([card_verdict.LOSS], 55 + 24 * len(names))
    chart.add_bar(
        x=losses,
        text=[number(loss, ".1%") for loss in losses],
        textposition="outside",
        orientation="h",
        marker_color=[PLAN_COLOURS[-1] if name in ("card", OWN) else "#8d99a6" for name in names],
        hoverinfo="skip",
    )
    chart.update_xaxes(range=[0, 1.2 * max(*losses, 0.02)], tickformat=".1~%")
    name_rows(chart, [say(card_verdict.title_of(name)) for name in names])
    return chart
