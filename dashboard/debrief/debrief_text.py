"""A debrief in words and rows, for the page and the report alike."""

from collections.abc import Sequence

from core import Incident
from core.debriefing.logs import TeamLog
from core.debriefing.review import Mistriage
from core.importing.exercises import TEAM
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.referee.second_look import by_true_triage
from core.text import msg
from core.text.catalogue import in_every_language
from dashboard.app.text import wording
from dashboard.app.text.language import _, say
from dashboard.app.text.style import PLAN_COLOURS, triage_label

MOST_TEAMS = len(PLAN_COLOURS) - 1
TIMES_NOTE = msg(
    "Times are as logged; ≈ marks our estimate. Care is worked out from arrivals and capacities."
)
RATES_NOTE = msg(
    "Under-triage is the share of true T1s and T2s who were tagged too low. Over-triage is the "
    "share of T1 and T2 tags that were too high."
)
Table = list[list[str]]


def team_name(name: str) -> str:
    """The name that we gave a team follows the language, whichever it was stored in."""
    return TEAM if name in in_every_language(TEAM) else name


def in_team_colours(teams: Sequence[TeamLog]) -> list[TeamLog]:
    """The last plan colour is kept for the best plan."""
    return [team.in_colour(PLAN_COLOURS[place % MOST_TEAMS]) for place, team in enumerate(teams)]


def timeline(incident: Incident, team: TeamLog, best: ScoredPlan | None) -> Table:
    """Only what the log says is shown as a fact."""
    scene, clock = scene_of(incident), incident.clock
    ideal = {trip.patient: trip for trip in best.outcome.trips} if best else {}

    is_plan = team.log.in_order

    def shown(minute: float, estimated: bool) -> str:
        return f"≈ {say(clock(minute))}" if estimated and not is_plan else say(clock(minute))

    rows = [
        [
            _("Patient"),
            _("Triage"),
            _("Hospital"),
            _("Vehicle"),
            _("Leaves"),
            _("Arrives"),
            _("Care"),
            _("In hindsight"),
        ]
    ]
    for trip in team.scored.outcome.trips:
        estimated, other = team.unlogged_times(trip.patient), ideal.get(trip.patient)
        care = _("no bed")
        if trip.care_min is not None:
            care = shown(trip.care_min, "arrive_min" in estimated)
        hindsight = ""
        if other:
            hindsight = f"{scene.label(other.hospital)}, {say(clock(other.care_min or 0))}"
        vehicle = trip.vehicle if is_plan else trip.planned.vehicle
        rows.append(
            [
                trip.patient,
                triage_label(trip.triage),
                scene.label(trip.hospital),
                vehicle or "",
                shown(trip.depart_min, "depart_min" in estimated),
                shown(trip.arrive_min, "arrive_min" in estimated),
                care,
                hindsight,
            ]
        )
    return rows


def true_scores(incident: Incident, plans: Sequence[ScoredPlan]) -> Table:
    """A column for each plan: survivors as tagged, then its KPIs by the true triage."""
    truths = [by_true_triage(incident, plan.outcome) for plan in plans]
    tagged = [wording.SURVIVORS.text(plan.outcome.kpis, incident) for plan in plans]
    return [
        ["", *(plan.title for plan in plans)],
        [_("Expected survivors, as tagged"), *tagged],
        *(
            [
                _("{measure}, by true triage", measure=m.label),
                *(m.text(kpis, incident) for kpis in truths),
            ]
            for m in (wording.SURVIVORS, wording.LEFT_BEHIND, wording.WEIGHTED_TIME)
        ),
    ]


def wrong_tags(incident: Incident, wrong: Mistriage, team: ScoredPlan) -> Table:
    """A header, then the under-triaged and the over-triaged patients with their care time."""
    care = {t.patient: incident.clock(t.care_min) for t in team.outcome.trips if t.care_min}
    return [[_("Patient"), _("Tagged"), _("Really"), _("In care")]] + [
        [
            p.id,
            triage_label(p.triage),
            triage_label(p.true_triage or ""),
            care.get(p.id, _("never")),
        ]
        for p in (*wrong.under, *wrong.over)
    ]


def doubts(team: TeamLog) -> list[str]:
    """What the trainer should check before showing the debrief."""
    return [
        *(_("Set aside. {remark}", remark=str(remark)) for remark in team.set_aside),
        *map(str, team.questions),
    ]
