"""The form that makes up an incident in the user's region, for an exercise or a drill."""

from collections.abc import Callable
from datetime import date, datetime
from functools import partial

import streamlit as st

from core import Incident, InputError
from core.clinical.triage import triage_name
from core.importing.tables.moments import read_start
from core.model.errors import instead
from core.places.positions import FoundPlace
from core.places.region_middle import middle_town
from core.places.regions import is_near, middle_of
from core.scenarios import MOST_CASUALTIES, Mix, invent
from core.scenarios.call.making import CLASSES
from core.scenarios.kinds import KINDS
from core.text import joined, msg
from dashboard.app.state.open_incident import OpenIncident, open_incident
from dashboard.app.state.regions import region_in_use
from dashboard.app.text.language import _, language, say
from dashboard.app.text.style import as_markdown, triage_label
from dashboard.widgets import place_box, saved_names
from dashboard.widgets.form import Form, refusing, whole_number

USUAL_CASUALTIES, USUAL_TIME = 20, "14:00"
MOST_VARIANTS = 10**6
_START = msg("Date and time")


def draw_incident_form(*, in_full: bool = False) -> Callable[[], OpenIncident]:
    """Gives what makes the incident and opens it. `in_full` also asks for a mix and a start.

    The values are read at the click, as a box that still has the focus reports only then.
    """
    titles = {name: say(kind.title) for name, kind in KINDS.items()}
    form, region = Form("make"), region_in_use()
    usual_place = middle_town(region) if region else ""
    # What was typed for one region is not the place for the next.
    town = f"place-{usual_place}"
    has_mix = in_full and any(form.entered(triage, "").strip() for triage in CLASSES)
    with st.container(horizontal=True):
        form.text(town, _("Town or coordinates"), usual_place)
        form.select("kind", _("What happens"), titles)
        size = (USUAL_CASUALTIES, 1, MOST_CASUALTIES)
        form.number("size", msg("Casualties"), *size, whole=True, width=110, disabled=has_mix)
        if in_full:
            for triage in CLASSES:
                label = triage_label(triage)
                if triage == CLASSES[0]:
                    label = _("or {triage}", triage=label)
                form.text(triage, label, width=70)
            form.text("start", say(_START), f"{date.today():%d-%m-%Y} {USUAL_TIME}", width=160)
        other = _("Another number gives other casualties.")
        form.number("seed", msg("Variant"), 0, 0, MOST_VARIANTS, whole=True, width=90, help=other)
    near = middle_of(region) if region else None
    found = place_box.settle(form[town], partial(form.enter, town), form.key_of(town), near)
    st.caption(as_markdown(_origin_text(region, found)))

    def opening() -> OpenIncident:
        if not form[town].strip():
            raise InputError(msg("Type a town first."))
        mix = _mix_in(form) if in_full else None
        incident = invent(
            form[town],
            form["kind"],
            sum(mix) if mix else form.read("size"),
            form.read("seed"),
            language(),
            region_in_use(),
            mix=mix,
            start=_start_in(form["start"]) if in_full else None,
        )
        return open_incident(incident, resume=True)

    return opening


def _mix_in(form: Form) -> Mix | None:
    """None while all three boxes are empty. Otherwise an empty one is 0."""
    if not any(form[triage].strip() for triage in CLASSES):
        return None
    counts = []
    for triage in CLASSES:
        with refusing(triage_name(triage)):
            counts.append(whole_number(form[triage].strip() or "0", 0, MOST_CASUALTIES))
    return counts[0], counts[1], counts[2]


def _start_in(text: str) -> datetime:
    try:
        return read_start(text)
    except ValueError as error:
        raise InputError(joined((_START, instead(error.args[0], text)), ": ")) from None


def _origin_text(region: Incident | None, place: FoundPlace | None) -> str:
    invented = _("The hospitals are real. Capacities, vehicles and casualties are invented.")
    if region is None:
        return invented
    name = saved_names.short_name(region.name)
    if place and not is_near(region, place.position):
        return joined((_("This place lies outside {region}.", region=name), invented))
    return _("With the hospitals, posts and vehicles of {region}.", region=name)
