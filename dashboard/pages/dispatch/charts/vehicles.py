"""What each vehicle does, minute by minute."""

from collections.abc import Sequence

import plotly.graph_objects as go

from core import Incident
from core.model import TRIAGES, ScoredTrip
from core.referee import scene_of
from dashboard.text.language import _
from dashboard.text.shown import Shown
from dashboard.text.style import TRIAGE_COLOURS, as_chart_text, triage_label
from dashboard.widgets.charts.panels import clock_axis, name_rows, plan_panels

MOST_NAMED_ROWS = 150


def _row_of(trip: ScoredTrip) -> tuple[bool, str]:
    """Unlimited ambulances have no names, so each goes by its patient."""
    return trip.vehicle is None, trip.vehicle or trip.patient


def figure(incident: Incident, plans: Sequence[Shown]) -> go.Figure:
    scene = scene_of(incident)
    trips = [trip for plan in plans for trip in plan.outcome.trips]
    used = {_row_of(trip) for trip in trips}
    order = [
        *((False, name) for name in scene.vehicles),
        *((True, name) for name in scene.patients),
    ]
    rows = {key: number for number, key in enumerate(filter(used.__contains__, order))}
    chart = plan_panels(plans, 120 + 16 * min(len(rows), MOST_NAMED_ROWS))
    carried = {trip.triage for trip in trips}
    for column, plan in enumerate(plans, 1):
        own = plan.outcome.trips
        spans = [
            (_("Driving empty"), "#c9d1db", [(t, t.set_off_min, t.at_station_min) for t in own]),
            *(
                (
                    _("Carrying {triage}", triage=triage_label(triage)),
                    TRIAGE_COLOURS[triage],
                    [(t, t.depart_min, t.arrive_min) for t in own if t.triage == triage],
                )
                for triage in filter(carried.__contains__, TRIAGES)
            ),
            (_("Handover"), "#5b6775", [(t, t.arrive_min, t.free_min) for t in own]),
        ]
        for name, colour, parts in spans:
            chart.add_bar(
                y=[rows[_row_of(trip)] for trip, _start, _end in parts],
                base=[start for _trip, start, _end in parts],
                x=[end - start for _trip, start, end in parts],
                hovertext=[
                    as_chart_text(
                        _(
                            "Patient {patient} to {hospital}, {start} to {end}",
                            patient=trip.patient,
                            hospital=scene.label(trip.hospital),
                            start=incident.clock(start),
                            end=incident.clock(end),
                        )
                    )
                    for trip, start, end in parts
                ],
                hoverinfo="text+name",
                orientation="h",
                name=name,
                legendgroup=name,
                marker={"color": colour, "line_width": 0},
                showlegend=column == 1,
                row=1,
                col=column,
            )
    chart.update_layout(barmode="overlay", bargap=0.25)
    name_rows(
        chart,
        [_("Ambulance for {patient}", patient=name) if fresh else name for fresh, name in rows],
    )
    chart.update_yaxes(tickfont_size=11)
    if len(rows) > MOST_NAMED_ROWS:
        chart.update_yaxes(showticklabels=False)
    clock_axis(chart, incident, max(trip.free_min for trip in trips))
    return chart
