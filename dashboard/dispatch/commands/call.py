"""`surgeboard call`."""

from pathlib import Path
from typing import Annotated

import typer

from core.model import Triage
from core.model.log import Exercise
from core.scenarios.call.answer import answer_call
from core.scenarios.call.making import make_call
from core.text import joined, msg
from dashboard.app.terminal.inputs import (
    AsJson,
    Place,
    RegionFile,
    load_region,
    note_which_town,
    write_exercise,
)
from dashboard.app.terminal.output import note, print_json, print_table, printable
from dashboard.app.text.language import language
from dashboard.dispatch.call import call_text

Count = Annotated[int, typer.Option(help=msg("How many casualties of this class there are."))]


def call(
    at: Place,
    t1: Count = 0,
    t2: Count = 0,
    t3: Count = 0,
    region: RegionFile = None,
    output: Annotated[
        Path | None, typer.Option(help=msg("A .json or .xlsx file to write."))
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Print the answer to a first call. `output` gets the incident, with the vehicles called."""
    counts: dict[Triage, int] = {"T1": t1, "T2": t2, "T3": t3}
    answer = answer_call(*make_call(at, counts, load_region(region), language()))
    note_which_town(at)
    if output:
        write_exercise(output, Exercise(answer.incident))
    if as_json:
        print_json(answer.to_dict())
        for alarm in call_text.alarms(answer):
            note(alarm)
    else:
        print(printable(joined((call_text.whom_to_call(answer), call_text.outlook(answer)))))
        header, *rows = call_text.table(answer)
        print_table(header, rows)
        for line in (*call_text.alarms(answer), call_text.rule(answer)):
            print(printable(line))
    note(call_text.assumed(answer))
