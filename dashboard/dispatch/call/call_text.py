"""A call's answer in words, the same on the page, on paper and in a terminal."""

from collections import Counter

from core.clinical.triage import triage_name
from core.model import Triage
from core.scenarios.call.ambulances import SMALLEST_GAIN
from core.scenarios.call.answer import Answer, HospitalRow
from core.scenarios.call.making import CLASSES
from core.text import joined, msg, plural_msg
from dashboard.app.text import wording

HEADER = (
    msg("Hospital"),
    msg("Drive", context="call"),
    *map(triage_name, CLASSES),
    msg("Room to spare"),
)
ROOM_NOTE = msg("Room to spare is for more patients in the hospital's busiest hour.")
# A shorter wait at the door is not worth a word.
LONG_WAIT_MIN = 15


def whom_to_call(answer: Answer) -> str:
    """Such as "Call 16 ambulances (1 stays for command) and 1 helicopter."."""
    ambulances: str = plural_msg("{count} ambulance", "{count} ambulances", answer.ambulances)
    among = []
    if answer.ktws:
        among.append(plural_msg("{count} is a KTW", "{count} are KTWs", answer.ktws))
    if answer.command:
        among.append(
            plural_msg("{count} stays for command", "{count} stay for command", answer.command)
        )
    if among:
        ambulances = msg("{ambulances} ({among})", ambulances=ambulances, among=among)
    parts = [ambulances]
    if answer.buses:
        parts.append(plural_msg("{count} bus", "{count} buses", answer.buses))
    if answer.helicopters:
        parts.append(plural_msg("{count} helicopter", "{count} helicopters", answer.helicopters))
    if len(parts) == 1:
        return msg("Call {vehicles}.", vehicles=ambulances)
    return msg("Call {vehicles} and {last}.", vehicles=parts[:-1], last=parts[-1])


def outlook(answer: Answer) -> str:
    """When the last of each class leaves, and how many reach care in time."""
    incident, kpis = answer.incident, answer.result.outcome.kpis
    lasts = []
    for triage in CLASSES:
        minutes = [one.depart_min for one in answer.result.outcome.trips if one.triage == triage]
        if minutes and not answer.unplaced[triage]:
            lasts.append(joined((triage_name(triage), incident.clock(max(minutes)))))
    leaving = msg("The last to leave the scene: {times}.", times=lasts) if lasts else ""
    return joined((wording.in_time_text(incident, kpis), leaving))


def rule(answer: Answer) -> str:
    """Why so many ambulances."""
    if answer.staying == answer.counts and answer.ambulances > answer.command:
        return msg("Nobody is to be driven, but an ambulance stands by in case someone gets worse.")
    if answer.incident.settings.unlimited_ambulances:
        return msg("Ambulances are unlimited here, so each patient has one at the scene at once.")
    if answer.more_would_help:
        return msg("As things stand now, more ambulances would help.")
    if not answer.has_reserve:
        return msg("No more ambulances are listed. If you can get more, call them too.")
    return msg(
        "More ambulances would get no T1 away sooner, nobody more into care in time, and under "
        "{share:.0%} more survivors by the model's estimate.",
        share=SMALLEST_GAIN,
    )


def alarms(answer: Answer) -> list[str]:
    """Who has no place, which rules a departure broke, and which T2s are late."""
    outcome = answer.result.outcome
    lines: list[str] = []
    for reason, count in Counter(one.reason for one in outcome.left).items():
        lines.append(msg("{count} without a hospital. {reason}.", count=count, reason=reason))
    lines += [joined((breach.message, "."), "") for breach in outcome.breaches]
    t2s = outcome.kpis.by_class["T2"]
    if answer.counts["T1"] and t2s.in_time < t2s.placed:
        late = t2s.placed - t2s.in_time
        lines.append(
            plural_msg("{count} T2 reaches care late.", "{count} T2s reach care late.", late)
        )
    return lines


def assumed(answer: Answer) -> str:
    """One line. The notes say where the hospitals come from."""
    incident, codes = answer.incident, answer.incident.assumed_codes()
    parts: list[str] = []
    if answer.counts["T1"]:
        level1 = sum(one.needs_level1 for one in incident.patients if one.triage == "T1")
        parts.append(msg("level 1 for {some} of {all} T1s", some=level1, all=answer.counts["T1"]))
    parts.append(
        msg(
            "{load:g} minutes to load and {handover:g} at the hospital",
            load=incident.settings.load_min,
            handover=incident.settings.handover_min,
        )
    )
    parts.append(msg("everyone ready to leave at once"))
    if "capacity_invented" in codes:
        parts.append(msg("invented capacities"))
    if "vehicle_invented" in codes:
        parts.append(msg("invented vehicles, all free at their posts"))
    parts.append(msg("estimated drives"))
    return joined((msg("Assumed: {things}.", things=joined(parts, "; ")), incident.notes))


def hospital_name(row: HospitalRow) -> str:
    """With its level if that is 1, and what else a commander must know of it."""
    remarks: list[str] = [msg("level 1")] if row.hospital.level == 1 else []
    if row.flown:
        remarks.append(msg("helicopter brings {count}", count=row.flown))
    if not remarks:
        return row.hospital.label
    return msg("{hospital} ({remarks})", hospital=row.hospital.label, remarks=joined(remarks, "; "))


def drive(row: HospitalRow) -> str:
    return msg("{minutes:.0f} min", minutes=row.minutes)


def room(answer: Answer, row: HospitalRow) -> str:
    """Such as "3 (1 T1)". A hospital at which patients queue says for how long.

    For T3s it gives no minutes, as the capacity that they queue under is one for T1s and T2s.
    """
    if row.closed:
        return msg("closed", context="hospital")
    trips = [trip for trip in answer.result.outcome.trips if trip.hospital == row.hospital.id]
    longest = max((trip.wait_min or 0 for trip in trips if trip.triage != "T3"), default=0)
    if longest >= LONG_WAIT_MIN:
        return msg("{minutes:.0f} min wait", minutes=longest)
    if any((trip.wait_min or 0) >= LONG_WAIT_MIN for trip in trips):
        return msg("T3s may wait")
    if row.room == 0:
        return msg("full", context="hospital")
    total = msg("no limit", context="hospital") if row.room is None else str(row.room)
    if row.t1_room is None:
        return total
    return msg("{room} ({t1} × T1)", room=total, t1=row.t1_room)


def other_rows(answer: Answer) -> dict[str, Counter[Triage]]:
    """Those who go to no hospital, so that each column adds up to its count."""
    rows = {msg("Treated at the scene"): answer.staying, msg("No hospital"): answer.unplaced}
    return {title: counts for title, counts in rows.items() if any(counts[one] for one in CLASSES)}


def table(answer: Answer) -> list[list[str]]:
    """The header, and then the rows."""

    def cells(counts: Counter[Triage]) -> list[str]:
        return [str(counts[triage] or "") for triage in CLASSES]

    rows = [
        [hospital_name(row), drive(row), *cells(row.sent), room(answer, row)] for row in answer.rows
    ]
    rows += [[title, "", *cells(counts), ""] for title, counts in other_rows(answer).items()]
    return [list(HEADER), *rows]
