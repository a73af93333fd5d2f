"""The map's scripts and styles, and how data gets to them."""

import json
import re
from pathlib import Path

from xstatic.pkg import leaflet

SCRIPTS = (
    Path(leaflet.BASE_DIR) / "leaflet.js",
    *(Path(__file__).with_name(name) for name in ("map.js", "coverage.js", "sweep.js")),
)
STYLES = (Path(leaflet.BASE_DIR) / "leaflet.css", Path(__file__).with_name("map.css"))


def as_script_data(data: object) -> str:
    """JSON that is safe inside a script, and that Folium's template passes leave alone."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)

    def escape(string: re.Match[str]) -> str:
        return re.sub(
            r"[<>&{}$`'%#]|map_div", lambda c: f"\\u{ord(c[0][0]):04x}{c[0][1:]}", string[0]
        )

    return re.sub(r'"(?:[^"\\]|\\.)*"', escape, text)
