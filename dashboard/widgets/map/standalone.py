"""Maps as plain HTML with everything inside, for the replay and the report."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from markupsafe import Markup

from core import Incident
from core.model.scored_plan import ScoredPlan
from dashboard.app.templates import inline_script, inline_style
from dashboard.widgets.hospital_order import used_hospitals
from dashboard.widgets.map.frame import Box, box_around
from dashboard.widgets.map.scripts import SCRIPTS, STYLES

# References to files that do not come along: Leaflet's source map and its images.
_OTHER_FILES = re.compile(r"//# sourceMappingURL=.*|url\((?!#)[^)]*\.png\)")
# It must go along with each copy of Leaflet.
_LEAFLET_LICENCE = Path(__file__).with_name("leaflet-licence.txt")


@cache
def inline_assets(*more: Path) -> Markup:
    """The map's style sheets and scripts as elements, and then `more` .css and .js files."""
    licence = inline_script(f"/* Leaflet\n\n{_LEAFLET_LICENCE.read_text('utf-8')}*/")
    return licence + Markup().join(_inline(path) for path in (*STYLES, *SCRIPTS, *more))


def _inline(path: Path) -> Markup:
    text = _OTHER_FILES.sub("", path.read_text("utf-8"))
    if path.suffix == ".css":
        return inline_style(text)
    return inline_script(text)


def view_of(incident: Incident, plans: Sequence[ScoredPlan]) -> Box:
    """The extent that holds the stations and the hospitals that any of the plans uses."""
    return box_around(incident, [*incident.stations, *used_hospitals(incident, plans)])
