"""Which sheets are one team's log, and which teams had the same patients."""

import re
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from core.importing.apply.tables import Table
from core.importing.logs import log_of
from core.importing.mapping import Answer, Correction, Doubt
from core.importing.table_set import TableSet, known_names
from core.importing.tables import titles
from core.importing.tables.concepts import meaning_of
from core.model import InputError
from core.model.errors import quoted
from core.model.log import Exercise, Log
from core.model.record import plain
from core.text import joined, msg

# Logs of one scenario differ by at most these shares, or else by one patient. Two teams disagree
# on some tags; unrelated patients with the same number do so on about six in ten.
MOST_ABSENT, MOST_RETAGGED = 0.25, 0.4
TOGETHER = "together"
_ANSWERS = {
    "apart": msg("No, they are separate exercises"),
    TOGETHER: msg("Yes, show the teams side by side"),
}
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_TEAM = re.compile(r"\b(?:team|groep|ploeg|gruppe|group) ?(\w+)", re.IGNORECASE)
_Tags = dict[str, dict[str, str]]


class TeamLog(NamedTuple):
    """`tables` are the numbers of those that it was read from."""

    file: str
    tables: tuple[int, ...]
    log: Log


def team_logs(whole: TableSet) -> list[TeamLog]:
    """Sheets of one file with no patient in common are parts of one log, unless they are headed
    as different years or teams and no list says that their patients belong together.
    """
    found: list[TeamLog] = []
    for i, reading in whole.readings.items():
        if reading.kind != "log":
            continue
        table = whole.tables[i]
        sheet, file = table.sheet, table.file
        log = log_of(sheet.part if table.mapping.own_plan else sheet.title, reading, whole.base)
        own = reading.warnings
        warnings = [reading.placed(text) if text in own else text for text in log.warnings]
        log = log.replace(warnings=warnings, began_min=whole.began.get(i, 0))
        if not whole.lists_patients:
            # With a tag in each row, the log is its own list of patients.
            log = log.replace(
                rows=[one.replace(triage=one.triage or "unknown") for one in log.rows]
            )
        team = TeamLog(file, (i,), log)
        if found and found[-1].file == file:
            before = whole.tables[found[-1].tables[-1]]
            if whole.lists_patients or not _headed_apart(before, table):
                found[-1:] = _joined(whole, found[-1], team)
                continue
        found.append(team)
    files = [team.file for team in found]
    for i, team in enumerate(found):
        if files.count(team.file) == 1:
            found[i] = team._replace(log=team.log.replace(name=Path(team.file).stem[:60]))
    return found


def _headed_apart(table: Table, other: Table) -> bool:
    teams = [_TEAM.findall(one.sheet.title.lower()) for one in (table, other)]
    return _dated_apart(table, other) or (all(teams) and teams[0] != teams[1])


def _dated_apart(table: Table, other: Table) -> bool:
    """By the year in their names, or the date above them."""
    years = [_YEAR.findall(one.sheet.title) for one in (table, other)]
    days = [titles.stated_day(one.titles) for one in (table, other)]
    return (all(years) and years[0] != years[1]) or (all(days) and days[0] != days[1])


def _joined(whole: TableSet, first: TeamLog, second: TeamLog) -> list[TeamLog]:
    """As one, if they are parts of one log."""
    before, log = first.log, second.log
    names = {"first": quoted(before.name), "second": quoted(log.name)}
    if not _tags(whole, first).keys() & _tags(whole, second).keys():
        text = msg("{first} and {second} share no patient, so they are read as one log.", **names)
        whole.notes.append(text)
        both = before.replace(
            rows=[*before.rows, *log.rows],
            notes=[*before.notes, *log.notes, text],
            warnings=[*before.warnings, *log.warnings],
        )
        return [TeamLog(first.file, first.tables + second.tables, both)]
    if meaning_of(log.name).concepts & {"station", "section"}:
        text = msg(
            "{first} and {second} have patients with the same number, so they are read as two "
            "teams. If they are one exercise, give each patient a number of their own.",
            **names,
        )
        whole.warnings.append(text)
        second = second._replace(log=log.replace(warnings=[*log.warnings, text]))
    return [first, second]


