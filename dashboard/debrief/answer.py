"""A debrief's answer in words: who reached care how late, and how many casualties there were."""

from core.clinical.triage import triage_name
from core.debriefing.lateness import Late, late_patients
from core.debriefing.lessons.sentences import person
from core.debriefing.logs import TeamLog
from core.debriefing.review import casualties, mistriage
from core.model import EPSILON
from core.model.scored_plan import ScoredPlan
from core.referee import scene_of
from core.text import joined, msg, plural_msg
from dashboard.app.text import wording
from dashboard.app.text.language import _, n_, say
from dashboard.app.text.style import triage_label
from dashboard.debrief.key_figures import by_true_class, has_wrong_tags

Table = list[list[str]]


def late_lines(team: TeamLog, most: int) -> list[str]:
    """A sentence for each of the `most` gravest cases, and one that counts the others."""
    late = late_patients(team)
    lines = [_late_sentence(team, one) for one in late[:most]]
    if len(late) > most:
        more = plural_msg(
            "{count:,} more patient was not in time.",
            "{count:,} more patients were not in time.",
            len(late) - most,
        )
        lines.append(more)
    return lines


def in_time(team: TeamLog, best: ScoredPlan | None) -> str:
    """How many of the most urgent class had care in time, beside the best plan once it is there."""
    plans = [team.scored, best] if best else [team.scored]
    _truly, recounted = by_true_class(team.incident, plans)
    classes = recounted[0].outcome.kpis.by_class
    triage = "T1" if classes["T1"].due else "T2"
    is_mistagged = has_wrong_tags(team.incident)
    if not classes[triage].due and is_mistagged:
        return msg("{team}: nobody was truly T1 or T2.", team=team.scored.title)
    if not classes[triage].due:
        return msg("{team}: nobody is tagged T1 or T2.", team=team.scored.title)
    name: str = triage_name(triage)
    if is_mistagged:
        name = msg("true {triage}", triage=name)
    sentence = msg("{team}: {part} of {whole} {triage} in care in time.")
    if best and is_mistagged:
        sentence = msg(
            "{team}: {part} of {whole} {triage} in care in time; the best plan in hindsight, with "
            "the team's tags, has {best}."
        )
    elif best:
        sentence = msg(
            "{team}: {part} of {whole} {triage} in care in time; the best plan in hindsight has "
            "{best}."
        )
    counted = sentence.fill(
        team=team.scored.title,
        part=classes[triage].in_time,
        whole=classes[triage].due,
        triage=name,
        best=recounted[-1].outcome.kpis.by_class[triage].in_time,
    )
    return joined((counted, *_reservations(team, best)))


def _reservations(team: TeamLog, best: ScoredPlan | None) -> list[str]:
    """What would make the count of those in time flatter the team, or wrong it."""
    lines: list[str] = []
    more = team.outcome.kpis.unplaced - best.outcome.kpis.unplaced if best else 0
    if more > 0 and not team.set_aside:
        lines.append(
            msg("The team got {count} fewer into hospital care than that plan.", count=more)
        )
    used = {trip.vehicle for trip in team.outcome.trips}
    for vehicle in team.incident.vehicles:
        if best and vehicle.role == "command" and vehicle.id in used:
            text = msg(
                "The team also used {vehicle}, which the best plan keeps at the scene for command."
            )
            lines.append(text.fill(vehicle=vehicle.id))
    if breaches := team.outcome.breaches:
        broken = plural_msg(
            "The team broke {count:,} rule: {rule}.",
            "The team broke {count:,} rules, among them: {rule}.",
            len(breaches),
            rule=breaches[0].message,
        )
        lines.append(broken)
    if team.set_aside:
        set_aside = plural_msg(
            "{count:,} row set aside: see Log.",
            "{count:,} rows set aside: see Log.",
            len(team.set_aside),
        )
        lines.append(set_aside)
    return [*lines, *(best.cut_short_notes if best else ())]


