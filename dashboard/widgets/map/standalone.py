"""Maps as plain HTML with everything inside, for the replay and the report."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from core import Incident
from core.model.scored_plan import ScoredPlan
from dashboard.widgets.hospital_order import used_hospitals
from dashboard.widgets.map.frame import Box, box_around
from dashboard.widgets.map.scripts import SCRIPTS, STYLES


@cache
def inline_assets(*more: Path) -> str:
    def tag(path: Path) -> str:
        name = "style" if path.suffix == ".css" else "script"
        text = re.sub(
            r"//# sourceMappingURL=.*|url\((?!#)[^)]*\.png\)", "", path.read_text("utf-8")
        )
        return f"<{name}>{text}</{name}>"

    return "".join(map(tag, (*STYLES, *SCRIPTS, *more)))


def view_of(incident: Incident, plans: Sequence[ScoredPlan]) -> Box:
    return box_around(incident, [*incident.stations, *used_hospitals(incident, plans)])
