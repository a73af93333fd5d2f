"""Which columns of a log hold the tag, the patient, the hospital and the vehicle.

Values say what a column can be. Among those that can, its header adds to its case.
"""

import re
from collections.abc import Callable

from core.importing.load.sheet import text_of
from core.importing.propose.draft import Draft
from core.importing.propose.profiles import HALF, MOST, Profile, share
from core.importing.tables.concepts import meaning_of
from core.importing.tables.facts import EVENTS
from core.importing.tables.fields import field_named
from core.importing.tables.tags import history_of
from core.importing.tables.values import is_only_a_kind, is_unknown
from core.text import msg

# A column's case is about 1 for a plain header, and up to about 0.7 more for its values.
ENOUGH, LOOSE_HEADER, CLOSE = 0.45, 0.6, 0.1
_OF_A_MEASURE = {"time", "minutes", "count", "age", "sex", "notes", "injury", "level", "distance"}
_VAGUE = {
    "number",
    "name",
    "status",
    "team",
    "kind",
    "tag",
    "short",
    "location",
    "patient",
    "scene",
}
_FIRST = re.compile(
    r"(?<![a-z\d])(1|1e|1st|vor\w*|pre\w*|prim\w*|eerste|erst\w*|first|init\w*|sieve|mstart|prior)(?![a-z\d])",
    re.I,
)
_LATER = re.compile(
    r"(?<![a-z\d])([23]|[23]e|2nd|3rd|her\w*|re|retri\w*|nach\w*|se[ck][ou]nd\w*|tweede|zweit\w*|sort|current"
    r"|final\w*|last|latest|laatste|letzte\w*|aktuell\w*|actue\w*|definit\w*|neu\w*|new|nieuw\w*|updated"
    r"|revised|\w*ändert|gewijzigd)(?![a-z\d])",
    re.IGNORECASE,
)
_DEPARTMENT = re.compile(
    r"(zna|seh|ed|a&e|ic|icu|its|op|ok|ct|resus|majors|minors|theatres?"
    r"|ambulanz|notaufnahme|intensiv\w*|\w*station|s[ch]+ock(raum|room)"
    r"|\w+kamer|ward|afdeling|opname)\W*\d*",
    re.IGNORECASE,
)
_OTHER_SCALES = re.compile(r"naca|\b(asa|mts|esi|ais|gcs|zone|level|stufe)\b", re.IGNORECASE)


def choose_tags(draft: Draft, profiles: list[Profile]) -> None:
    """Of the team's tags the last counts. One given at the hospital is not the team's."""
    if "triage" in draft.fields:
        return
    for one in profiles:
        if _is_ivena_code(one) and not any(other.is_named("triage") for other in profiles):
            draft.words |= {text: f"T{text[-1]}" for text in one.texts if text[-1] in "123"}
            draft.give(one.key, "triage", sure=False)
            return
    found = [one for one in profiles if draft.is_free(one.key) and _holds_tags(one)]
    found = [one for one in found if "notes" not in one.concepts] or found
    true = [
        one for one in found if one.concepts & {"true", "actual"} and not _LATER.search(one.header)
    ]
    late = [one for one in found if one.concepts & {"hospital", "arrive", "handover"}]
    own = [one for one in found if one not in true and one not in late] or late[:1]
    own = [one for one in own if one.cells] or own[:1]
    own = [one for one in own if "triage" in one.concepts or one.numbers < HALF] or own[:1]
    for one in true[:1] if "true_triage" not in draft.fields else ():
        draft.give(one.key, "true_triage", sure=one.is_named("true_triage"))
    own.sort(key=_round)
    for one in own:
        draft.give(one.key, "triage", sure=one.is_named("triage") and len(own) == 1)
    at_scene = all(one.concepts & {"scene", "station", "depart", "transport"} for one in own[1:])
    if not at_scene and not any(map(_round, own)) and _differ(own[0], own[-1]):
        _ask_which_tag(draft, own[0], own[-1])
    elif len(own) == 1 and own[0].numbers > HALF and not own[0].concepts:
        _ask_if(draft, own[0], "triage")
    for one in profiles if not own else ():
        if _OTHER_SCALES.search(one.header) and one.tags > MOST and draft.is_free(one.key):
            question = msg(
                "Does {column} hold the triage, with 1 as the most urgent?",
                column=draft.title(one.key),
            )
            draft.ask(question, [one.key], [(one.key, ""), (one.key, "triage")])


def _is_ivena_code(one: Profile) -> bool:
    """Its last digit is the urgency."""
    return (
        one.header.upper() == "PZC" and share(re.compile(r"\d{5}[123]").fullmatch, one.texts) > MOST
    )