def _tags(whole: TableSet, team: TeamLog) -> _Tags:
    """Each of the log's patients, with the tag and the true triage if it gives them."""
    names, found = known_names(whole.base, whole.handbook).get("patient"), _Tags()
    for _, row in (pair for i in team.tables for pair in whole.readings[i].cleared):
        if word := row.get("patient"):
            listed = names.candidates(word) if names else []
            tags = found.setdefault(listed[0] if listed else plain(word).lstrip("0"), {})
            tags |= {
                k: row[k] for k in ("triage", "true_triage") if row.get(k, "unknown") != "unknown"
            }
    return found


def by_scenario(whole: TableSet, teams: Sequence[TeamLog]) -> list[list[TeamLog]]:
    """Groups in which any two logs have nearly the same patients, unless the user says that all
    are one. An empty log fits any.
    """
    if _answer(whole) == TOGETHER:
        return [list(teams)]
    tags = {team.tables: _tags(whole, team) for team in teams}
    groups: list[list[TeamLog]] = []
    for team in teams:
        for group in groups:
            if all(_alike(whole, tags[team.tables], tags[other.tables]) for other in group):
                group.append(team)
                break
        else:
            groups.append([team])
    return groups


def _alike(whole: TableSet, one: _Tags, other: _Tags) -> bool:
    if not one or not other:
        return True
    shared, differences = one.keys() & other.keys(), []
    for name in shared:
        for field in ("true_triage", "triage"):
            if field in one[name] and field in other[name]:
                differences.append(one[name][field] != other[name][field])
                break
    if not shared or sum(differences) > max(1, MOST_RETAGGED * len(differences)):
        return False
    # Some teams write down those who need no hospital, and some do not.
    carried = ("T1", "T2", "T3") if whole.base.settings.carry_t3 else ("T1", "T2")
    due = {name for name, tags in (one | other).items() if tags.get("triage", "T2") in carried}
    absent = max(len(due - one.keys()), len(due - other.keys()))
    return absent <= max(1, MOST_ABSENT * len(due))


def _answer(whole: TableSet) -> str | None:
    said = (one for table in whole.tables for one in table.choices.corrections)
    return {one.subject: one.value for one in said if one.about == "option"}.get("teams")


def doubt_on_teams(whole: TableSet) -> list[Doubt]:
    """Asks about logs that differ, but share patients' numbers and name no other year or day."""
    logs = sum(reading.kind == "log" for reading in whole.readings.values())
    if logs < 2 or whole.lists_patients or not whole.is_new or _answer(whole):
        return []
    try:
        firsts = [group[0] for group in by_scenario(whole, team_logs(whole))]
    except InputError:
        return []
    for one, other in combinations(firsts, 2):
        tables = (whole.tables[team.tables[0]] for team in (one, other))
        if _tags(whole, one).keys() & _tags(whole, other).keys() and not _dated_apart(*tables):
            question = msg(
                "{first} and {second} share patients' numbers, but differ much in who is there or "
                "in their triage. Did they play the same scenario?",
                first=quoted(one.log.name),
                second=quoted(other.log.name),
            )
            answers = tuple(
                Answer(label, (Correction(about="option", subject="teams", value=value),))
                for value, label in _ANSWERS.items()
            )
            return [Doubt("teams", question, (), answers, "--sheet")]
    return []


def why_apart(exercises: Sequence[Exercise]) -> str:
    names = [joined([quoted(log.name) for log in one.logs], " + ") for one in exercises]
    return msg(
        "These logs have different patients, so they are separate exercises: {logs}. If they are "
        "one, add a sheet that lists its patients.",
        logs=joined(names, ", "),
    )
