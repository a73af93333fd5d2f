"""What the tables do not say is asked here. Nothing becomes unlimited unasked."""

from collections.abc import Mapping, Sequence
from statistics import median

import streamlit as st

from core import Incident, InputError
from core.importing import gaps
from core.importing.assembly import unplaced_stations
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Reading
from core.importing.tables.rows import SCENE
from core.places.positions import find_place
from core.places.towns import Position
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import as_markdown

MANY_HOSPITALS, MOST_ASKED = 40, 12


def place(label: str, near: Position | None) -> Position | None:
    text = st.text_input(
        as_markdown(label), placeholder=_("A town, or coordinates such as 52.24, 6.58")
    )
    try:
        position, _town, aside = find_place(text, near) if text.strip() else (None, "", "")
    except InputError as error:
        st.error(as_markdown(str(error)))
        return None
    if aside:
        st.caption(as_markdown(aside))
    return position


def positions(base: Incident, readings: Sequence[Reading]) -> dict[str, Position | None]:
    """For each station that has none; for the scene, if there is no station at all."""
    names = unplaced_stations(base, readings)
    if not base.stations and not any(
        r.rows and r.kind in ("stations", "patients") for r in readings
    ):
        names = [SCENE]
    known = [(row["lat"], row["lon"]) for r in readings for _number, row in r.rows if "lat" in row]
    known += [one.position for one in base.places if one.position]
    near = (median(p[0] for p in known), median(p[1] for p in known)) if known else None
    if len(names) > MOST_ASKED:
        return dict.fromkeys(
            names, place(_("Where are the {count} stations?", count=len(names)), near)
        )
    return {
        name: place(
            _("Where is the incident?") if name == SCENE else _('Where is "{name}"?', name=name),
            near,
        )
        for name in names
    }


def fill_in(incident: Incident, readings: Sequence[Reading]) -> Incident:
    listed = sum(len(reading.rows) for reading in readings if reading.kind == "hospitals")
    if listed > MANY_HOSPITALS and any(station.position for station in incident.stations):
        before = len(incident.hospitals)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            km = st.number_input(_("Keep hospitals within (km)"), 1, 20_000, 100, 10, width=210)
            incident = gaps.hospitals_within(incident, km)
            st.caption(
                _("Keeps {count:,} of {total:,}.", count=len(incident.hospitals), total=before)
            )
        if not incident.hospitals:
            st.warning(_("No hospital lies that near. Check where the incident is, or go further."))
    if bare := gaps.without_capacity(incident) if listed else None:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.markdown(
                n_(
                    "No capacity is given for **{count:,} hospital**.",
                    "No capacity is given for **{count:,} hospitals**.",
                    len(bare),
                ),
                width=170,
            )
            t1s = st.number_input(_("T1 an hour", context="column"), 0, 1000, 2, width=120)
            total = st.number_input(_("All an hour", context="column"), 0, 1000, 6, width=120)
            if not st.checkbox(_("No limit")):
                incident = gaps.with_capacity(incident, bare, t1s, total)
    return incident


def fleet(incident: Incident) -> Incident:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown(_("No **ambulances** are listed."), width=170)
        count = st.number_input(_("Ambulances at the scene"), 1, 2000, 10, width=170)
        unlimited = st.checkbox(_("As many as needed"))
    if unlimited:
        return incident.replace(settings=incident.settings.replace(unlimited_ambulances=True))
    return gaps.with_ambulances(incident, count)


def faults_block(readings: Sequence[Reading], names: Mapping[Kind | None, str]) -> bool:
    """A faulty cell is done without only if the user says so; a fault of a whole table blocks."""
    faulty = [reading for reading in readings if reading.problems]
    if not faulty:
        return False
    where = ", ".join(dict.fromkeys(say(names[reading.kind]) for reading in faulty))
    st.warning(_("Something is not understood in: {where}. See that table's tab.", where=where))
    rows = {(id(reading), problem.row) for reading in faulty for problem in reading.problems}
    if any(row is None for _number, row in rows):
        return True
    return not st.checkbox(
        n_(
            "Go on without what is not understood in {count:,} row",
            "Go on without what is not understood in {count:,} rows",
            len(rows),
        )
    )
