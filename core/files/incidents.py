"""Incident files."""

import json
from os import PathLike
from pathlib import Path

from core.files.tables.opening import sheets_of
from core.files.tables.spreadsheets import is_spreadsheet
from core.files.text import decode, parse_json, read_bytes
from core.files.workbook import read_workbook
from core.model import Incident, InputError
from core.model.record import Record
from sample_data import SAMPLES


def load(source: str | PathLike[str]) -> Incident:
    """Read an incident from JSON or a workbook, or a sample by its name. Raises `InputError`."""
    return load_with_notes(source)[0]


def load_with_notes(source: str | PathLike[str]) -> tuple[Incident, list[str]]:
    name = str(source)
    if name in SAMPLES and not Path(name).is_file():
        return load_sample(name), []
    if not Path(name).suffix and not Path(name).exists():
        raise InputError(f"no such file or sample; the samples are {', '.join(SAMPLES)}", name)
    return parse_incident(read_bytes(source), name)


def load_sample(name: str) -> Incident:
    return parse_incident(SAMPLES[name].content(), name)[0]


def parse_incident(content: bytes, source: str) -> tuple[Incident, list[str]]:
    """The incident, and what the reader of a workbook has to say about it."""
    try:
        if is_spreadsheet(content):
            return read_workbook(sheets_of(content), Path(source).stem)
        return Incident.from_dict(parse_json(decode(content))), []
    except InputError as error:
        raise error.within(source) from None


def record_json(record: Record) -> str:
    """One row a line, so that the file is easy to read and to compare."""
    lines = []
    for key, value in record.to_dict().items():
        text = json.dumps(value, ensure_ascii=False)
        if isinstance(value, list):
            rows = ",\n".join(f"  {json.dumps(row, ensure_ascii=False)}" for row in value)
            text = f"[\n{rows}\n ]"
        lines.append(f' "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"
