"""`surgeboard card`."""

from itertools import zip_longest
from pathlib import Path
from typing import Annotated

import typer

from core import Incident
from core.algorithms.solver import SEED
from core.formats.samples import sample_text
from core.model.card import COLUMN_NAMES, COLUMNS, Card
from core.text import joined, msg
from dashboard.app.terminal.inputs import AsJson, File, Scheduler, Seed, load, write
from dashboard.app.terminal.output import (
    note,
    prepare,
    print_json,
    print_table,
    printable,
    progress,
)
from dashboard.app.text import wording
from dashboard.app.text.language import _


def card(
    file: File,
    output: Annotated[Path | None, typer.Option(help=msg("The HTML file to write."))] = None,
    as_json: AsJson = False,
    seed: Seed = 0,
    runs: Annotated[
        int | None, typer.Option(help=msg("On how many other incidents to try the card."))
    ] = None,
    scheduler: Scheduler = None,
) -> None:
    from core.what_if.card.trial import RUNS, try_card
    from dashboard.what_if.card.printed_card import card_html
    from dashboard.what_if.card.verdict import card_answer
    from dashboard.what_if.planning_text import assumed_text

    incident = load(file)
    SEED.checked(seed)
    prepare("card", "best")
    runs = RUNS if runs is None else runs
    with progress(msg("Runs")) as report:
        trial = try_card(incident, None, seed, runs, report=report, scheduler=scheduler)
    verdict = joined(card_answer(trial))
    if output:
        write(output, card_html(incident, trial.card, verdict).encode())
        note(_("Wrote {file}", file=output))
    if as_json:
        print_json(
            {
                "tickets": {column: trial.card.column(column) for column in COLUMNS},
                "result": trial.result.to_dict(),
                "runs": trial.runs,
                "losses": {name: loss._asdict() for name, loss in trial.losses.items()},
            }
        )
    else:
        if not output:
            _print_tickets(incident, trial.card)
        print(printable(verdict))
    note(joined((sample_text(incident.notes), wording.ESTIMATE_NOTE, assumed_text(incident))))


def _print_tickets(incident: Incident, made: Card) -> None:
    labels = {hospital.id: hospital.label for hospital in incident.hospitals}
    columns = ([labels[name] for name in made.column(column)] for column in COLUMNS)
    lines = enumerate(zip_longest(*columns, fillvalue=""), 1)
    print_table(["", *COLUMN_NAMES.values()], ([str(number), *line] for number, line in lines))
