"""Write the files in sample_data/: python -m tools.make_samples"""

from importlib import import_module
from pathlib import Path

from core import Incident
from core.files.incidents import incident_json
from sample_data import SAMPLES
from tools.samples import goor_log

if __name__ == "__main__":
    for name in SAMPLES:
        incident = Incident.from_dict(import_module(f"tools.samples.{name}").make())
        path = Path(__file__).parents[1] / "sample_data" / f"{name}.json"
        path.write_text(incident_json(incident), encoding="utf-8")
        if name == "goor":
            path.with_name("goor-log.csv").write_bytes(goor_log.make(incident))
