"""Cells that hold several facts, rows that are events, and facts that stand outside the columns."""

import re
from collections import Counter

from core.clinical import words
from core.importing.load.sheet import text_of
from core.importing.mapping import (
    COLOUR,
    ENTRY,
    EVENT,
    HEADING,
    SHEET_NAME,
    TEAM,
    TIME,
    TITLE,
    Step,
)
from core.importing.propose.draft import HOSPITAL_WORD, Draft
from core.importing.propose.lexicon import learn_words
from core.importing.propose.log_columns import TEAM_HEADER
from core.importing.propose.log_times import holds_times
from core.importing.propose.profiles import HALF, MOST, Profile, share
from core.importing.tables.concepts import meaning_of
from core.importing.tables.destinations import is_stay
from core.importing.tables.facts import CODE, TOWARDS, VEHICLE, Facts, Lexicon, minute_of
from core.importing.tables.tags import TAG, colour_name, tags_in
from core.places.register import candidates
from core.text import msg

NAMES = ("patient", "triage", "vehicle", "hospital")
SOME, MOST_TEAMS, FEWEST_EVENTS = 0.3, 20, 4
_MOVES = ("depart", "arrive", "load", "handover")
_RADIO_STATUS = dict.fromkeys("123", "other") | {"4": "scene", "7": "depart", "8": "arrive"}
_AIMED = re.compile(rf"→|->|\b(?:{TOWARDS}) \w", re.IGNORECASE)
_TIMED = re.compile(r"\b[012]?\d[:.u]?[0-5]\d\b")
_TEAM = re.compile(
    r"\b(team|groep|ploeg|gruppe|group|ronde|durchgang|run|log\w*|blad|sheet|tabelle)\b|\d", re.I
)


def _kinds(facts: Facts) -> set[str]:
    given = {
        "patient": facts.patients,
        "triage": facts.tags,
        "vehicle": facts.vehicle,
        "hospital": facts.hospital,
        "time": facts.time or facts.depart,
        "arrive": facts.arrive,
    }
    return {name for name, value in given.items() if value}


def _texts_to_read(draft: Draft, profiles: list[Profile]) -> list[Profile]:
    """The columns that may hold more than their field."""
    found = []
    for one in profiles:
        strip, name = draft.frame.strips[one.key], draft.field_of(one.key)
        wish = draft.choice_for("split", strip)
        is_settled = name not in ("", *NAMES, "notes", "depart_min", "arrive_min", EVENT)
        is_left = one.key in draft.columns and draft.columns[one.key].chosen and not name
        is_pure = one.times > MOST or (one.numbers + one.clocks > MOST and one.key != ENTRY)
        is_about = one.concepts & {"injury", "age", "sex"} and not one.concepts & {
            "patient",
            "triage",
        }
        if wish == "yes" or (
            wish is None and one.cells and not (is_settled or is_left or is_pure or is_about)
        ):
            found.append(one)
    return found


def choose_team(draft: Draft) -> None:
    """A column or title tells teams apart if the same patients come again under each."""
    patients = draft.strip_of("patient")
    for strip in draft.frame.strips.values() if patients and TEAM not in draft.fields else ():
        if (
            patients
            and draft.is_free(strip.key)
            and (TEAM_HEADER.fullmatch(strip.header) or strip.key == TITLE)
        ):
            pairs = {pair for pair in zip(strip.texts, patients.texts, strict=True) if all(pair)}
            is_repeated = len(pairs) >= 1.5 * len({patient for _, patient in pairs})
            if is_repeated and 1 < len({team for team, _ in pairs}) <= MOST_TEAMS:
                return draft.give(strip.key, TEAM)
    return None


def are_events(draft: Draft, profiles: list[Profile]) -> bool:
    """Whether patients have several rows, or the rows are sentences that tell of moves."""
    patients = next((one for one in profiles if draft.field_of(one.key) == "patient"), None)
    if TEAM in draft.fields or draft.did("unpivot"):
        return False
    timed = [one for one in profiles if one.cells and holds_times(one)]
    if patients and patients.is_row_number and "triage" not in draft.fields:
        patients = None
    if patients and patients.distinct <= MOST and len(patients.cells) >= FEWEST_EVENTS and timed:
        return True
    if len(timed) > 1 or (patients and patients.filled > MOST and patients.codes > HALF):
        return False
    if timed and any(map(_is_radio_status, profiles)):
        return True
    lexicon = Lexicon(draft.words)
    for one in _texts_to_read(draft, profiles):
        moves = [t for t in one.texts if lexicon.facts(t).event in _MOVES or _AIMED.search(t)]
        is_timed = bool(timed) or share(_TIMED.search, moves) > HALF
        if is_timed and len(moves) >= max(2, len(one.texts) / 5) and "hospital" not in one.concepts:
            return True
    return False