def _holds_tags(one: Profile) -> bool:
    if one.times > HALF or _OTHER_SCALES.search(one.header):
        return False
    if "triage" in one.concepts and not one.concepts & {"time", "count"}:
        is_named = one.is_named("triage") or one.is_named("true_triage")
        return (
            one.tags >= HALF or (is_named and one.codes < HALF) or (is_named and len(one.cells) < 3)
        )
    if one.tags < MOST or (
        one.distinct > MOST and one.concepts & {"patient", "number", "tag"} and one.codes > HALF
    ):
        return False
    if share(re.compile(r"[<>~ \d.,]+").fullmatch, one.texts) > HALF:
        is_vague = one.concepts <= {"team", "true", "actual", "status", "tag"} and not one.counts_on
        is_class = one.distinct < HALF and len({*one.texts}) > 1
        return is_vague and (is_class or bool(one.concepts - {"team"})) and not _is_team(one)
    is_sparse = one.filled < HALF and not _round(one)
    return not is_sparse and not one.concepts & (_OF_A_MEASURE - {"notes"}) and not _is_team(one)


def _is_team(one: Profile) -> bool:
    return bool(TEAM_HEADER.fullmatch(one.header)) and (
        one.numbers > HALF or one.header.lower() != "team"
    )


TEAM_HEADER = re.compile(
    r"team|groep|ploeg|ronde|gruppe|durch(gang|lauf)|group|run|rit|fahrt|jaar|jahr|year", re.I
)


def _round(one: Profile) -> int:
    """Below 0 for a first triage, and above it for a later one."""
    return bool(_LATER.search(one.header)) - bool(_FIRST.search(one.header))


def _differ(one: Profile, other: Profile) -> bool:
    pairs = zip(one.rows, other.rows, strict=True)
    both = [(text_of(a), text_of(b)) for a, b in pairs if not is_unknown(a) and not is_unknown(b)]
    return any(history_of(a)[-1:] != history_of(b)[-1:] for a, b in both)


def _ask_which_tag(draft: Draft, first: Profile, last: Profile) -> None:
    question = msg(
        "{first} and {second} both hold a triage. Which did the team go by?",
        first=draft.title(first.key),
        second=draft.title(last.key),
    )
    draft.ask(question, [first.key, last.key], [(last.key, "triage"), (first.key, "triage")])
    # Where the later one is empty, the first still counts.
    doubt = draft.doubts.pop()
    both = tuple(draft.correction("column", one.key, "triage") for one in (first, last))
    draft.doubts.append(
        doubt._replace(answers=(doubt.answers[0]._replace(corrections=both), doubt.answers[1]))
    )


def _ask_if(draft: Draft, one: Profile, name: str) -> None:
    label = field_named("log", name).label
    question = msg(
        'Is {column} the column for "{label}"?', column=draft.title(one.key), label=label
    )
    draft.ask(question, [one.key], [(one.key, name), (one.key, "")])


def _as_patient(one: Profile) -> float:
    if one.clocks > HALF or (one.tags > HALF and one.codes < HALF):
        return 0
    header = one.says("patient")
    if (
        not header
        and one.concepts & {"patient", "tag"}
        and (one.is_code or not one.concepts & (_OF_A_MEASURE | {"status", "triage"}))
    ):
        header = LOOSE_HEADER * one.codes
    if not header:
        is_time = one.times > MOST and not one.counts_on and one.key != "@A"
        if (
            one.concepts - _VAGUE - {"reported"}
            or is_time
            or one.vehicles > HALF
            or len(one.cells) < 2
        ):
            return 0
        if one.distinct < 0.9 and one.known("patient") < MOST:
            return 0
    is_row_number = one.is_row_number
    values = 0.55 * one.codes * one.distinct + 0.4 * one.known("patient") * (not is_row_number)
    case = (header * (0.6 + 0.4 * one.distinct) + values) * min(1, 0.4 + one.filled)
    return max(ENOUGH, HALF * case - CLOSE) if is_row_number and (header or case > ENOUGH) else case


def _as_hospital(one: Profile) -> float:
    is_time = one.times > MOST or (one.elapsed > MOST and one.distinct > HALF)
    if one.clocks > HALF or (is_time and not one.known("hospital")):
        return 0
    header = one.says("hospital")
    if not header and one.concepts & {"hospital", "destination", "facility"}:
        header = (
            LOOSE_HEADER
            * (not one.concepts & (_OF_A_MEASURE | {"triage", "drive", "beds"}))
            * (1 - one.numbers)
        )
    if not header and (
        one.concepts - _VAGUE - {"transport", "town"} or one.vehicles > HALF or one.codes > HALF
    ):
        return 0
    if not header and (
        len({*one.places}) < 2 or any(not claim.weak for claim in one.claims.values())
    ):
        return 0
    if share(_DEPARTMENT.fullmatch, one.places) > HALF:
        return 0
    says_how = share(_is_outcome, one.places)
    alike = len(one.places) > 2 and len({*one.places}) == 1 and not one.hospitals
    case = header * (1 - HALF * max(says_how, alike)) + 0.75 * one.hospitals
    return case * min(1, 0.6 + one.filled)


