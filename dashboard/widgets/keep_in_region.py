"""The line that offers to keep an incident's corrections in the region in use."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from core import Incident
from core.editing.corrections import LASTING_FIELDS, Correction, corrections_in
from core.editing.descriptions import subject_of
from core.editing.region_actions import keep_corrections
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.state.regions import OpenRegion, open_region, region_in_use
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown
from dashboard.widgets import messages, saved_names

SPOT = "keep-in-region"
LINE_PIXELS = 27


@dataclass
class _Followed:
    """`earlier` holds each row as it was before the user's corrections, by part and present id.

    It is up to date with the incident as last `seen`. The user `added` some rows since the last
    answer, and `kept_in` names the region if that answer was to keep.
    """

    seen: Incident | None = None
    earlier: dict[tuple[str, str], Any] = field(default_factory=dict)
    added: set[tuple[str, str]] = field(default_factory=set)
    kept_in: str = ""

    def follow(self, incident: Incident) -> None:
        if incident == self.seen:
            return
        earlier = {}
        for part in LASTING_FIELDS:
            rows, before = getattr(incident, part), getattr(self.seen or incident, part)
            former_ids = _former_ids(before, rows)
            for row in rows:
                former = (part, former_ids.get(row.id, row.id))
                earlier[part, row.id] = self.earlier.get(former, row)
                if self.seen and (former not in self.earlier or former in self.added):
                    self.added.add((part, row.id))
        self.seen, self.earlier, self.kept_in = incident, earlier, ""

    def settle(self, incident: Incident) -> None:
        """From now on only further changes count."""
        self.seen, self.earlier, self.added = None, {}, set()
        self.follow(incident)

    def corrections(self, region: Incident) -> list[Correction]:
        """A row that was added counts as new, until it is changed itself."""
        if self.seen is None:
            return []
        changed = {}
        for part in LASTING_FIELDS:
            for row in getattr(self.seen, part):
                if self.earlier[part, row.id] != row:
                    changed[part, row.id] = self.earlier[part, row.id]
                elif (part, row.id) in self.added:
                    changed[part, row.id] = None
        return corrections_in(self.seen, changed, region)


def _former_ids(before: tuple[Any, ...], rows: tuple[Any, ...]) -> dict[str, str]:
    """By their new id, for rows that got one and changed in nothing else."""
    present = {row.id for row in rows}
    return {
        new.id: old.id
        for old, new in zip(before, rows, strict=False)
        if old.id not in present and old.replace(id=new.id, assumed=new.assumed) == new
    }


def draw_keep_offer(opened: OpenIncident, place: str = "top", *, holds_room: bool = False) -> None:
    """One line, while there is something to keep. A page can have it in more than one `place`.

    Above a table it `holds_room`, so that no row moves away under the pointer.
    """
    followed = opened.kept(_Followed)
    if followed.seen is None:
        followed.follow(opened.as_opened().incident)
    followed.follow(opened.incident)
    region = open_region() if region_in_use() else None
    corrections = followed.corrections(region.incident) if region else []
    if not region or not (corrections or followed.kept_in):
        if region and holds_room:
            st.space(LINE_PIXELS)
        else:
            st.empty()
        return
    name = saved_names.short_name(region.incident.name)
    with st.container(key=f"keep-{place}", gap=None):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption(as_markdown(_sentence(corrections, followed.kept_in)), width="content")
            if corrections:
                st.button(
                    as_markdown(_("Keep this in {region}", region=name)),
                    key=opened.key(f"keep-{place}"),
                    on_click=messages.reported(SPOT, _keep),
                    args=(opened, region),
                )
                st.button(
                    _("Only in this incident"),
                    key=opened.key(f"not-keep-{place}"),
                    on_click=followed.settle,
                    args=(opened.incident,),
                    type="tertiary",
                )
        messages.draw_message(SPOT)
        if region.problem:
            messages.show_saving(region)


def _sentence(corrections: list[Correction], kept_in: str) -> str:
    if not corrections:
        return _("Kept in {region}. Undo on the Region page takes it back.", region=kept_in)
    names = subject_of([correction.row for correction in corrections])
    if all(correction.target is None for correction in corrections):
        return _("Not in your region yet: {names}.", names=names)
    return _("You changed {names}.", names=names)


def _keep(opened: OpenIncident, region: OpenRegion) -> None:
    followed = opened.kept(_Followed)
    followed.follow(opened.incident)
    region.catch_up()
    if corrections := followed.corrections(region.incident):
        region.do(keep_corrections, corrections)
    followed.settle(opened.incident)
    followed.kept_in = saved_names.short_name(region.incident.name)