def _is_radio_status(one: Profile) -> bool:
    """In Germany 7 is leaving with a patient, and 8 being at the hospital."""
    return "status" in one.concepts and one.numbers > MOST and {"7", "8"} <= {*one.texts}


def _places_of_moves(draft: Draft, mixed: list[Profile]) -> list[str]:
    """Names that stand alone in a cell, and only in rows that tell of a departure or an arrival."""
    lexicon, moving = Lexicon(draft.words), dict[str, list[bool]]()
    for row in zip(*(one.rows for one in mixed), strict=True):
        found = [lexicon.facts(text_of(cell)) for cell in row]
        moves = any(facts.event in _MOVES for facts in found)
        for one, cell, facts in zip(mixed, row, found, strict=True):
            text = text_of(cell)
            is_name = (
                text[:1].isupper() and len(text.split()) < 4 and not any(map(str.isdigit, text))
            )
            is_party = one.concepts & {"origin", "destination", "arrive", "name"} or (
                one.filled > 0.9 and not one.tags
            )
            if is_name and facts.rest == text and not facts.event and not is_party:
                moving.setdefault(text, []).append(moves)
    return [name for name, rows in moving.items() if len(rows) > 1 and share(bool, rows) > MOST]


def read_events(draft: Draft, profiles: list[Profile]) -> None:
    """Every column that is not purely one field is read word by word."""
    draft.table, draft.doubts = draft.table.replace(shape="events"), []
    timed = [one for one in profiles if one.cells and holds_times(one)]
    is_pair = {"depart_min", "arrive_min"} <= draft.fields
    for one in profiles:
        name = draft.field_of(one.key)
        is_party = one.concepts <= {"origin", "destination", "arrive"} and one.hospitals < HALF
        is_time = name in ("depart_min", "arrive_min") and not is_pair
        if (
            is_time
            or (name in ("hospital", "vehicle") and is_party)
            or (name == "triage" and one.tags < MOST)
            or (name == "patient" and one.is_row_number)
        ):
            draft.give(one.key, "")
    if not is_pair and TIME not in draft.fields and timed:
        draft.give(max(timed, key=lambda one: one.filled).key, TIME)
    mixed = [one for one in _texts_to_read(draft, profiles) if not _is_pure(draft, one)]
    learn_words(draft, [text for one in mixed for text in one.texts], sentences=True)
    if "hospital" not in draft.fields:
        draft.words = dict.fromkeys(_places_of_moves(draft, mixed), "hospital") | draft.words
    for one in profiles:
        if _is_radio_status(one):
            draft.words = _RADIO_STATUS | draft.words
            mixed.append(one)
    whole = {
        key: draft.field_of(key) for key in draft.columns if key not in [one.key for one in mixed]
    }
    for one in sorted(mixed, key=lambda one: sum(map(len, one.texts))):
        draft.give(one.key, "")
        draft.add(Step(do="split", columns=[one.key]))
        for part in (*NAMES, TIME):
            draft.give(f"{one.key}.{part}", part)
        for part in ("depart", "arrive"):
            draft.give(f"{one.key}.{part}", f"{part}_min")
    events = [strip for key, strip in draft.frame.strips.items() if key.endswith(f".{EVENT}")]
    # Of those that tell something, the one counts that names most departures and arrivals.
    for strip in sorted(events, key=lambda one: sum(map(one.cells.count, ("depart", "arrive")))):
        draft.give(strip.key, EVENT)
    for key, name in whole.items():
        if name in NAMES:
            draft.give(key, name)


def _is_pure(draft: Draft, one: Profile) -> bool:
    name, lexicon = draft.field_of(one.key), Lexicon({})
    worded = [text if re.search(r"[\s(/]", text) else "" for text in one.texts]
    more = share(lambda text: _kinds(lexicon.facts(text)) - {name}, worded)
    return (
        name in NAMES
        and more < 0.15
        and draft.choice_for("split", draft.frame.strips[one.key]) is None
    )


def split_cells(draft: Draft, profiles: list[Profile]) -> None:
    """A column is split if most of its cells hold a fact that no other column gives."""
    able = [one for one in _texts_to_read(draft, profiles) if _may_be_mixed(draft, one)]
    wished = [one for one in able if draft.choice_for("split", draft.frame.strips[one.key])]
    if draft.fields >= {*NAMES, "depart_min", "arrive_min"} and not wished:
        return
    learn_words(
        draft,
        [text for one in able for text in one.texts],
        sentences=False,
    )
    lexicon = Lexicon(draft.words)
    for one in able:
        own = draft.field_of(one.key)
        counts = Counter(kind for text in one.texts for kind in _kinds(lexicon.facts(text)))
        kinds = {
            kind
            for kind, count in counts.items()
            if count >= (SOME if kind == "arrive" else HALF) * len(one.texts)
        }
        new = (kinds & {*NAMES}) - draft.fields
        times = _times_from(draft, one, kinds) if own != "triage" else {}
        is_stray = (
            not own
            and len(kinds) < 2
            and one.key != ENTRY
            and (one.concepts - {"patient", "notes", "triage"} or new == {"vehicle"})
        )
        if {*times.values()} == {own} and not new:
            times = {}
        is_several = own == "patient" and "triage" in kinds
        if one in wished or ((new or times or is_several) and not is_stray):
            _split(
                draft,
                one,
                new | ({*counts} & {*NAMES}) - draft.fields
                if one.key == ENTRY or one in wished
                else new,
                times,
            )