def _is_outcome(text: str) -> bool:
    """Such as "Transported" or "Hospital", which do not say which one."""
    meaning = meaning_of(text)
    is_vague = bool(meaning.concepts) and not meaning.strange and len(text.split()) == 1
    return is_vague or any(EVENTS[name].fullmatch(text) for name in ("depart", "arrive", "load"))


def _as_vehicle(one: Profile) -> float:
    if one.clocks > HALF:
        return 0
    header = one.says("vehicle")
    if not one.is_named("vehicle") and (
        one.times > MOST or (one.numbers > HALF and one.distinct == 1)
    ):
        return 0
    if not header and one.concepts & {"vehicle", "callsign", "ambulance"}:
        header = LOOSE_HEADER * (not one.concepts & _OF_A_MEASURE) * max(one.codes, one.vehicles)
    if not header and (
        one.concepts - _VAGUE - {"transport", "origin", "destination"} or one.is_named("kind")
    ):
        return 0
    values = 0.65 * max(one.vehicles, one.known("vehicle") * (1 - HALF * one.numbers))
    only_kinds = share(is_only_a_kind, one.texts)
    return (header + values) * (1 - 0.4 * only_kinds) * min(1, 0.6 + one.filled)


_CASES: dict[str, Callable[[Profile], float]] = {
    "patient": _as_patient,
    "hospital": _as_hospital,
    "vehicle": _as_vehicle,
}


def choose_names(draft: Draft, profiles: list[Profile]) -> None:
    """Each field goes to the column with the best case. A close second is asked about."""
    free = [one for one in profiles if draft.is_free(one.key)]
    cases = [(case(one), one, name) for name, case in _CASES.items() for one in free]
    won: dict[str, tuple[float, Profile]] = {}
    losers = []
    for score, one, name in sorted(cases, key=lambda case: -case[0]):
        if score < ENOUGH or not draft.is_free(one.key):
            continue
        if name not in draft.fields:
            draft.give(one.key, name, sure=one.is_named(name))
            won[name] = (score, one)
        elif name in won and one.cells:
            losers.append((score, one, name))
    for score, one, name in losers:
        best, winner = won[name]
        if not draft.is_free(one.key) or one.key in draft.columns:
            continue
        is_outdone = one.is_row_number and winner.concepts & {"patient", "tag", "number"}
        is_close = best - score < CLOSE and one.rows != winner.rows and not is_outdone
        if _replaces(one, winner, name) or _replaces(winner, one, name):
            for each in sorted((one, winner), key=_is_real):
                draft.give(each.key, name, sure=False)
            continue
        draft.give(one.key, "", rival=winner.key, close=is_close)
        if is_close and not (name == "patient" and winner.is_named(name) and not winner.counts_on):
            question = msg(
                'Which column holds "{label}": {first} or {second}?',
                label=field_named("log", name).label,
                first=draft.title(winner.key),
                second=draft.title(one.key),
            )
            draft.ask(question, [winner.key, one.key], [(winner.key, name), (one.key, name)])


def _replaces(one: Profile, winner: Profile, name: str) -> bool:
    """Whether it has the hospital that was reached, where that was not the one intended."""
    return name == "hospital" and _is_real(one) and not _is_real(winner)


def _is_real(one: Profile) -> bool:
    return "actual" in one.concepts or bool(_LATER.search(one.header))


def choose_by_repeats(draft: Draft, profiles: list[Profile]) -> None:
    """In what is otherwise a log, repeating names are hospitals and repeating codes vehicles."""
    if not draft.fields & {"depart_min", "arrive_min"} or not draft.fields >= {"patient", "triage"}:
        return
    free = [one for one in profiles if draft.is_free(one.key) and not one.concepts - _VAGUE]
    free = [one for one in free if one.filled > HALF and one.times < HALF and len({*one.texts}) > 1]
    coded = [one for one in free if one.codes > MOST and one.distinct < 0.9 and one.numbers < HALF]
    if "vehicle" not in draft.fields and len(coded) == 1:
        draft.give(coded[0].key, "vehicle", sure=False)
    named = [one for one in free if one.codes < HALF and one.distinct < MOST and not one.tags]
    if (
        "hospital" not in draft.fields
        and named
        and ("vehicle" in draft.fields or "arrive_min" in draft.fields)
    ):
        draft.give(named[0].key, "hospital", sure=False)
        question = msg("Which column holds the hospital?")
        draft.ask(question, [one.key for one in named], [(one.key, "hospital") for one in named])
