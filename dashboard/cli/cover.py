"""`surgeboard cover`."""

from typing import Annotated

import typer

from core.coverage.models import MODELS
from dashboard.cli.inputs import AsJson, Seconds, Seed
from dashboard.cli.terminal import note, print_json, print_table
from dashboard.text.wording import proof_text


def cover(
    problem: Annotated[
        str, typer.Argument(help="A coverage problem's file, or the sample twente.")
    ],
    model: Annotated[str, typer.Option(help=f"One of: {', '.join(MODELS)}.")],
    seconds: Seconds = 60,
    seed: Seed = 0,
    as_json: AsJson = False,
) -> None:
    """Place ambulances among bases, period by period."""
    from core.coverage import placements
    from core.coverage.problem import load_coverage

    given = load_coverage(problem)
    found = placements.cover(given, model, seconds, seed)
    for text in filter(None, (*found.notes, given.notes)):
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
    rows.append(["Expected coverage", *(f"{placed.coverage:.1%}" for placed in periods)])
    drives = (placed.mean_response_min for placed in periods)
    rows.append(
        ["Mean drive (min)", *("" if drive is None else f"{drive:.1f}" for drive in drives)]
    )
    print_table(["Base", *(period.name for period in given.periods)], rows)
    moves = [
        [period.name, labels[a], labels[b], str(vehicles), f"{minutes:.0f}"]
        for period, placed in zip(given.periods, periods, strict=True)
        for a, b, vehicles, minutes in placed.moves
    ]
    if moves:
        print_table(["At the start of", "From", "To", "Ambulances", "Minutes"], moves)
    print(proof_text(found.proven, found.gap))
