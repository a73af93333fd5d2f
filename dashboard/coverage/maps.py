"""A placement on the map, under a line with its figures."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from core.coverage.placements import Move
from core.coverage.region import Region
from core.coverage.simulation import Simulated
from core.text import msg
from dashboard.app.templates import render
from dashboard.app.text.language import _, say
from dashboard.widgets.map.frame import box_of
from dashboard.widgets.map.map_canvas import show_map

TITLES = {
    "today": msg("Today"),
    "proposed": msg("Proposed"),
    "model": msg("This model"),
    "left": msg("Left", context="ambulances that remain"),
    "restored": msg("After the moves"),
}
# A place's dot grows with its calls, in pixels. It grows less where there are many places.
SMALLEST_DOT = 2
DOT_GROWTH, CROWDED_DOT_GROWTH = 9, 4
CROWDED_PLACES = 600


def move_text(region: Region, move: Move) -> str:
    """As in: 2 from North to South, 12 min."""
    origin, destination = (region.problem.bases[j].label for j in move[:2])
    return _(
        "{count} from {origin} to {destination}, {minutes:.0f} min",
        count=move.vehicles,
        origin=origin,
        destination=destination,
        minutes=move.minutes,
    )


def draw_coverage_map(
    name: str, region: Region, period: int, simulated: Simulated, moves: Sequence[Move] = ()
) -> None:
    """`name` is one of `TITLES`."""
    problem, calls = region.problem, region.calls[period]
    placement, share, drive, chances = simulated
    st.html(
        render(
            "coverage/map_title.html",
            title=TITLES[name],
            ambulances=int(placement.sum()),
            share=share,
            drive=drive,
        )
    )
    growth = DOT_GROWTH if len(calls) < CROWDED_PLACES else CROWDED_DOT_GROWTH
    sizes = SMALLEST_DOT + growth * np.sqrt(calls / (calls.max() or 1))
    layer = {
        "words": {
            "bands": [_("95% or more"), "85%", "70%", "50%", _("less")],
            "ambulances": _("Ambulances"),
            "reached": _("Reached in time: {percent}%"),
            "stationed": _("Ambulances: {count}"),
        },
        "places": [
            (
                round(place.lat, 4),
                round(place.lon, 4),
                say(place.label),
                round(chance, 3),
                round(size, 1),
            )
            for place, chance, size in zip(
                problem.demand, chances.tolist(), sizes.tolist(), strict=True
            )
        ],
        "bases": [
            (base.lat, base.lon, base.label, vehicles)
            for base, vehicles in zip(problem.bases, placement.tolist(), strict=True)
        ],
        "moves": [
            {
                "path": [(problem.bases[j].lat, problem.bases[j].lon) for j in move[:2]],
                "text": move_text(region, move),
            }
            for move in moves
        ],
    }
    show_map(
        box_of([(one.lat, one.lon) for one in problem.demand]),
        layer,
        key=f"coverage-{name}",
        height=400,
        draw="coverage",
    )
