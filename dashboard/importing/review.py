"""The review screen: the user's sheet beside what it gives, a question if there is one, and the
corrections that pointing at a cell offers. Import, Region and Coverage all draw this.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError
from core.importing.mapping import Answer, Doubt, Spot
from core.importing.own_workbook import is_read_apart
from core.importing.reader import Import
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Reading
from core.model.log import Exercise, Log
from core.text import joined
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import as_markdown
from dashboard.importing import remembered, results, sheet_view, sources
from dashboard.importing.draft import Draft, SheetId
from dashboard.importing.offers import KIND_NAMES, Offer, Offers, described
from dashboard.widgets import banners, controls, messages

SPOT = "review"
MOST_REMARKS, MOST_LETTERS = 40, 3000


def ask_files(draft: Draft, label: str) -> None:
    """In full while there is no file, and after that behind a button."""
    key = f"files-{draft.key}-{len(draft.files)}"
    with st.popover(_("Add a file")) if draft.files else st.container():
        sources.ask(key, label, messages.reported(SPOT, draft.add))


class Review:
    """Made with a function that reads the draft, it draws the question and the sheet.

    The page then adds what the files would give: that goes in `side`.
    `read` is None if the files cannot be read at all.
    """

    def __init__(
        self,
        draft: Draft,
        read: Callable[[], Import],
        kinds: Mapping[Kind | None, str] = KIND_NAMES,
    ) -> None:
        self.draft, self._kinds = draft, kinds
        self._top = st.container()
        self.read: Import | None = None
        try:
            with self._top, st.spinner(_("Reading the file")):
                self.read = read()
        except InputError as error:
            with self._top:
                messages.draw_error(error)
        self.doubt = self.read.doubts[0] if self.read and self.read.doubts else None
        self._shown = self._sheet_to_show()
        self._offers = Offers(self.read, self._shown[0], draft.sheets[self._shown])
        with self._top:
            if self.doubt:
                self._draw_question(self.doubt)
        left, right = st.columns([7, 5])
        with left:
            self._draw_sheet()
        with right:
            with st.container():
                self._draw_pointed()
            self._draw_corrections()
            self.side: DeltaGenerator = st.container()

    @property
    def is_settled(self) -> bool:
        """Whether the files were read, and no question is open."""
        return self.read is not None and self.doubt is None

    def draw_result(self, exercises: Sequence[Exercise] = (), *, with_notes: bool = True) -> None:
        """The rides of the log on the sheet that is shown, or else that sheet's rows."""
        readings = self.readings
        rides = None
        if all(reading.kind == "log" for reading in readings):
            rides = self._rides(exercises, {reading.sheet for reading in readings})
        problems = [one for reading in readings for one in reading.problems if not one.answer]
        if rides and self.is_settled:
            self._top.html(banners.verdict(rides.totals))
        with self.side:
            if problems and self.is_settled:
                messages.draw_error(InputError(problems))
            if rides:
                if not self.is_settled:
                    st.html(banners.quiet(rides.totals))
                rides.draw()
            for reading in () if rides else readings:
                results.draw_rows(reading)
            warnings = [text for reading in readings for text in reading.warnings]
            if warnings and self.is_settled:
                st.warning(as_markdown("\n".join(_cut(warnings))))
            notes = [text for reading in readings for text in reading.notes if with_notes]
            for note in _cut(notes):
                st.caption(as_markdown(note))

    def _rides(self, exercises: Sequence[Exercise], sheets: set[str]) -> results.Rides | None:
        def rows_here(log: Log) -> tuple[int, bool]:
            is_named = log.name in self._shown[0]
            return sum(row.sheet in sheets for row in log.rows[:1] + log.rows[-1:]), is_named

        pairs = [(one.incident, log) for one in exercises for log in one.logs]
        if not (pairs and sheets):
            return None
        incident, log = max(pairs, key=lambda pair: rows_here(pair[1]))
        return self.draft.cached("rides", (incident, log), partial(results.Rides, incident, log))

    @property
    def readings(self) -> list[Reading]:
        """Of the sheet that is shown."""
        if self.read is None:
            return []
        whole = self.read.whole
        return [
            reading
            for number, reading in whole.readings.items()
            if (whole.tables[number].file, whole.tables[number].sheet.name) == self._shown
        ]

    def _sheet_to_show(self) -> SheetId:
        """The user's pick, else the question's, else one with a fault, else the first log."""
        sheets = self.draft.sheets
        wanted = [self.draft.shown]
        if self.doubt:
            wanted += [(cell.file, cell.sheet) for cell in self.doubt.cells[:1]]
        if self.read:
            whole = self.read.whole

            def urgency(number: int) -> tuple[bool, bool, bool]:
                reading = whole.readings[number]
                return not reading.problems, reading.kind != "log", not reading.written

            tables = [whole.tables[number] for number in sorted(whole.readings, key=urgency)]
            wanted += [(table.file, table.sheet.name) for table in tables]
        return next(name for name in (*wanted, *sheets) if name is not None and name in sheets)

    def _draw_question(self, doubt: Doubt) -> None:
        assert self.read

        def answer(chosen: Answer) -> None:
            self.draft.correct(chosen)
            self.draft.look_at(None)

        st.html(banners.doubt(doubt.question, announce=True))
        with st.container(horizontal=True, vertical_alignment="center", key="answers"):
            for place, one in enumerate(doubt.answers):
                st.button(
                    as_markdown(one.label),
                    key=f"answer-{self.draft.key}-{doubt.key}-{place}",
                    type="secondary" if place else "primary",
                    on_click=answer,
                    args=(one,),
                )
            later = len(self.read.doubts) - 1
            if later:
                more = n_("{count:,} more question", "{count:,} more questions", later)
                st.caption(more, width="content")

    def _draw_sheet(self) -> None:
        draft = self.draft
        # Surgeboard's own settings and saved logs are read as they are.
        names = {
            name: self._sheet_label(name)
            for name, sheet in draft.sheets.items()
            if name == self._shown or not is_read_apart(sheet)
        }
        kind, *others = self._offers.for_sheet(self._kinds, draft.pointed)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            if len(names) > 1:
                controls.select(
                    _("Sheet"),
                    names,
                    self._shown,
                    draft.look_at,
                    key=f"shown-{draft.key}",
                    label_visibility="collapsed",
                )
            self._draw_list(kind, label_visibility="collapsed")
            with st.popover(_("Layout"), disabled=not others):
                for offer in others:
                    self._draw_list(offer)
            sheet_view.draw_cell_box(draft, self._shown)
        messages.draw_message(sheet_view.SPOT)
        readings = self.readings
        taken = self.read.taken if self.read else {}
        kind_shown = readings[0].kind if readings else None
        sheet_view.draw_sheet(draft, self._shown, taken, self._marked(readings), kind_shown)

    def _sheet_label(self, name: SheetId) -> str:
        if len(self.draft.files) == 1:
            return name[1]
        return joined([part for part in name if part], ": ")

    def _marked(self, readings: Sequence[Reading]) -> Sequence[Spot]:
        """The question's cells, or else the rows that were not understood."""
        if self.doubt:
            return self.doubt.cells
        first = self.draft.sheets[self._shown].first_row
        rows = {one.row for reading in readings for one in reading.problems if one.row}
        return [Spot(*self._shown, row - first, 0) for row in rows]

    def _correct(self, answer: Answer) -> None:
        self.draft.shown = self._shown
        self.draft.correct(answer)

    def _draw_list(self, offer: Offer, first: int = 0, **look: object) -> None:
        """The offer's answers from the `first` on, in a drop-down list."""
        answers = {one.corrections: one for one in offer.answers[first:]}
        present = [key for key, one in answers.items() if one.label == offer.present]
        subject = offer.answers[0].corrections[-1]
        controls.select(
            as_markdown(offer.subject),
            {key: one.label for key, one in answers.items()},
            present[0] if present else None,
            lambda key: self._correct(answers[key]),
            key=f"offer-{self.draft.key}-{first}-{subject.replace(value='')!r}",
            placeholder=_("Choose"),
            **look,  # type: ignore[arg-type]
        )

    def _draw_pointed(self) -> None:
        pointed = self.draft.pointed
        if pointed is None:
            st.caption(
                _("Is something read wrong? Click it in the sheet, or drag over several cells.")
            )
            return
        offers = self._offers.at(pointed)
        with st.container(border=True, key="pointed"):
            for offer in (one for one in offers if one.subject and not one.rare):
                with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                    st.markdown(f"**{as_markdown(offer.subject)}**", width="content")
                    self._draw_buttons(offer)
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                for offer in (one for one in offers if not one.subject):
                    self._draw_buttons(offer)
                rare = [one for one in offers if one.rare]
                if rare:
                    with st.popover(_("A word in this cell")):
                        for offer in rare:
                            self._draw_list(offer)
                st.button(
                    _("Close"),
                    on_click=setattr,
                    args=(self.draft, "pointed", None),
                    type="tertiary",
                )

    def _draw_buttons(self, offer: Offer) -> None:
        """What holds now stands out."""
        for one in offer.answers[: offer.likely]:
            st.button(
                as_markdown(one.label),
                key=f"offer-{self.draft.key}-{offer.subject}-{one.corrections!r}",
                type="primary" if one.label == offer.present else "secondary",
                on_click=self._correct,
                args=(one,),
            )
        rest = offer.answers[offer.likely :]
        if rest:
            is_among = any(one.label == offer.present for one in rest)
            label = as_markdown(offer.present or "") if is_among else _("Something else")
            with st.popover(label, type="primary" if is_among else "secondary"):
                self._draw_list(offer, offer.likely)

    def _draw_corrections(self) -> None:
        draft = self.draft
        tables = list(self.read.mapping.tables) if self.read else []
        with st.container(key="corrections"):
            messages.draw_message(SPOT)
            if draft.steps:
                with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                    self._draw_step(draft.steps[-1], described(draft.steps[-1], tables))
                    if len(draft.steps) > 1:
                        with st.popover(_("All {count:,} corrections", count=len(draft.steps))):
                            for step in draft.steps[:-1]:
                                with st.container(horizontal=True, vertical_alignment="center"):
                                    self._draw_step(step, described(step, tables))
            self._draw_memory()

    def _draw_step(self, step: Answer, text: str) -> None:
        st.markdown(as_markdown(text), width="content")
        key = f"take-back-{self.draft.key}-{self.draft.steps.index(step)}-{step.corrections!r}"
        st.button(_("Take back"), key=key, on_click=self.draft.take_back, args=(step,))

    def _draw_memory(self) -> None:
        draft = self.draft
        is_kept = draft.stored is not None and any(
            remembered.recalled(file, sheet) for (file, _name), sheet in draft.sheets.items()
        )
        if not (draft.uses_recalled or is_kept):
            return
        text = _("Read as you corrected an earlier file with these headers.")
        if is_kept:
            text = _("Your corrections are remembered for files with these headers.")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption(text, width="content")
            st.button(_("Forget"), on_click=messages.reported(SPOT, draft.forget))


def _cut(texts: Sequence[str]) -> list[str]:
    return [say(text)[:MOST_LETTERS] for text in texts[:MOST_REMARKS]]
