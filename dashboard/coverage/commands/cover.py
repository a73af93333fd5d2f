"""`surgeboard cover`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from core import InputError
from core.coverage.from_tables import Assumptions, parse_region
from core.coverage.models import ADVICE, BY_SIMULATION, CHOICES
from core.coverage.problem import Coverage, load_coverage
from core.coverage.template import template_bytes
from core.formats.incidents import is_saved_json
from core.formats.samples import coverage_sample, sample_text
from core.importing.tables.reading import Choices
from core.importing.text import read_bytes
from core.places.positions import find_place
from core.places.towns import Position
from core.text import msg
from dashboard.app.terminal import options
from dashboard.app.terminal.inputs import AsJson, Seconds, Seed, write, write_mapping
from dashboard.app.terminal.output import note, print_json, print_remarks, print_table, printable
from dashboard.app.text.language import _, language, number

if TYPE_CHECKING:
    from core.coverage.advice import Answer
    from core.coverage.placements import Move

Files = Annotated[
    list[str] | None,
    typer.Argument(
        help=msg("Tables of bases and demand, a coverage problem's file, or the sample twente."),
        metavar="[FILE]...",
    ),
]


def _number(text: str, least: float, most: float | None = None) -> Any:
    return typer.Option(help=text, min=least, max=most)


def cover(
    files: Files = None,
    model: Annotated[str, typer.Option(help=msg("One of: {names}.", names=list(CHOICES)))] = ADVICE,
    seconds: Seconds = 60,
    seed: Seed = 0,
    as_json: AsJson = False,
    template: Annotated[
        Path | None, typer.Option(help=msg("Only write a workbook for your own region here."))
    ] = None,
    ambulances: Annotated[int | None, _number(msg("The fleet; by default today's."), 0)] = None,
    limit: Annotated[float | None, _number(msg("The drive that counts as in time."), 0)] = None,
    service: Annotated[float | None, _number(msg("Minutes a call takes"), 0)] = None,
    days: Annotated[float | None, _number(msg("Calls counted over (days)"), 0.01)] = None,
    yearly_rate: Annotated[float | None, _number(msg("Calls a year per 1,000 people"), 0)] = None,
    cell_km: Annotated[float | None, _number(msg("Cell size (km)"), 0.2, 50)] = None,
    around: Annotated[str | None, typer.Option(help=msg("Keep only what lies around"))] = None,
    radius_km: Annotated[float | None, _number(msg("Within (km)"), 0)] = None,
    column: options.Columns = None,
    unit: options.Unit = None,
    axes: options.Axes = "check",
    accept: options.Accept = False,
    mapping: options.MappingFile = None,
    save_mapping: options.SaveMapping = None,
) -> None:
    """Print the placement and the moves of each period. With `template`, only write that."""
    if template:
        _write_template(template)
        return
    from core.coverage.advice import answer
    from core.coverage.region import Region
    from dashboard.coverage import coverage_text

    about_tables = {
        "days": days,
        "yearly_rate": yearly_rate,
        "cell_km": cell_km,
        "centre": _place(around) if around else None,
        "radius_km": radius_km,
    }
    problem = _load(
        files or [],
        {name: value for name, value in about_tables.items() if value is not None},
        ambulances,
        options.choices_of(column=column, unit=unit, axes=axes, accept=accept, mapping=mapping),
        save_mapping,
    )
    settings = {"limit_min": limit, "service_min": service}
    problem = problem.replace(**{name: v for name, v in settings.items() if v is not None})
    result, region = answer(problem, model, seconds, seed), Region(problem)
    for text in filter(None, (*result.found.notes, sample_text(problem.said_notes))):
        note(text)
    note(coverage_text.method_text(region))
    if as_json:
        print_json(result.to_dict(problem))
        return
    for period in range(len(problem.periods)):
        print(printable(coverage_text.verdict(region, result, period)))
    _print_placement(problem, result)
    _print_moves(problem, _("From today, in"), [check.changes for check in result.checks])
    _print_moves(problem, _("At the start of"), [placed.moves for placed in result.found.periods])
    print(printable(coverage_text.proof_text(result.found)))


def _place(text: str) -> Position:
    position, _town, which = find_place(text, None)
    if which:
        note(which)
    return position


def _write_template(path: Path) -> None:
    if path.exists() or path.suffix.lower() != ".xlsx":
        raise InputError(msg("--template needs a new file name that ends in .xlsx"), str(path))
    write(path, template_bytes(language()))
    note(_("Wrote {file}", file=path))


def _load(
    names: list[str],
    given: dict[str, Any],
    fleet: int | None,
    choices: Choices,
    save_mapping: Path | None,
) -> Coverage:
    if not names:
        raise InputError(msg("give a file, or the sample twente; --template writes one to fill in"))
    is_sample = not Path(names[0]).is_file() and coverage_sample(names[0]) is not None
    if not is_sample and not is_saved_json(read_bytes(names[0]), names[0]):
        files = [(name, read_bytes(name)) for name in names]
        read = parse_region(files, Assumptions(fleet, **given), choices)
        write_mapping(save_mapping, read.mapping)
        print_remarks(read.warnings, read.notes)
        return read.problem
    if given or names[1:]:
        raise InputError(
            msg("this is a whole problem, which takes no more files and no options for tables"),
            names[0],
        )
    problem = load_coverage(names[0])
    if fleet is None:
        return problem
    return problem.replace(periods=[period.replace(vehicles=fleet) for period in problem.periods])


def _print_placement(problem: Coverage, result: "Answer") -> None:
    from dashboard.coverage.coverage_text import share_text

    periods = result.found.periods
    rows = [
        [base.label, *(str(placed.placement[j] or "") for placed in periods)]
        for j, base in enumerate(problem.bases)
        if any(placed.placement[j] for placed in periods)
    ]
    rows.append([_("Simulated"), *(share_text(check.proposed.share) for check in result.checks)])
    if result.found.model not in BY_SIMULATION:
        shares = (number(placed.coverage, ".1%") for placed in periods)
        rows.append([_("Expected coverage, by the formula"), *shares])
    drives = (placed.mean_response_min for placed in periods)
    rows.append(
        [
            _("Mean drive if always free (min)"),
            *("" if drive is None else number(drive, ".1f") for drive in drives),
        ]
    )
    print_table([_("Base"), *(period.label for period in problem.periods)], rows)


def _print_moves(problem: Coverage, title: str, by_period: list[list["Move"]]) -> None:
    labels = [base.label for base in problem.bases]
    rows = [
        [period.label, labels[a], labels[b], str(vehicles), f"{minutes:.0f}"]
        for period, moves in zip(problem.periods, by_period, strict=True)
        for a, b, vehicles, minutes in moves
    ]
    if rows:
        print_table([title, _("From"), _("To"), _("Ambulances"), _("Minutes")], rows)
