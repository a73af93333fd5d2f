"""What each vehicle does, minute by minute. A shared ride is one bar, with its count."""

from collections.abc import Iterator, Sequence

import plotly.graph_objects as go

from core import Incident
from core.model import TRIAGES, ScoredTrip, Triage
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.referee.rides import rides_of
from dashboard.app.text.language import _, n_
from dashboard.app.text.style import TRIAGE_COLOURS, as_chart_text, triage_label
from dashboard.app.text.vehicle_words import vehicle_label
from dashboard.widgets.charts.panels import clock_axis, name_rows, plan_panels

MOST_NAMED_ROWS = 150
Ride = list[ScoredTrip]


def _row_of(trip: ScoredTrip) -> tuple[bool, str]:
    """Unlimited ambulances have no names, so each goes by its patient."""
    return trip.vehicle is None, trip.vehicle or trip.patient


def _row_name(incident: Incident, name: str, *, fresh: bool) -> str:
    if fresh:
        return _("Ambulance for {patient}", patient=name)
    return vehicle_label(scene_of(incident).vehicles[name])


def _most_urgent(ride: Ride) -> Triage:
    return min((trip.triage for trip in ride), key=TRIAGES.index)


def _spans(
    plans: Sequence[ScoredPlan], rides: list[Ride]
) -> Iterator[tuple[str, str, list[Ride], str, str]]:
    """Each kind of bar: its name, colour and rides, and the times at which it starts and ends."""
    yield _("Driving empty"), "#c9d1db", rides, "set_off_min", "at_station_min"
    carried = {trip.triage for plan in plans for trip in plan.outcome.trips}
    for triage in filter(carried.__contains__, TRIAGES):
        name = _("Carrying {triage}", triage=triage_label(triage))
        own = [ride for ride in rides if _most_urgent(ride) == triage]
        yield name, TRIAGE_COLOURS[triage], own, "depart_min", "arrive_min"
    yield _("Handover"), "#5b6775", rides, "arrive_min", "free_min"


def _is_estimate(plan: ScoredPlan, trip: ScoredTrip) -> bool:
    return plan.is_estimate(trip, "depart_min") or plan.is_estimate(trip, "arrive_min")


def _hover(incident: Incident, plan: ScoredPlan, ride: Ride, start: str, end: str) -> str:
    return as_chart_text(
        n_(
            "Patient {patients} to {hospital}, {start} to {end}",
            "Patients {patients} to {hospital}, {start} to {end}",
            len(ride),
            patients=[trip.patient for trip in ride],
            hospital=scene_of(incident).label(ride[0].hospital),
            start=plan.clock(incident, ride[0], start),
            end=plan.clock(incident, ride[0], end),
        )
    )


def figure(incident: Incident, plans: Sequence[ScoredPlan]) -> go.Figure:
    """One panel a plan, and a row for each vehicle that any uses. Estimated drives are hatched."""
    scene = scene_of(incident)
    trips = [trip for plan in plans for trip in plan.outcome.trips]
    used = {_row_of(trip) for trip in trips if not trip.rides_along}
    order = [
        *((False, name) for name in scene.vehicles),
        *((True, name) for name in scene.patients),
    ]
    rows = {key: number for number, key in enumerate(filter(used.__contains__, order))}
    chart = plan_panels(plans, 120 + 16 * min(len(rows), MOST_NAMED_ROWS))
    for column, plan in enumerate(plans, 1):
        rides = rides_of(plan.outcome.trips)
        for name, colour, own, start, end in _spans(plans, rides):
            hatched = [end == "arrive_min" and _is_estimate(plan, ride[0]) for ride in own]
            chart.add_bar(
                y=[rows[_row_of(ride[0])] for ride in own],
                base=[getattr(ride[0], start) for ride in own],
                x=[getattr(ride[0], end) - getattr(ride[0], start) for ride in own],
                hovertext=[_hover(incident, plan, ride, start, end) for ride in own],
                hoverinfo="text+name",
                text=[str(len(r)) if len(r) > 1 and end == "arrive_min" else "" for r in own],
                textposition="inside",
                insidetextanchor="middle",
                textangle=0,
                textfont_size=11,
                constraintext="none",
                orientation="h",
                name=name,
                legendgroup=name,
                marker={
                    "color": colour,
                    "line_width": 0,
                    "pattern": {
                        "shape": ["/" if estimate else "" for estimate in hatched],
                        "fillmode": "overlay",
                        "fgcolor": "white",
                        "size": 6,
                    },
                },
                showlegend=column == 1,
                row=1,
                col=column,
            )
    chart.update_layout(barmode="overlay", bargap=0.25)
    name_rows(chart, [_row_name(incident, name, fresh=fresh) for fresh, name in rows])
    chart.update_yaxes(tickfont_size=11)
    if len(rows) > MOST_NAMED_ROWS:
        chart.update_yaxes(showticklabels=False)
    clock_axis(chart, incident, max(trip.free_min for trip in trips))
    return chart
