"""Folium's side of the map. The drawing itself is in map.js."""

import base64
import json
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import folium
from branca.element import MacroElement
from jinja2 import Template
from streamlit_folium import st_folium
from xstatic.pkg import leaflet

from dashboard.components.map.frame import Box, backdrop
from dashboard.launch import LAUNCH

SCRIPTS = (Path(leaflet.BASE_DIR) / "leaflet.js", Path(__file__).with_name("map.js"))
STYLES = (Path(leaflet.BASE_DIR) / "leaflet.css", Path(__file__).with_name("map.css"))


def as_script_data(data: object) -> str:
    """JSON that is safe inside a script, and that Folium's template passes leave alone."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)

    def escape(string: re.Match[str]) -> str:
        return re.sub(
            r"[<>&{}$`'%#]|map_div", lambda c: f"\\u{ord(c[0][0]):04x}{c[0][1:]}", string[0]
        )

    return re.sub(r'"(?:[^"\\]|\\.)*"', escape, text)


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
) -> None:
    """While `view` and `key` stay the same the browser redraws only `layer`, and keeps its zoom."""
    base = folium.Map(location=view[:2], tiles=None, zoomSnap=0.25, scrollWheelZoom=False)
    base.default_js = [_inline(path) for path in SCRIPTS]
    base.default_css = [_inline(path) for path in STYLES]
    base.glyphicons_css = ""
    _Call("base", {**backdrop(view), "tiles": not LAUNCH.offline}).add_to(base)
    group = folium.FeatureGroup()
    _Call("layer", layer).add_to(group)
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
