"""The options on patients' needs, and what is said of needs before planning."""

from typing import Annotated

import typer

from core import Incident
from core.clinical.needs import named, suggestions, unmet, waived, with_needs
from core.text import msg, plural_msg
from dashboard.app.terminal.output import note, print_remarks
from dashboard.app.text.language import _

Waive = Annotated[bool, typer.Option("--waive", help=msg("Drop the needs that no hospital meets."))]
Suggested = Annotated[
    bool,
    typer.Option(
        "--suggested-needs", help=msg("Add and list the needs that injury and age suggest.")
    ),
]


def settled(incident: Incident, *, waive: bool, suggested: bool) -> Incident:
    """Changed only as the options ask. Every change and every unmet need is said."""
    found = suggestions(incident)
    if suggested:
        incident = with_needs(incident, found)
        for one in found:
            note(
                _(
                    "Patient {patient} now needs {needs}.",
                    patient=one.patient,
                    needs=named(one.needs),
                )
            )
    elif found:
        note(
            plural_msg(
                "Injury or age suggests needs for {count} patient. --suggested-needs adds them.",
                "Injury or age suggests needs for {count} patients. --suggested-needs adds them.",
                len(found),
            )
        )
    groups = unmet(incident)
    if waive:
        print_remarks(
            [
                msg("Waived {needs} for: {who}.", needs=named(one.waived), who=one.patients)
                for one in groups
            ]
        )
        return waived(incident)
    if groups:
        print_remarks([one.text for one in groups])
        note(_("--waive drops the needs that no hospital meets."))
    return incident