def _may_be_mixed(draft: Draft, one: Profile) -> bool:
    is_wished = draft.choice_for("split", draft.frame.strips[one.key]) == "yes"
    is_tags = one.tags > MOST and one.key != ENTRY
    has_more = share(lambda text: TAG.search(text) or VEHICLE.search(text), one.texts) > SOME
    is_code = draft.field_of(one.key) == "patient" and one.codes > MOST and not has_more
    return is_wished or ((one.filled >= SOME or one.key == ENTRY) and not (is_tags or is_code))


def _times_from(draft: Draft, one: Profile, kinds: set[str]) -> dict[str, str]:
    """The field for each part of this column that is a time."""
    taken = {draft.field_of(key) for key in draft.columns if key != one.key}
    parts = {}
    if "time" in kinds:
        is_arrival = "arrive" in one.concepts and "depart" not in one.concepts
        if (
            "arrive" not in kinds
            and (is_arrival or "depart_min" in taken)
            and not _has_slots(draft)
        ):
            parts["time"] = "arrive_min"
        else:
            parts |= {"time": "depart_min", "depart": "depart_min"}
    if "arrive" in kinds:
        parts["arrive"] = "arrive_min"
    if one.key == ENTRY:
        return parts
    return {part: name for part, name in parts.items() if name not in taken}


def _has_slots(draft: Draft) -> bool:
    """Whether the rows of a board stand for quarters of an hour or the like."""
    strip = draft.strip_of("depart_min")
    minutes = [
        minute for minute in map(minute_of, strip.cells if strip else ()) if minute is not None
    ]
    return (
        draft.did("unpivot") and len({*minutes}) > 2 and all(minute % 5 == 0 for minute in minutes)
    )


def _split(draft: Draft, one: Profile, new: set[str], times: dict[str, str]) -> None:
    own = draft.field_of(one.key)
    draft.add(Step(do="split", columns=[one.key]))
    codes = draft.frame.strips.get(f"{one.key}.patient")
    is_code = (
        own == "patient"
        and codes is not None
        and Profile(codes, draft.context).distinct < MOST < one.distinct
    )
    if (
        not is_code
        and own != "notes"
        and not (own and draft.columns[one.key].chosen and not new and not times)
    ):
        draft.columns.pop(one.key, None)
        if own in NAMES:
            draft.give(f"{one.key}.rest", own)
            draft.give(f"{one.key}.{own}", own)
    for name in new:
        draft.give(f"{one.key}.{name}", name, sure=False)
    if "hospital" in new:  # Those who stay have other words there.
        rest = draft.frame.strips.get(f"{one.key}.rest")
        stays = [text for text in (rest.texts if rest else ()) if text]
        if rest and stays and all(map(is_stay, stays)):
            draft.give(rest.key, "hospital")
            draft.give(f"{one.key}.hospital", "hospital", sure=False)
    for part, name in times.items():
        draft.give(f"{one.key}.{part}", name, sure=False)
    draft.doubts = [
        doubt for doubt in draft.doubts if one.key not in doubt.key.rpartition("/")[2].split()
    ]


def hospitals_from_titles(draft: Draft, profiles: list[Profile]) -> None:
    """Blocks or sheets that go by hospitals count for more than a column that names none."""
    if "hospital" in draft.fields or any(
        one.hospitals >= HALF or ("hospital" in one.concepts and one.is_named("hospital"))
        for one in profiles
    ):
        return
    for key in (HEADING, TITLE, SHEET_NAME):
        names = {*draft.frame.strips[key].texts} if key in draft.frame.strips else set()
        names |= {*draft.twins} if key == SHEET_NAME and not any(map(is_stay, names)) else set()
        places = [name for name in names if not is_stay(name)]
        if len(places) > 1 and share(draft.context.is_hospital, places) > HALF:
            draft.give(key, "hospital", sure=False)
            return


