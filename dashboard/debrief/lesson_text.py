"""Lessons in words and rows: their cost, the evaluators' figures, and several logs together."""

from collections.abc import Sequence

from core import Incident
from core.clinical.needs import suggestions
from core.debriefing.lessons.lesson import TITLES, Lesson
from core.debriefing.lessons.sentences import numbers
from core.debriefing.review import Review
from core.model.scored_plan import ScoredPlan
from core.text import joined, msg
from dashboard.app.text.language import _, number, say
from dashboard.app.text.style import triage_label
from dashboard.debrief.key_figures import by_true_class, has_wrong_tags

NO_LESSONS = msg("No habit cost this team anything worth a lesson.")
Table = list[list[str]]
# Less than this does not show in two decimals.
LEAST_SURVIVORS = 0.005


def cost_of(lesson: Lesson) -> str:
    """In people and clock times. It is empty where nobody's care was later for it."""
    sentences = [lesson.effect]
    if lesson.saved:
        sentences.append(msg("In time with this put right: {who}.", who=numbers(lesson.saved)))
        if lesson.lost:
            sentences.append(msg("Late instead: {who}.", who=numbers(lesson.lost)))
    if not any(sentences):
        return ""
    if lesson.firm:
        return joined(sentences)
    return msg("If what we assumed is right: {effect}", effect=joined(sentences))


def detail_of(lesson: Lesson) -> str:
    """The model's figure, by which the lessons are ranked."""
    return msg("Model estimate: {count:.2f} expected survivors.", count=lesson.survivors)


def footnotes(incident: Incident, review: Review) -> list[str]:
    """The detail: what a reader must know to weigh the lessons."""
    notes: list[str] = []
    if len(review.lessons) > 1:
        notes.append(msg("Each cost is that of one habit alone. They overlap, and do not add up."))
    if suggestions(incident):
        notes.append(msg("The best plan ignores needs that are only suggested by an injury."))
    driving = review.paced.kpis.expected_survivors - review.outcome.kpis.expected_survivors
    if abs(driving) >= LEAST_SURVIVORS:
        if driving > 0:
            text = msg("Driving slower than given cost {count:.2f} survivors, and is no decision.")
        else:
            text = msg(
                "Driving faster than given gained {count:.2f} survivors, and is no decision."
            )
        notes.append(text.fill(count=abs(driving)))
    return [*notes, msg("Expected survivors are model estimates: they forecast no deaths.")]


def evaluators_figures(incident: Incident, plans: Sequence[ScoredPlan]) -> Table:
    """A class of which someone has no ride to a hospital is not done, whenever the last went."""

    def clock(plan: ScoredPlan, minute: float | None) -> str:
        if minute is None:
            return "–"
        time = say(incident.clock(minute))
        return f"≈ {time}" if minute in plan.estimated_minutes else time

    def last_away(plan: ScoredPlan, triage: str) -> str:
        left = [trip.depart_min for trip in plan.outcome.trips if trip.triage == triage]
        stayed = plan.outcome.kpis.by_class[triage].due - len(left)
        if stayed:
            return _("{count} not to hospital", count=stayed)
        return clock(plan, max(left))

    def in_time(plan: ScoredPlan, triage: str) -> str:
        own = plan.outcome.kpis.by_class[triage]
        return _("{part} of {whole}", part=own.in_time, whole=own.due)

    _truly, plans = by_true_class(incident, plans)
    classes = [one for one in ("T1", "T2") if plans[0].outcome.kpis.by_class[one].due]
    firsts = (clock(p, min((t.depart_min for t in p.outcome.trips), default=None)) for p in plans)
    corner = _("By true class") if has_wrong_tags(incident) else ""
    rows = [[corner, _("Team"), _("Best")], [_("First patient away"), *firsts]]
    for label, figure in (
        (msg("Last {triage} off the scene"), last_away),
        (msg("{triage} in care in time"), in_time),
    ):
        for triage in classes:
            name = say(label.fill(triage=triage_label(triage)))
            rows.append([name, *(figure(plan, triage) for plan in plans)])
    return rows


def habits_by_log(reviews: Sequence[tuple[str, Review]]) -> Table:
    """What each habit cost in each log, in expected survivors. A question is marked as one."""
    costs = [{one.kind: _survivors(one) for one in review.lessons} for _name, review in reviews]
    return [[_("Cost in expected survivors"), *(name for name, _review in reviews)]] + [
        [say(title), *(own.get(kind, "–") for own in costs)]
        for kind, title in TITLES.items()
        if any(kind in own for own in costs)
    ]


def _survivors(lesson: Lesson) -> str:
    return number(lesson.survivors, ".2f") + ("" if lesson.firm else " ?")


def trend(reviews: Sequence[tuple[str, Review]]) -> str:
    """The last log against all before it. A habit that is only a question is not gone or new."""
    *earlier, now = ({one.kind for one in r.lessons if one.firm} for _name, r in reviews)
    asked = {one.kind for one in reviews[-1][1].lessons if not one.firm}
    before = set().union(*earlier) - asked
    sentences = [
        sentence.fill(team=reviews[-1][0], habits=[TITLES[k] for k in TITLES if k in kinds])
        for sentence, kinds in (
            (msg("Gone in {team}: {habits}."), before - now),
            (msg("Still there in {team}: {habits}."), before & now),
            (msg("New in {team}: {habits}."), now - before),
        )
        if kinds
    ]
    return joined(sentences or [msg("None of these logs shows a habit that is worth a lesson.")])
