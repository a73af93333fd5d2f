"""What every answer says of its case: each class apart, the fleet, and what is assumed."""

from core import Incident
from core.clinical.triage import triage_name
from core.referee import scene_of
from core.text import joined, msg, plural_msg
from core.what_if.fleet import WITHOUT_POST_MIN, in_service, with_more
from core.what_if.in_time import Case, t1s_passed_over
from dashboard.app.text import wording


def part_of(part: int, whole: int) -> str:
    return msg("{part} of {whole}", part=part, whole=whole)


def classes_text(case: Case) -> str:
    """For T1 and for T2: how many are in time, and when the last leaves the scene."""
    sentences = []
    for triage in ("T1", "T2"):
        kpis = case.result.outcome.kpis.by_class[triage]
        part = part_of(kpis.in_time, kpis.due)
        if kpis.placed < kpis.due:
            sentences.append(
                msg(
                    "{triage}: {part} in time, and {count:,} left at the scene.",
                    triage=triage_name(triage),
                    part=part,
                    count=kpis.due - kpis.placed,
                )
            )
        elif kpis.last_departure_min is not None:
            sentences.append(
                msg(
                    "{triage}: {part} in time, and the last leaves the scene after {minutes:,.0f} "
                    "min.",
                    triage=triage_name(triage),
                    part=part,
                    minutes=kpis.last_departure_min,
                )
            )
    return joined(sentences)


def late_t1s_text(case: Case) -> str:
    """Empty unless the plan trades a T1 who is late anyway for T2s in time."""
    count = len(t1s_passed_over(case))
    if not count:
        return ""
    return plural_msg(
        "To have the most in time, this plan lets {count:,} late T1 wait while T2s leave: do not "
        "dispatch that way.",
        "To have the most in time, this plan lets {count:,} late T1s wait while T2s leave: do not "
        "dispatch that way.",
        count,
    )


def fleet_text(incident: Incident) -> str:
    """What a count of ambulances includes, and which vehicles work beside them."""
    if any(vehicle.role == "command" for vehicle in in_service(incident, "ambulance")):
        command = msg("The count includes the command ambulance, which carries nobody.")
    else:
        command = msg("A command ambulance is not in the count.")
    counts = {name: len(in_service(incident, name)) for name in ("helicopter", "ktw", "bus")}
    words = {
        "helicopter": plural_msg(
            "{count:,} helicopter", "{count:,} helicopters", counts["helicopter"]
        ),
        "ktw": plural_msg("{count:,} KTW", "{count:,} KTWs", counts["ktw"]),
        "bus": plural_msg("{count:,} bus", "{count:,} buses", counts["bus"]),
    }
    others = [words[name] for name, count in counts.items() if count]
    if not others:
        return command
    return joined((command, msg("Also needed for this: {vehicles}.", vehicles=others)))


def assumes_text(incident: Incident) -> str:
    """The crews' times, the goal and the deadlines, on which the share in time rests."""
    text = msg(
        "This assumes {load:g} min at the scene for a patient, {handover:g} min at the hospital, "
        "and a plan for the goal “{goal}” that knows every casualty beforehand.",
        load=incident.settings.load_min,
        handover=incident.settings.handover_min,
        goal=wording.GOAL_NAMES["in_time"],
    )
    return joined((text, deadlines_text(incident)))


def deadlines_text(incident: Incident) -> str:
    """What "in time" means in this incident."""
    settings = incident.settings
    text = msg(
        "In time is care within {t1:g} minutes of injury for T1 and {t2:g} for T2.",
        t1=settings.t1_deadline_min,
        t2=settings.t2_deadline_min,
    )
    if any(patient.deadline_min is not None for patient in scene_of(incident).due):
        return joined((text, msg("Some patients have a deadline of their own.")))
    return text


def posts_text(incident: Incident) -> str:
    """Where ambulances that are added come from, and which are removed."""
    listed = incident.replace(settings=incident.settings.replace(unlimited_ambulances=False))
    larger = with_more(listed, "ambulance", 1)
    if larger.vehicles[-1].base is None:
        added = msg(
            "No post is known here, so added ambulances are assumed to arrive after {minutes} min.",
            minutes=WITHOUT_POST_MIN,
        )
    elif larger.bases == incident.bases:
        added = msg("Added ambulances come from this incident's posts in turn, the nearest first.")
    elif "post_invented" in larger.bases[-1].assumed:
        added = msg("Added ambulances come from assumed posts in the towns nearby, two from each.")
    else:
        added = msg("Added ambulances come from the nearest posts in the register, two from each.")
    return joined((added, msg("The last to arrive are removed first.")))