def read_titles(draft: Draft) -> None:
    """A heading, a title or the sheet's name gives a class, vehicle or hospital that is lacking."""
    for key in (HEADING, TITLE, SHEET_NAME) if draft.has_titles else (HEADING, SHEET_NAME, TITLE):
        names = (
            list(dict.fromkeys(filter(None, draft.frame.strips[key].texts)))
            if key in draft.frame.strips
            else []
        )
        if not names:
            continue
        name = draft.field_of(key) or (_named_by(draft, key, names) if draft.is_free(key) else "")
        if name == "triage" and not all(map(words.is_triage, names)):
            draft.words = {text: tags[0] for text in names if (tags := tags_in(text))} | draft.words
        if name and name not in draft.fields:
            draft.give(key, name, sure=False)


def _named_by(draft: Draft, key: str, names: list[str]) -> str:
    places = [name for name in names if not is_stay(name)]
    is_short = all(len(name.split()) < 7 for name in names)
    if is_short and share(_names_a_class, names) > HALF:
        return "triage"
    if draft.table.kind != "log" or not places:
        return ""
    if share(lambda name: minute_of(name) is not None, names) > MOST:
        return "depart_min"
    if (
        share(
            lambda name: VEHICLE.match(name) or (key != SHEET_NAME and CODE.fullmatch(name)), places
        )
        > HALF
    ):
        return "vehicle"
    if "hospital" in draft.fields:
        return ""
    if is_short and share(draft.context.is_hospital, places) >= HALF:
        if len(names) == 1 and not draft.twins and not draft.table.number:
            # All would go to one hospital, and many a word is the short form of one.
            return "hospital" if _is_plainly_hospital(draft, names[0]) else ""
        return "hospital"
    is_timed = bool(draft.fields & {"depart_min", "arrive_min"}) or key == HEADING
    if not is_timed or share(_TEAM.search, places) > HALF:
        return ""
    if key != SHEET_NAME:
        return "hospital" if len(names) > 1 else ""
    twins = draft.twins
    if (
        not twins
        or not meaning_of(names[0]).strange
        or meaning_of(names[0]).concepts - {"hospital"}
    ):
        return ""
    if not any(map(draft.context.is_hospital, twins)):
        question = msg("Is each sheet named after the hospital of its patients?")
        draft.ask(question, [key], [(key, "hospital"), (key, "")])
    return "hospital"


def _names_a_class(name: str) -> bool:
    return len(tags_in(name)) == 1 or (words.is_triage(name) and name.isalpha())


def _is_plainly_hospital(draft: Draft, name: str) -> bool:
    is_spelt = len(name) > 4 and candidates(name)[1]
    return bool(HOSPITAL_WORD.search(name)) or is_spelt or draft.context.knows("hospital", name)


def read_colours(draft: Draft) -> None:
    """Where no triage is written, the colours of a column may be it. A key says what they mean."""
    tags, is_chosen = (
        draft.strip_of("triage"),
        any(one.subject == COLOUR for one in draft.chosen("column")),
    )
    if not draft.sheet.colours or (tags and any(tags.texts) and not is_chosen):
        return
    legend = _legend(draft)
    usual = {"red", "orange", "yellow", "green", *legend, *draft.words}
    best, most = None, 0.0
    for strip in sorted(
        draft.written, key=lambda one: draft.field_of(one.key) not in ("triage", "patient")
    ):
        found = [draft.sheet.colours.get(at[1:]) if at else None for at in strip.spots]
        names = [
            colour_name(rgb) if rgb else ""
            for rgb, text in zip(found, strip.texts, strict=True)
            if text or strip is tags or not any(strip.texts)
        ]
        case = share(usual.__contains__, names) * (len({*names} & usual) > 1 or is_chosen)
        if case > most:
            best, most = strip, case
    if best is None or (most < HALF and not is_chosen):
        return
    draft.add(Step(do="colour", columns=[best.key]))
    used = {*draft.frame.strips[COLOUR].texts}
    if "yellow" not in used and "red" in used:
        legend.setdefault("orange", "T2")
    draft.words = legend | draft.words
    draft.take_choices()
    if draft.is_free(COLOUR):
        draft.give(COLOUR, "triage", sure=False)
        if not legend and "red" not in used:
            draft.ask(
                msg("Do the colours show the triage?"), [COLOUR], [(COLOUR, "triage"), (COLOUR, "")]
            )


def _legend(draft: Draft) -> dict[str, str]:
    """A coloured cell with one class in it or beside it, on any sheet of the file."""
    found: dict[str, set[str]] = {}
    for sheet in (one for one in draft.context.sheets if one.file == draft.sheet.file):
        for (row, column), rgb in sheet.colours.items():
            cells = sheet.rows[row][column : column + 2] if row < len(sheet.rows) else []
            text = next(filter(None, map(text_of, cells)), "")
            if len(tags := tags_in(text.rpartition("=")[2][:60])) == 1 and colour_name(rgb):
                found.setdefault(colour_name(rgb), set()).add(tags[0])
    return {colour: tags.pop() for colour, tags in found.items() if len(tags) == 1}
