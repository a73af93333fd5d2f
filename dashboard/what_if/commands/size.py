"""`surgeboard size`."""

from typing import Annotated, Literal

import typer

from core.clinical.needs import unmet
from core.formats.samples import sample_text
from core.text import joined, msg
from dashboard.app.terminal.inputs import AsJson, File, load
from dashboard.app.terminal.output import (
    note,
    prepare,
    print_json,
    print_remarks,
    print_table,
    printable,
    progress,
)


def size(
    file: File,
    find: Annotated[
        Literal["ambulances", "casualties"],
        typer.Option(help=msg("The fewest ambulances, or the most T1 and T2 patients.")),
    ],
    target: Annotated[
        float, typer.Option(help=msg("The share of T1 and T2 patients in care in time."))
    ] = 0.9,
    as_json: AsJson = False,
) -> None:
    """Print the answer and the curve that led to it. `target` is a share from 0 to 1."""
    from core.what_if.sizing import find_size
    from dashboard.what_if import planning_text

    incident = load(file)
    print_remarks([need.text for need in unmet(incident)])
    prepare("best")
    with progress(msg("Plans")) as report:
        sizing = find_size(incident, find, target, report=report)
    text = joined(planning_text.sizing_answer(sizing))
    if as_json:
        curve = [
            {
                "count": point.size,
                "share_in_time": point.share,
                "t1_in_time": point.t1_in_time,
                "t1_due": point.t1_due,
                "t2_in_time": point.t2_in_time,
                "t2_due": point.t2_due,
                "share_by_soonest": point.by_rule,
            }
            for point in sizing.curve
        ]
        print_json(
            {
                "find": find,
                "target": target,
                "answer": sizing.answer,
                "reason": text if sizing.answer is None else None,
                "at_least": sizing.at_least,
                "today": sizing.today,
                "short": [one._asdict() for one in sizing.shortages],
                "curve": curve,
                "text": text,
                "for_each_class": sizing.for_each_class,
            }
        )
    else:
        header, *rows = planning_text.sizing_table(sizing)
        print_table(header, rows)
        print(printable(text))
    notes = planning_text.sizing_notes(incident, sizing)
    note(joined((sample_text(incident.notes), notes, planning_text.assumed_text(incident))))
