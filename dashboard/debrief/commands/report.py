"""`surgeboard report`."""

from pathlib import Path
from typing import Annotated

import typer

import core
from core.algorithms.registry import find
from core.algorithms.solver import SECONDS
from core.debriefing.assembly import assemble_debrief
from core.debriefing.logs import TeamLog
from core.formats.incidents import example_log
from core.formats.plans import is_plan_json
from core.importing.exercises import named_in
from core.importing.logs import log_of_plan
from core.importing.tables.reading import Choices
from core.importing.text import read_bytes
from core.model import Goal
from core.model.log import Exercise
from core.text import joined, msg
from dashboard.app.terminal import options
from dashboard.app.terminal.inputs import (
    AsJson,
    File,
    GoalOption,
    RegionFile,
    Seconds,
    load_region,
    load_whole,
    write,
)
from dashboard.app.terminal.output import note, prepare, print_json, print_remarks
from dashboard.app.text.language import _, language, say


def report(
    file: File,
    logs: Annotated[
        list[Path] | None, typer.Argument(help=msg("Teams' logs, or plans."), metavar="[LOG]...")
    ] = None,
    output: Annotated[Path | None, typer.Option(help=msg("The HTML file to write."))] = None,
    as_json: AsJson = False,
    goal: GoalOption = "survivors",
    seconds: Seconds = SECONDS.default,
    sheet: options.SheetName = None,
    start: options.Start = None,
    column: options.Columns = None,
    word: options.Words = None,
    scheme: options.Scheme = None,
    times: options.Times = None,
    unit: options.Unit = None,
    axes: options.Axes = "check",
    accept: options.Accept = False,
    mapping: options.MappingFile = None,
    save_mapping: options.SaveMapping = None,
    region: RegionFile = None,
) -> None:
    from core.debriefing.review import review
    from core.model.scored_plan import ScoredPlan
    from dashboard.app.text.style import PLAN_COLOURS
    from dashboard.debrief.debrief_text import in_team_colours
    from dashboard.debrief.report import report_html
    from dashboard.debrief.report_data import report_data
    from dashboard.debrief.reviewed import Reviewed

    if output is None and not as_json:
        raise core.InputError(msg("give --output REPORT.html, or --json, or both"))
    choices = options.choices_of(
        start=start,
        column=column,
        word=word,
        scheme=scheme,
        times=times,
        unit=unit,
        axes=axes,
        accept=accept,
        mapping=mapping,
    )
    incident, found = _exercise(file, logs or [], choices, sheet, load_region(region), save_mapping)
    incident, found = named_in(Exercise(incident, found), language())
    reviewed = bool(found)
    if not reviewed:
        # Without a log, two simple rules stand in for the teams.
        rules = ("nearest", "soonest")
        found = tuple(
            log_of_plan(say(find(n).title), core.solve(incident, n).plan.trips) for n in rules
        )
    debriefing = assemble_debrief(incident, found)
    incident, teams = debriefing.incident, in_team_colours(debriefing.teams)
    for team in teams:
        _print_doubts(team)
    prepare("best")
    results = _best_plans(teams, goal, seconds)
    pairs = [(team, review(team) if reviewed else None) for team in teams]
    bests = [ScoredPlan.from_result(find("best").title, one, PLAN_COLOURS[-1]) for one in results]
    if output:
        shown = [Reviewed(team, best, own) for (team, own), best in zip(pairs, bests, strict=True)]
        write(output, report_html(shown).encode())
        note(_("Wrote {file}", file=output))
    if as_json:
        print_json(report_data(incident, pairs, results))


def _best_plans(teams: list[TeamLog], goal: Goal, seconds: float) -> list[core.Result]:
    """One for each team. Teams with the same incident share one search."""
    incidents = [team.incident for team in teams]
    results: list[core.Result] = []
    for incident in incidents:
        first = incidents.index(incident)
        if first < len(results):
            results.append(results[first])
        else:
            results.append(core.solve(incident, "best", goal=goal, seconds=seconds))
    return results


def _print_doubts(team: TeamLog) -> None:
    """The rows that were set aside, and then those that need checking."""
    title = team.log.name
    set_aside = [
        _("{team}, set aside. {remark}", team=title, remark=str(remark))
        for remark in team.set_aside
    ]
    print_remarks(set_aside)
    print_remarks([joined((title, str(remark)), ". ") for remark in team.questions])


def _exercise(
    file: str,
    paths: list[Path],
    choices: Choices,
    sheet: str | None,
    region: core.Incident | None,
    save_mapping: Path | None,
) -> Exercise:
    """A plan as JSON is no table, so it is read apart."""
    plans = [path for path in paths if is_plan_json(read_bytes(path))]
    tables = [path for path in paths if path not in plans]
    incident, logs = load_whole(file, tables, choices, sheet, region, save_mapping)
    if plans and plans == paths:
        # When only plans are named, they replace the logs inside the file.
        logs = ()
    logs += tuple(log_of_plan(path.stem, core.load_plan(path).trips) for path in plans)
    if logs:
        return Exercise(incident, logs)
    example = example_log(file, incident, language())
    return Exercise(incident, (example,) if example else ())
