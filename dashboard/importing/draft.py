"""Files on their way in, with what the user has said about them. None of it is stored work yet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self, TypeVar
from uuid import uuid4

from core import Incident, InputError
from core.editing.log_sources import files_of, mapping_of, source_of
from core.importing.load.sheet import Sheet
from core.importing.mapping import Answer, Correction, Mapping
from core.importing.reader import Files, Import, read_files
from core.importing.tables.reading import Choices
from core.model.source import Source
from dashboard.importing import remembered
from dashboard.importing.sources import File, sheets_in

T = TypeVar("T")
# A file's name, and that of a sheet in it.
SheetId = tuple[str, str]


class Pointed(NamedTuple):
    """The cells that the user points at, from 0. `bottom` and `right` are among them."""

    top: int
    left: int
    bottom: int
    right: int

    @property
    def is_one_cell(self) -> bool:
        return (self.top, self.left) == (self.bottom, self.right)


@dataclass
class Draft:
    """`steps` are the user's corrections, each of which can be taken back.

    Those that were `recalled` from an earlier file are among them. While the steps are those of a
    `stored` mapping, that is applied as it is. `shown`, `corner` and `pointed` are on view.
    """

    files: list[File] = field(default_factory=list)
    steps: list[Answer] = field(default_factory=list)
    recalled: list[Answer] = field(default_factory=list)
    stored: Mapping | None = None
    forgotten: set[SheetId] = field(default_factory=set)
    shown: SheetId | None = None
    corner: tuple[int, int] | None = None
    pointed: Pointed | None = None
    key: str = field(default_factory=lambda: uuid4().hex[:8])
    _results: dict[str, tuple[object, Any]] = field(default_factory=dict)

    @classmethod
    def of(cls, files: Sequence[File]) -> Self:
        draft = cls()
        draft.add(files)
        return draft

    @classmethod
    def of_source(cls, source: Source) -> Self:
        """A stored log's files, as they were read."""
        mapping = mapping_of(source)
        files = [File(*file) for file in files_of(source)]
        for file in files:
            sheets_in(file)
        return cls(files, [Answer("", (one,)) for one in mapping.corrections], stored=mapping)

    def add(self, files: Sequence[File]) -> None:
        """Raises `InputError` for those that cannot be read, after the others are added."""
        problems = []
        for file in files:
            if any(file.content == other.content for other in self.files):
                continue
            try:
                sheets = sheets_in(file)
            except InputError as error:
                problems.append(error)
                continue
            name = self._free_name(file.name)
            self.files.append(File(name, file.content))
            known = [one for sheet in sheets for one in remembered.recalled(name, sheet)]
            self.recalled += [Answer("", (one,)) for one in known]
            self.steps += [Answer("", (one,)) for one in known]
            self.look_at((name, sheets[0].name) if len(self.files) > len(files) else None)
        if problems:
            raise problems[0]

    def _free_name(self, wanted: str) -> str:
        name, count = wanted, 1
        while any(name == file.name for file in self.files):
            count += 1
            name = f"({count}) {wanted}"
        return name

    @property
    def sheets(self) -> dict[SheetId, Sheet]:
        def load() -> dict[SheetId, Sheet]:
            return {(file.name, one.name): one for file in self.files for one in sheets_in(file)}

        return self.cached("sheets", None, load)

    @property
    def corrections(self) -> tuple[Correction, ...]:
        return tuple(one for step in self.steps for one in step.corrections)

    @property
    def uses_recalled(self) -> bool:
        return any(step in self.steps for step in self.recalled)

    def correct(self, answer: Answer) -> None:
        self.steps = [*(step for step in self.steps if step != answer), answer]
        self.pointed = None

    def take_back(self, step: Answer) -> None:
        self.steps = [other for other in self.steps if other != step]

    def look_at(self, sheet: SheetId | None) -> None:
        """With None, the page picks the sheet and the rows that need looking at."""
        self.shown, self.corner, self.pointed = sheet, None, None

    def forget(self) -> None:
        """Neither these files nor the next are read by what was said of an earlier one."""
        for sheet in self.sheets.values():
            remembered.forget(sheet)
        self.steps = [step for step in self.steps if step not in self.recalled]
        self.recalled = []
        if self.stored:
            self.forgotten = set(self.sheets)

    def remember(self, mapping: Mapping) -> None:
        """For the next file with the same header row."""
        for name, sheet in self.sheets.items():
            tables = [one for one in mapping.tables if (one.file, one.sheet) == name]
            if name not in self.forgotten:
                remembered.remember(sheet, tables, self.corrections)

    def source(self, mapping: Mapping) -> Source:
        return source_of(self.files, mapping).replace(recalled=self.uses_recalled)

    def given(self, presets: Sequence[Correction] = ()) -> tuple[Files, Choices]:
        """For the reader. `presets` are what the page assumes, unless the user says otherwise."""
        choices = Choices(corrections=(*presets, *self.corrections))
        if self.stored and self.stored.corrections == self.corrections:
            choices = Choices(mapping=self.stored)
        return [(file.name, sheets_in(file)) for file in self.files], choices

    def read(
        self,
        base: Incident | None = None,
        region: Incident | None = None,
        presets: Sequence[Correction] = (),
    ) -> Import:
        """As a new incident, or against a `base`."""

        def read_now() -> Import:
            return read_files(*self.given(presets), base=base, region=region)

        name = f"read-{len(presets)}-{base and [one.aliases for one in base.hospitals]}"
        return self.cached(name, (base, region, tuple(presets)), read_now)

    def cached(self, name: str, given: object, work_out: Callable[[], T]) -> T:
        """Worked out again only when the draft or `given` changes, and not at each click."""
        state = (len(self.files), self.corrections, given)
        if name not in self._results or self._results[name][0] != state:
            self._results[name] = (state, work_out())
        result: T = self._results[name][1]
        return result
