"""Plotly figures. Side by side means the same axes and the same order of rows."""

import plotly.graph_objects as go
import streamlit as st

CONFIG = {"displaylogo": False, "showSendToCloud": False, "displayModeBar": False}


def show_chart(figure: go.Figure, name: str) -> None:
    """`name` must be unique on the page. The figure's own height is kept."""
    st.plotly_chart(
        figure, config=CONFIG, key=f"chart-{name}", theme=None, height=figure.layout.height
    )
