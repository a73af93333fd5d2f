"""Maps as plain HTML with everything inside, for the replay and the report."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from core import Incident
from core.analysis.findings import Finding
from dashboard.drawing.map.frame import Box, box_around
from dashboard.drawing.map.layer import incident_layer
from dashboard.drawing.map.scripts import SCRIPTS, STYLES
from dashboard.drawing.map.spots import spots_of
from dashboard.text.language import say
from dashboard.text.shown import Shown, used_hospitals


@cache
def inline_assets(*more: Path) -> str:
    def tag(path: Path) -> str:
        name = "style" if path.suffix == ".css" else "script"
        text = re.sub(
            r"//# sourceMappingURL=.*|url\((?!#)[^)]*\.png\)", "", path.read_text("utf-8")
        )
        return f"<{name}>{text}</{name}>"

    return "".join(map(tag, (*STYLES, *SCRIPTS, *more)))


def view_of(incident: Incident, plans: Sequence[Shown]) -> Box:
    return box_around(incident, [*incident.stations, *used_hospitals(incident, plans)])


def findings_layer(incident: Incident, team: Shown, findings: Sequence[Finding]) -> dict[str, Any]:
    """The team's map, with each finding's number and a line to the better hospital."""
    at = spots_of(incident).get
    marks = [
        {
            "number": number,
            "at": at(finding.hospital if finding.better and finding.hospital else finding.station),
            "to": at(finding.better) if finding.better else None,
            "text": say(finding.text),
        }
        for number, finding in enumerate(findings, 1)
    ]
    return incident_layer(incident, team) | {
        "marks": [mark for mark in marks if mark["at"]],
        "bases": [],
    }
