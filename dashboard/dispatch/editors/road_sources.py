"""Where road times can come from: the main roads, an OpenStreetMap extract or an OSRM server."""

from functools import partial

import streamlit as st

from core.editing.row_actions import take_road_times, use_roads
from core.places import osrm
from core.places.roads.extract import ExtractDrives, read_extract_until
from core.places.roads.pbf import MOST_MB
from core.text import joined, msg
from dashboard.app.background.jobs import JOBS
from dashboard.app.background.workers import in_worker
from dashboard.app.launch import LAUNCH
from dashboard.app.state.open_incident import OpenIncident
from dashboard.app.text.language import _
from dashboard.app.text.style import as_markdown
from dashboard.widgets import controls, messages
from dashboard.widgets.progress import Running, follow, watcher

SERVER, SPOT = "osrm-server", "roads"


def draw_road_sources(opened: OpenIncident) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(_("Use the roads"), on_click=messages.reported(SPOT, _use), args=(opened,))
        st.caption(_("The main roads of the Netherlands, Belgium and Germany. Given times stay."))
    with st.expander(_("Exact roads, anywhere")):
        _draw_extract(opened)
        _draw_server(opened)
    messages.draw_message(SPOT)


def _use(opened: OpenIncident, extract: ExtractDrives | None = None) -> None:
    before = opened.incident
    opened.do(use_roads, extract)
    if opened.incident == before:
        messages.confirm(SPOT, msg("Nothing changed: these roads add no time to those you have."))


def _draw_extract(opened: OpenIncident) -> None:
    """The file is read as soon as it is dropped. A click then stores its times."""
    label = _("An OpenStreetMap extract (.osm.pbf) of at most {size} MB", size=MOST_MB)
    upload = st.file_uploader(label, key=opened.key("road-extract"))
    if upload is None:
        JOBS.watch(watcher(SPOT), {})
        return
    key = (upload.file_id, tuple(place.position for place in opened.incident.places))
    work = partial(in_worker, partial(read_extract_until, upload.getvalue(), opened.incident))
    job = JOBS.watch(watcher(SPOT, _("Reading the roads")), {key: work})[key]
    is_done = job.done.is_set()
    follow([] if is_done else [Running(_("Reading the roads"), job, reports=False)])
    if is_done and job.error:
        st.error(as_markdown(job.error))
    elif is_done and job.result:
        st.button(
            _("Use this file's roads"),
            type="primary",
            on_click=messages.reported(SPOT, _use),
            args=(opened, job.result),
        )


def _draw_server(opened: OpenIncident) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        server = controls.value(
            st.text_input,
            _("Your OSRM server"),
            *controls.remembered(SERVER, ""),
            key=SERVER,
            placeholder="http://localhost:5000",
            width=280,
        )
        st.button(
            _("Get road times"),
            disabled=not server.strip(),
            on_click=messages.reported(SPOT, _ask_server),
            args=(opened,),
        )
        st.caption(_("They replace the given ambulance times, and stay in the incident."))


def _ask_server(opened: OpenIncident) -> None:
    server = controls.remembered(SERVER, "")[0]
    with st.spinner(_("Asking the server")):
        with_roads, notes = osrm.with_road_times(opened.incident, server, offline=LAUNCH.offline)
    known = set(opened.incident.travel)
    opened.do(take_road_times, [leg for leg in with_roads.travel if leg not in known])
    messages.confirm(SPOT, joined(notes))
