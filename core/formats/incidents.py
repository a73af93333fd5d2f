"""Opening any file, or a sample, as an exercise."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from core.formats.incident_json import exercise_from_json
from core.formats.plans import read_plan_table
from core.formats.samples import SAMPLES
from core.formats.scribe.reading import carries_exercise, read_scribes_logs, with_scribes_logs
from core.importing.apply.tables import Table
from core.importing.exercises import Loaded, exercise_from
from core.importing.load.files import sheets_of
from core.importing.load.spreadsheets import is_spreadsheet
from core.importing.logs import log_of
from core.importing.namesakes import with_namesakes
from core.importing.own_workbook import is_front
from core.importing.reader import as_kind, mapped, read_alone, table_as, with_sources
from core.importing.table_set import read_table_set
from core.importing.tables.reading import Choices, Reading
from core.importing.text import decode, parse_json, read_bytes
from core.model import Incident, InputError, Problem
from core.model.log import Exercise, Log
from core.text import msg
from core.text.catalogue import ENGLISH, said


def load(source: str | PathLike[str]) -> Incident:
    """Read an incident from JSON, a workbook or a log, or a sample by its name.

    Raises `InputError`, also for a single cell that cannot be used.
    """
    loaded = load_exercise(source)
    if loaded.others:
        raise InputError(loaded.why_apart, str(source))
    if loaded.problems:
        raise InputError(loaded.problems, str(source))
    return loaded.exercise.incident


def load_exercise(
    source: str | PathLike[str],
    logs: Sequence[Path] = (),
    choices: Choices | None = None,
    region: Incident | None = None,
) -> Loaded:
    """`logs` are tables that belong with it. `region` fills in what a user's tables leave open."""
    name = str(source)
    if name in SAMPLES and not Path(name).is_file():
        content = SAMPLES[name].content()
    elif not Path(name).suffix and not Path(name).exists():
        raise InputError(
            msg("no such file or sample; the samples are {names}", names=", ".join(SAMPLES)), name
        )
    else:
        content = read_bytes(source)
    tables = [(str(path), read_bytes(path)) for path in logs]
    return parse_exercise(content, name, tables, choices, region)


def load_sample(name: str) -> Incident:
    """The incident of one of the `SAMPLES`, even if a file has the same name."""
    return parse_exercise(SAMPLES[name].content(), name).exercise.incident


def example_log(sample: str | None, incident: Incident, language: str = ENGLISH) -> Log | None:
    """The sample's made-up log, read for this incident. None without a log or a start time."""
    content = SAMPLES[sample].log() if sample in SAMPLES and incident.start else None
    if content is None:
        return None
    name = said(msg("Made-up team"), language)
    log = log_of(name, _example_table(content, sample or ""), incident)
    return log.replace(notes=[msg("This log is made up, as an example. No real team did this.")])


@cache
def _example_table(content: bytes, sample: str) -> Reading:
    return read_plan_table(content, load_sample(sample))


def is_saved_json(content: bytes, name: str) -> bool:
    """Whether this is meant as an incident file, and not as a table."""
    if is_spreadsheet(content):
        return False
    text = decode(content)
    if re.match(r"\s*\{", text):
        is_other_json = re.search(r'"(currentState|FeatureCollection|Feature|trips)"', text)
        return not is_other_json or '"format"' in text[:200]
    return Path(name).suffix.lower() == ".json" and not re.match(r"\s*\[\s*\{", text)


def parse_exercise(
    content: bytes,
    source: str,
    logs: Sequence[tuple[str, bytes]] = (),
    choices: Choices | None = None,
    region: Incident | None = None,
) -> Loaded:
    """As `load_exercise`, from bytes. `source` is the file's name, for messages.

    Each of `logs` is a file's name and its content.
    """
    choices = choices or Choices()
    saved, files, scribes = None, [], []
    for name, one in ((source, content), *logs):
        try:
            if one is content and is_saved_json(content, source):
                saved = exercise_from_json(parse_json(decode(content)))
            elif not carries_exercise(sheets := sheets_of(one)):
                files.append((name, sheets))
            elif one is content:
                saved = read_scribes_logs(sheets)
            else:
                scribes.append((name, sheets))
        except InputError as error:
            raise error.within(name) from None
    if scribes:
        others = [log for log in logs if log[0] not in dict(scribes)]
        loaded = parse_exercise(content, source, others, choices, region)
        exercise = loaded.exercise if others else Exercise(loaded.exercise.incident)
        return replace(loaded, exercise=with_scribes_logs(exercise, scribes))
    if saved and not files:
        return Loaded(saved)
    base = saved.incident if saved else None
    try:
        loaded = _from_tables(files, base, choices, [name for name, _ in logs], region)
    except InputError as error:
        raise error.within(", ".join(name for name, _ in files)) from None
    return loaded


def _from_tables(
    files: list[Any],
    base: Incident | None,
    choices: Choices,
    logs: list[str],
    region: Incident | None,
) -> Loaded:
    mapping, tables = mapped(files, choices, base, region)
    for name in logs:
        own = [table for table in mapping.tables if table.file == name]
        if all(table.kind != "log" for table in own):
            choices = as_kind("log", choices, own[0])
            mapping, tables = mapped(files, choices, base, region)
    # Of a file that is given as a log only the logs count, and of the others then the rest.
    tables = [t for t in tables if not logs or (t.file in logs) == (t.kind == "log")]
    whole = with_namesakes(read_table_set(tables, base), region)
    if not (whole.has_log or len(whole.readings) > 1 or any(is_front(t.sheet) for t in tables)):
        if whole.questions:
            raise InputError([doubt.problem for doubt in whole.questions])
        table = next((one for one in tables if one.kind), tables[0])
        cause = msg(
            "this is one table and not a whole incident. A log needs a row for each patient, and "
            "columns for the patient and the hospital"
        )
        raise InputError([*_why_no_log(files, table, choices), Problem(cause)])
    if logs:
        whole.logs = []
    loaded = exercise_from(whole, extend=base is None, region=region)
    incident = loaded.exercise.incident
    if not whole.has_log and not loaded.problems:
        _refuse_made_up_drives(incident, own=any(r.verbatim for r in whole.readings.values()))
    notes = list(loaded.notes)
    if incident.settings.unlimited_ambulances and whole.base.settings.unlimited_ambulances is None:
        notes.append(msg("No ambulance is listed, so every patient finds one waiting."))
    return replace(loaded, notes=notes, mapping=with_sources(mapping, files))


def _why_no_log(files: list[Any], table: Table, choices: Choices) -> list[Problem]:
    problems = read_alone(table_as(files, table, "log", choices)).problems
    return [problem for problem in problems if problem.row is None]


def _refuse_made_up_drives(incident: Incident, *, own: bool) -> None:
    labels = {place.id: place.label for place in incident.places}
    for leg in incident.travel:
        if "drives_unknown" in leg.assumed and not own:
            raise InputError(
                msg(
                    "there is no travel time from {origin} to {destination}, and no position to "
                    "estimate it from: add either",
                    origin=labels[leg.origin],
                    destination=labels[leg.destination],
                )
            )
