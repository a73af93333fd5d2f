"""The map's scripts and styles, and how data gets to them."""

import json
import re
from pathlib import Path

from xstatic.pkg import leaflet

# Each uses those before it.
_OWN_SCRIPTS = ("placing.js", "backdrop.js", "labels.js", "map.js", "coverage.js", "sweep.js")
SCRIPTS = (
    Path(leaflet.BASE_DIR) / "leaflet.js",
    Path(__file__).parents[2] / "app" / "helpers.js",
    *(Path(__file__).with_name(name) for name in _OWN_SCRIPTS),
)
STYLES = (Path(leaflet.BASE_DIR) / "leaflet.css", Path(__file__).with_name("map.css"))
_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"')
_UNSAFE = re.compile(r"[<>&{}$`'%#]|map_div")


def as_script_data(data: object) -> str:
    """JSON that is safe inside a script, and that Folium's template passes leave alone."""
    text = json.dumps(data, separators=(",", ":"), allow_nan=False)

    return _STRING.sub(lambda string: _UNSAFE.sub(_escaped, string[0]), text)


def _escaped(found: re.Match[str]) -> str:
    return f"\\u{ord(found[0][0]):04x}{found[0][1:]}"
