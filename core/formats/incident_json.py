"""An incident with its logs as JSON, and back."""

import json
from typing import Any

from core.model import Incident
from core.model.log import Exercise, Log, file_format
from core.model.record import Record


def exercise_from_json(data: Any) -> Exercise:
    """From parsed JSON, out of which it takes the key "logs". Raises `InputError`."""
    logs = data.pop("logs", None) if isinstance(data, dict) else None
    incident = Incident.from_dict(data)
    return Exercise(incident, _Logs.from_dict({"logs": logs}).logs)


class _Logs(Record):
    logs: tuple[Log, ...] = ()


def exercise_json(exercise: Exercise) -> str:
    """The file's text. With logs it is in format 2 at least."""
    incident, logs = exercise
    if not logs:
        return record_json(incident)
    added = {"format": file_format(incident, logs), "logs": [log.to_dict() for log in logs]}
    return _json(incident.to_dict() | added)


def record_json(record: Record) -> str:
    """A record as the text of a file, with one row of each list on a line."""
    return _json(record.to_dict())


def _assumed_last(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    return dict(sorted(data.items(), key=lambda item: item[0] == "assumed"))


def _json(data: dict[str, Any]) -> str:
    """One row a line, so that the file is easy to read and to compare."""
    lines = []
    for key, value in _assumed_last(data).items():
        text = json.dumps(value, ensure_ascii=False)
        if isinstance(value, list) and key != "assumed":
            rows = ",\n".join(
                f"  {json.dumps(_assumed_last(r), ensure_ascii=False)}" for r in value
            )
            text = f"[\n{rows}\n ]"
        lines.append(f' "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"
