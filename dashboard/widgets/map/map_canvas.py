"""Folium's side of the map. The drawing itself is in map.js."""

import base64
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import folium
from branca.element import MacroElement
from jinja2 import Template
from streamlit_folium import st_folium

from dashboard.app.launch import LAUNCH
from dashboard.widgets.map.frame import Box, backdrop
from dashboard.widgets.map.scripts import SCRIPTS, STYLES, as_script_data


@cache
def _inline(path: Path) -> tuple[str, str]:
    kind = "text/css" if path.suffix == ".css" else "text/javascript"
    return (
        path.name,
        f"data:{kind};charset=utf-8;base64,{base64.b64encode(path.read_bytes()).decode()}",
    )


class _Call(MacroElement):  # type: ignore[misc]
    """Calls a function of map.js with its parent, the map or a layer, and some data."""

    _template = Template(
        "{% macro script(this, kwargs) %}"
        "Surgeboard.{{ this.function }}({{ this._parent.get_name() }}, {{ this.data }});"
        "{% endmacro %}"
    )

    def __init__(self, function: str, data: object) -> None:
        super().__init__()
        self.function, self.data = function, as_script_data(data)


def show_map(
    view: Box,
    layer: dict[str, Any],
    *,
    key: str,
    height: int,
    on_click: Callable[[], None] | None = None,
    draw: str = "layer",
) -> None:
    """While `view` and `key` stay the same the browser redraws only `layer`, and keeps its zoom.

    `draw` names the script's function that draws it.
    """
    base = folium.Map(location=view[:2], tiles=None, zoomSnap=0.25, scrollWheelZoom=False)
    base.default_js = [_inline(path) for path in SCRIPTS]
    base.default_css = [_inline(path) for path in STYLES]
    base.glyphicons_css = ""
    _Call("base", {**backdrop(view), "tiles": not LAUNCH.offline}).add_to(base)
    group = folium.FeatureGroup()
    _Call(draw, layer).add_to(group)
    st_folium(
        base,
        key=key,
        height=height,
        use_container_width=True,
        feature_group_to_add=group,
        returned_objects=["last_clicked"] if on_click else [],
        on_change=on_click,
        wrap_longitude=True,
    )
