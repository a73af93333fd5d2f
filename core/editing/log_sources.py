"""Keeping files with the logs that were read from them, and reading them again."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from core.importing.exercises import Loaded
from core.importing.load.files import sheets_of
from core.importing.mapping import Mapping
from core.importing.reader import read_files
from core.importing.tables.reading import Choices
from core.importing.text import parse_json, read_bytes
from core.model.log import Exercise, Log
from core.model.source import Source, SourceFile, unpacked
from core.text import msg

# For all logs of one reading together, as each holds the files and a download must open again.
MOST_STORED_CHARACTERS = 6_000_000
_TOO_LARGE = msg(
    "The file is too large to keep with this log. To correct its reading, drop it again."
)


def source_of(files: Sequence[tuple[str, bytes]], mapping: Mapping) -> Source:
    """`files` are names with their content."""
    stored = tuple(SourceFile.of(name, content) for name, content in files)
    return Source(files=stored, mapping=mapping_text(mapping))


def mapping_text(mapping: Mapping) -> str:
    return json.dumps(mapping.to_dict(), ensure_ascii=False, separators=(",", ":"))


def mapping_of(source: Source) -> Mapping:
    return Mapping.from_dict(parse_json(source.mapping))


def files_of(source: Source) -> list[tuple[str, bytes]]:
    return [(file.name, unpacked(file.content)) for file in source.files]


def with_own_file(loaded: Loaded, path: Path) -> Loaded:
    """For what `load_exercise` gave: its logs keep the file, by its name without the folder."""
    if loaded.mapping is None or not loaded.exercise.logs or not path.is_file():
        return loaded
    content = read_bytes(path)
    read = read_files([(path.name, sheets_of(content))], Choices())
    return with_source(loaded, source_of([(path.name, content)], read.mapping), read.whole.logs)


def with_source(loaded: Loaded, source: Source, saved: Sequence[Log] = ()) -> Loaded:
    """Each log says where it came from, but for those that Surgeboard had `saved` in the files."""
    count = sum(len(one.exercise.logs) for one in loaded.each) - len(saved)
    size = len(source.mapping) + sum(len(file.content) for file in source.files)
    each = []
    for number, one in enumerate(loaded.each):
        logs = list(one.exercise.logs)
        for place, log in enumerate(logs):
            if log in saved:
                continue
            if size * count > MOST_STORED_CHARACTERS:
                logs[place] = log.replace(notes=[*log.notes, _TOO_LARGE])
            else:
                logs[place] = log.replace(source=source.replace(exercise=number, log=place))
        each.append(replace(one, exercise=Exercise(one.exercise.incident, tuple(logs))))
    return replace(each[0], others=each[1:])
