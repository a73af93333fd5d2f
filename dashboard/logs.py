"""The teams' logs of an incident."""

from core import Incident
from core.analysis.logs import Log, log_of
from core.files.incidents import load_sample
from core.files.plans import read_plan_table
from core.files.tables.reading import Reading
from dashboard.children import Children
from dashboard.desk import Desk
from sample_data import SAMPLES

LOGS = Children("log", Log)
EXAMPLE = "Made-up team"


def add_log(desk: Desk, name: str, reading: Reading) -> None:
    show_log(desk, LOGS.add(desk, log_of(name[:60], reading, desk.incident)).value)


def show_log(desk: Desk, log: Log) -> None:
    desk.memory["team"] = log.name


def example_log(sample: str | None, incident: Incident) -> Log | None:
    content = SAMPLES[sample].log() if sample in SAMPLES and incident.start else None
    if content is None:
        return None
    log = log_of(EXAMPLE, read_plan_table(content, load_sample(sample or "")), incident)
    return log.replace(notes=["This log is made up, as an example. No real team did this."])
