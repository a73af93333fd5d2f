"""A placement on the map, under a line with its figures."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from core.algorithms.legs import Ints
from core.coverage.placements import Move
from core.coverage.region import Region
from dashboard.drawing.map.frame import box_of
from dashboard.text.style import as_html
from dashboard.text.wording import plural
from dashboard.widgets.map_canvas import show_map


def move_text(region: Region, move: Move) -> str:
    origin, destination = (region.problem.bases[j].label for j in move[:2])
    return f"{move.vehicles} from {origin} to {destination}, {move.minutes:.0f} min"


def draw_coverage_map(
    title: str,
    region: Region,
    period: int,
    placement: Ints,
    *,
    local: bool,
    moves: Sequence[Move] = (),
) -> None:
    problem, calls = region.problem, region.calls[period]
    figures = [plural(int(placement.sum()), "ambulance")]
    if (drive := region.mean_response(period, placement)) is not None:
        share = region.coverage(period, placement, local=local)
        figures += [f"<b>{share:.1%}</b> in time", f"mean drive {drive:.1f} min"]
    st.html(f"<b>{as_html(title)}</b>: {', '.join(figures)}")
    largest = 9 if len(calls) < 600 else 4
    sizes = 2 + largest * np.sqrt(calls / (calls.max() or 1))
    chances = region.chances_of(period, placement, local=local)
    layer = {
        "places": [
            (
                round(place.lat, 4),
                round(place.lon, 4),
                place.label,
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
        key=f"coverage-{title}",
        height=400,
        draw="coverage",
    )
