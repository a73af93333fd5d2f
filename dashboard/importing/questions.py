"""What the tables do not say is asked here. Nothing becomes unlimited unasked."""

from collections.abc import Mapping, Sequence
from functools import partial
from statistics import median

import streamlit as st

from core import Incident
from core.editing.import_actions import Completion
from core.importing import gaps
from core.importing.assembly import unplaced_stations
from core.importing.tables.fields import Kind
from core.importing.tables.reading import Reading
from core.importing.tables.rows import SCENE
from core.places.towns import Position
from core.text import msg
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import as_markdown
from dashboard.widgets import place_box, unsaved_inputs
from dashboard.widgets.form import Form

MANY_HOSPITALS, MOST_ASKED = 40, 12


def place(label: str, near: Position | None, *, key: str) -> Position | None:
    found = place_box.ask_place(as_markdown(label), key, near)
    return found.position if found else None


def positions(
    base: Incident, readings: Sequence[Reading], *, key: str
) -> dict[str, Position | None]:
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
            names,
            place(
                _("Where are the {count} stations?", count=len(names)), near, key=f"{key}-stations"
            ),
        )
    return {
        name: place(
            _("Where is the incident?") if name == SCENE else _('Where is "{name}"?', name=name),
            near,
            key=f"{key}-station-{name}",
        )
        for name in names
    }


def fill_in(
    base: Incident, incident: Incident, readings: Sequence[Reading], *, key: str
) -> Completion:
    """Ask about the hospitals that the tables add to `base`, which gives `incident`.

    The completion reads the answers as they are when it is called, and may raise `InputError`.
    """
    listed = sum(len(reading.rows) for reading in readings if reading.kind == "hospitals")
    keep_near: Completion = _as_it_is
    if listed > MANY_HOSPITALS and any(station.position for station in incident.stations):
        keep_near = _ask_radius(incident, key)
    untouched = {hospital.id for hospital in incident.hospitals if hospital in base.hospitals}
    bare = gaps.without_capacity(keep_near(incident)) - untouched
    give_capacity = _ask_capacity(bare, key) if listed and bare else _as_it_is
    return lambda imported: give_capacity(keep_near(imported))


def _as_it_is(incident: Incident) -> Incident:
    return incident


def _ask_radius(incident: Incident, key: str) -> Completion:
    form = Form(f"{key}-near")

    def keep_near(imported: Incident) -> Incident:
        return gaps.hospitals_within(imported, form.read("radius"))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        form.number("radius", msg("Keep hospitals within (km)"), 100, 1, 20_000, width=210)
        kept = keep_near(incident).hospitals
        total = len(incident.hospitals)
        st.caption(_("Keeps {count:,} of {total:,}.", count=len(kept), total=total))
    if not kept:
        st.warning(_("No hospital lies that near. Check where the incident is, or go further."))
    return keep_near


def _ask_capacity(bare: set[str], key: str) -> Completion:
    form = Form(f"{key}-capacity")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown(
            n_(
                "No capacity is given for **{count:,} hospital**.",
                "No capacity is given for **{count:,} hospitals**.",
                len(bare),
            ),
            width=170,
        )
        limit = partial(form.number, least=0, most=1000, whole=True, width=120)
        limit("t1s", msg("T1 an hour", context="column"), 2)
        limit("total", msg("All an hour", context="column"), 6)
        form.tick("no-limit", _("No limit"))

    def give_capacity(imported: Incident) -> Incident:
        if form["no-limit"]:
            return imported
        still_bare = bare & gaps.without_capacity(imported)
        return gaps.with_capacity(imported, still_bare, form.read("t1s"), form.read("total"))

    return give_capacity


def fleet(*, key: str) -> Completion:
    """Ask for the ambulances of a new incident whose tables list none."""
    form = Form(f"{key}-fleet")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown(_("No **ambulances** are listed."), width=170)
        form.number("count", msg("Ambulances at the scene"), 10, 1, 2000, whole=True, width=170)
        form.tick("unlimited", _("As many as needed"))

    def give_ambulances(incident: Incident) -> Incident:
        if form["unlimited"]:
            return incident.replace(settings=incident.settings.replace(unlimited_ambulances=True))
        return gaps.with_ambulances(incident, form.read("count"))

    return give_ambulances


def faults_block(
    readings: Sequence[Reading], names: Mapping[Kind | None, str], *, key: str
) -> bool:
    """A faulty cell is done without only if the user says so; a fault of a whole table blocks."""
    faulty = [reading for reading in readings if reading.problems]
    if not faulty:
        return False
    where = ", ".join(dict.fromkeys(say(names[reading.kind]) for reading in faulty))
    st.warning(
        _(
            "Something is not understood in: {where}. See the marked rows of that sheet.",
            where=where,
        )
    )
    rows = {(id(reading), problem.row) for reading in faulty for problem in reading.problems}
    if any(row is None for _number, row in rows):
        return True
    # The user's consent holds for these faults only.
    faults = tuple(problem for reading in faulty for problem in reading.problems)
    return not unsaved_inputs.tick(
        n_(
            "Go on without what is not understood in {count:,} row",
            "Go on without what is not understood in {count:,} rows",
            len(rows),
        ),
        key=f"{key}-{hash(faults)}",
    )