def casualty_count(team: TeamLog) -> str:
    """Such as "45 casualties: 9 T1, 15 T2, 19 T3, 2 dead."."""
    counts = casualties(team.incident)
    if not counts:
        return _("There are no patients yet.")
    classes = joined([wording.count_of(count, triage) for triage, count in counts.items()], ", ")
    if has_wrong_tags(team.incident):
        classes = msg("{classes} by true class", classes=classes)
    return n_(
        "{count:,} casualty: {classes}.",
        "{count:,} casualties: {classes}.",
        sum(counts.values()),
        classes=classes,
    )


def triage_rates(team: TeamLog) -> list[str]:
    """A sentence each for under-triage and over-triage, or none if no true class is known.

    A true class is often given only where the tag was wrong, and a rate among those would be
    100%. So the sentences only count, unless every T1 and T2 has one.
    """
    wrong = mistriage(team.incident)
    if wrong is None:
        return []
    patients = scene_of(team.incident).patients.values()
    if any(p.triage in ("T1", "T2") and not p.true_triage for p in patients):
        known = sum(bool(p.true_triage) for p in patients)
        counted = msg(
            "Tagged too low: {under}, too high: {over}. The true class is known for {known}."
        )
        return [counted.fill(under=len(wrong.under), over=len(wrong.over), known=known)]
    lines: list[str] = []
    if wrong.under_rate is not None:
        under = msg("Under-triage {rate:.0%} ({part} of {whole}).")
        lines.append(under.fill(rate=wrong.under_rate, part=len(wrong.under), whole=wrong.urgent))
    if wrong.over_rate is not None:
        over = msg("Over-triage {rate:.0%} ({part} of {whole}).")
        whole = wrong.tagged_urgent
        lines.append(over.fill(rate=wrong.over_rate, part=len(wrong.over), whole=whole))
    return lines


def counts(team: TeamLog) -> str:
    """The casualties by class, and the rates of wrong triage."""
    return joined((casualty_count(team), *triage_rates(team)))


def deadlines(team: TeamLog) -> str:
    """What "late" is measured against."""
    settings = team.incident.settings
    return msg(
        "In time means care within {t1:g} min of the injury for a T1 and {t2:g} min for a T2, "
        "unless a patient has a deadline of their own.",
        t1=settings.t1_deadline_min,
        t2=settings.t2_deadline_min,
    )


def late_table(team: TeamLog) -> Table:
    """A header, and a row for everyone who was not in time."""
    rows = [[_("Patient"), _("Triage"), _("In care"), _("Minutes late")]]
    for late in late_patients(team):
        care, minutes = _("not in a hospital"), "–"
        if late.minutes is not None:
            care, minutes = _care_time(team, late), str(_whole_minutes(late.minutes))
        rows.append([say(person(late.patient)), say(_class_of(late)), care, minutes])
    return rows


def _late_sentence(team: TeamLog, late: Late) -> str:
    who = person(late.patient, _class_of(late))
    if late.trip is None:
        return msg("{who} was not taken to hospital.", who=who)
    if late.minutes is None:
        return msg("{who} reached a hospital that had no bed.", who=who)
    return plural_msg(
        "{who} reached care at {time}, {count:,} minute late.",
        "{who} reached care at {time}, {count:,} minutes late.",
        _whole_minutes(late.minutes),
        who=who,
        time=_care_time(team, late),
    )


def _class_of(late: Late) -> str:
    if late.tag == late.patient.triage:
        return triage_label(late.tag)
    return msg(
        "{triage}, tagged {tag}", triage=triage_name(late.patient.triage), tag=triage_name(late.tag)
    )


def _care_time(team: TeamLog, late: Late) -> str:
    """It is our estimate unless care starts at a logged arrival."""
    trip = late.trip
    assert trip and trip.care_min is not None
    time = say(team.incident.clock(trip.care_min))
    waited = trip.care_min > trip.arrive_min + EPSILON
    if waited or team.scored.is_estimate(trip, "arrive_min"):
        return f"≈\xa0{time}"
    return time


def _whole_minutes(minutes: float) -> int:
    """Someone who is late is never "0 minutes late"."""
    return max(1, round(minutes))
