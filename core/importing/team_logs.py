"""Which sheets are one team's log, and which teams had the same patients."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from core.clinical.triage import is_due
from core.importing.apply.tables import Table
from core.importing.logs import log_of
from core.importing.names import Names
from core.importing.table_set import TableSet
from core.importing.tables import titles
from core.importing.tables.concepts import meaning_of
from core.model import Incident
from core.model.errors import quoted
from core.model.log import Exercise, Log
from core.model.record import plain
from core.text import joined, msg

# Logs of one scenario differ by at most these shares, or else by one patient. Two teams disagree
# on some tags; unrelated patients with the same number do so on about six in ten.
MOST_ABSENT, MOST_RETAGGED = 0.25, 0.4
_YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
_TEAM = re.compile(r"\b(?:team|groep|ploeg|gruppe|group) ?(\w+)", re.IGNORECASE)


class TeamLog(NamedTuple):
    """`tables` are the numbers of those that it was read from."""

    file: str
    tables: tuple[int, ...]
    log: Log


def team_logs(whole: TableSet, incident: Incident) -> list[TeamLog]:
    """Sheets of one file with no patient in common are parts of one log, unless they are headed
    as different years or teams and no list says that their patients belong together.
    """
    found: list[TeamLog] = []
    for i, reading in whole.readings.items():
        if reading.kind != "log":
            continue
        table = whole.tables[i]
        sheet, file = table.sheet, table.file
        log = log_of(sheet.part if table.mapping.own_plan else sheet.title, reading, incident)
        own = reading.warnings
        warnings = [reading.placed(text) if text in own else text for text in log.warnings]
        team = TeamLog(file, (i,), log.replace(warnings=warnings))
        if found and found[-1].file == file:
            before = whole.tables[found[-1].tables[-1]]
            if whole.lists_patients or not _headed_apart(before, table):
                found[-1:] = _joined(whole, incident, found[-1], team)
                continue
        found.append(team)
    files = [team.file for team in found]
    for i, team in enumerate(found):
        if files.count(team.file) == 1:
            found[i] = team._replace(log=team.log.replace(name=Path(team.file).stem[:60]))
    return found


def _headed_apart(table: Table, other: Table) -> bool:
    pairs = zip(_heading(table), _heading(other), strict=True)
    return any(one and two and one != two for one, two in pairs)


def _heading(table: Table) -> tuple[object, ...]:
    """The year and the team in its name, and the date above its table."""
    sheet, day = table.sheet, titles.stated_day(table.titles)
    return _YEAR.findall(sheet.title), _TEAM.findall(sheet.title.lower()), day


def _joined(whole: TableSet, incident: Incident, first: TeamLog, second: TeamLog) -> list[TeamLog]:
    """As one, if they are parts of one log."""
    before, log = first.log, second.log
    names = {"first": quoted(before.name), "second": quoted(log.name)}
    if not _tags(whole, incident, first).keys() & _tags(whole, incident, second).keys():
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


def _tags(whole: TableSet, incident: Incident, team: TeamLog) -> dict[str, dict[str, str]]:
    """Each of the log's patients, with the tag and the true triage if it gives them."""
    names, found = Names.of("patient", incident.patients), dict[str, dict[str, str]]()
    for _, row in (pair for i in team.tables for pair in whole.readings[i].cleared):
        if word := row.get("patient"):
            tags = found.setdefault((names.candidates(word) or [plain(word)])[0], {})
            tags |= {
                k: row[k] for k in ("triage", "true_triage") if row.get(k, "unknown") != "unknown"
            }
    return found


def absent_from(whole: TableSet, incident: Incident, team: TeamLog) -> list[str]:
    """The patients who needed a hospital, and whom this log does not mention."""
    own = _tags(whole, incident, team)
    return [p.id for p in incident.patients if p.id not in own and is_due(p, incident.settings)]


def by_scenario(
    whole: TableSet, incident: Incident, teams: Sequence[TeamLog]
) -> list[list[TeamLog]]:
    """Groups in which any two logs have nearly the same patients. An empty log fits any."""
    tags = {team.tables: _tags(whole, incident, team) for team in teams}
    groups: list[list[TeamLog]] = []
    for team in teams:
        for group in groups:
            if all(_alike(incident, tags[team.tables], tags[other.tables]) for other in group):
                group.append(team)
                break
        else:
            groups.append([team])
    return groups


def _alike(
    incident: Incident, one: dict[str, dict[str, str]], other: dict[str, dict[str, str]]
) -> bool:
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
    carried = ("T1", "T2", "T3") if incident.settings.carry_t3 else ("T1", "T2")
    due = {name for name, tags in (one | other).items() if tags.get("triage", "T2") in carried}
    absent = max(len(due - one.keys()), len(due - other.keys()))
    return absent <= max(1, MOST_ABSENT * len(due))


def why_apart(exercises: Sequence[Exercise]) -> str:
    names = [joined([quoted(log.name) for log in one.logs], " + ") for one in exercises]
    return msg(
        "These logs have different patients, so they are separate exercises: {logs}. If they are "
        "one, add a sheet that lists its patients.",
        logs=joined(names, ", "),
    )
