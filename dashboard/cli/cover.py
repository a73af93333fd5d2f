"""`surgeboard cover`."""

from typing import Annotated

import typer

from core.coverage.models import MODELS
from core.text import msg
from dashboard.cli.inputs import AsJson, Seconds, Seed
from dashboard.cli.terminal import note, print_json, print_table
from dashboard.text.language import _, number, say
from dashboard.text.wording import proof_text
from sample_data import sample_text


def cover(
    problem: Annotated[
        str, typer.Argument(help=msg("A coverage problem's file, or the sample twente."))
    ],
    model: Annotated[str, typer.Option(help=msg("One of: {names}.", names=list(MODELS)))],
    seconds: Seconds = 60,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    from core.coverage import placements
    from core.coverage.problem import load_coverage

    given = load_coverage(problem)
    found = placements.cover(given, model, seconds, seed)
    for text in filter(None, (*found.notes, sample_text(given.notes))):
        note(text)
    if as_json:
        print_json(found.to_dict(given))
        return
    periods, labels = found.periods, [base.label for base in given.bases]
    rows = [
        [label, *(str(placed.placement[j] or "") for placed in periods)]
        for j, label in enumerate(labels)
        if any(placed.placement[j] for placed in periods)
    ]
    rows.append([_("Expected coverage"), *(number(placed.coverage, ".1%") for placed in periods)])
    drives = (placed.mean_response_min for placed in periods)
    rows.append(
        [
            _("Mean drive (min)"),
            *("" if drive is None else number(drive, ".1f") for drive in drives),
        ]
    )
    print_table([_("Base"), *(sample_text(period.name) for period in given.periods)], rows)
    moves = [
        [sample_text(period.name), labels[a], labels[b], str(vehicles), f"{minutes:.0f}"]
        for period, placed in zip(given.periods, periods, strict=True)
        for a, b, vehicles, minutes in placed.moves
    ]
    if moves:
        print_table(
            [_("At the start of"), _("From"), _("To"), _("Ambulances"), _("Minutes")], moves
        )
    print(say(proof_text(found.proven, found.gap)))
