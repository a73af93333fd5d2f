"""Write the files in sample_data/: python -m tools.make_samples"""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from core import Incident
from core.formats.incident_json import record_json
from tools.samples import city, collapse, crash, drills, goor, goor_log, schiphol, shanghai

FOLDER = Path(__file__).parents[1] / "sample_data"
MAKERS: dict[str, Callable[[], dict[str, Any]]] = {
    "goor": goor.make, "crash": crash.make, "city": city.make, "collapse": collapse.make,
    "shanghai": shanghai.make, "drill-1": drills.van, "drill-2": drills.bus,
    "drill-3": drills.festival, "schiphol": schiphol.make,
}  # fmt: skip

if __name__ == "__main__":
    for name, make in MAKERS.items():
        text = record_json(Incident.from_dict(make()))
        (FOLDER / f"{name}.json").write_text(text, encoding="utf-8")
    (FOLDER / "goor-log.csv").write_bytes(goor_log.make(Incident.from_dict(goor.make())))
