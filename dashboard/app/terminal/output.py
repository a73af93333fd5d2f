"""Results as tables for a terminal."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from threading import Timer

from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table
from rich.text import Text

from core import Incident, Result
from core.algorithms.registry import find
from core.clinical.needs import unmet
from core.clinical.survival import deadline_min, is_in_time
from core.importing.tables.values import NO, YES
from core.referee import scene_of
from core.text import joined
from dashboard.app.text import wording
from dashboard.app.text.assumptions import notes_of
from dashboard.app.text.language import _, number, say, say_all
from dashboard.app.text.style import triage_label

# Compiling that takes longer than this is announced.
QUIET_COMPILE_SECONDS = 3


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in say(text))


def note(text: str) -> None:
    """Print to standard error, so that standard output holds only results."""
    print(printable(text), file=sys.stderr)


def print_remarks(warnings: Sequence[str], notes: Sequence[str] = ()) -> None:
    """What changes results comes last, where it is seen."""
    for text in (*notes, *(_("Warning: {warning}", warning=warning) for warning in warnings)):
        note(text)


def prepare(*algorithms: str) -> None:
    """Compile what these methods need, and say so if that takes a while."""
    slow = Timer(QUIET_COMPILE_SECONDS, note, [say(wording.COMPILING)])
    slow.start()
    try:
        for name in algorithms:
            step = find(name).prepare
            if step:
                step()
    finally:
        slow.cancel()


def print_json(data: object) -> None:
    """Messages in `data` are said in the present language."""
    print(json.dumps(say_all(data), indent=1, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Cells are plain text: Rich reads no markup in them."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for title in header:
        table.add_column(Text(printable(title)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)


def print_trips(incident: Incident, result: Result) -> None:
    """One row a patient who travels, in clock times."""
    names, clock = {place.id: place.label for place in incident.hospitals}, incident.clock
    patients, settings = scene_of(incident).patients, incident.settings
    shared = any(trip.rides_along for trip in result.outcome.trips)

    def in_time(name: str, care_min: float | None) -> str:
        if deadline_min(patients[name], settings) is None:
            return ""
        return YES if is_in_time(patients[name], care_min, settings) else NO

    header = [_("Patient"), _("Triage"), _("Hospital"), _("Vehicle")]
    if shared:
        header.append(_("Ride", context="column"))
    header += [_("Leaves"), _("Arrives"), _("Care"), _("Survival"), _("In time")]
    rows = []
    for trip in result.outcome.trips:
        row = [
            trip.patient,
            triage_label(trip.triage),
            names[trip.hospital],
            trip.vehicle or _("ambulance"),
        ]
        if shared:
            row.append(trip.planned.ride or "")
        care = _("no bed") if trip.care_min is None else clock(trip.care_min)
        survival = "" if trip.survival is None else number(trip.survival, ".0%")
        row += [clock(trip.depart_min), clock(trip.arrive_min), care, survival]
        rows.append([*row, in_time(trip.patient, trip.care_min)])
    print_table(header, rows)


def print_summary(incident: Incident, results: Sequence[Result]) -> None:
    """The headline KPIs side by side with the best starred, then faults and the verdict."""
    outcomes = [result.outcome for result in results]
    rows = []
    for measure in wording.HEADLINES:
        marks = measure.best(outcomes, incident)
        texts = [measure.text(outcome.kpis, incident) for outcome in outcomes]
        rows.append(
            [measure.label, *(say(t) + " *" * m for t, m in zip(texts, marks, strict=True))]
        )
    print_table(["", *(result.algorithm for result in results)], rows)
    said_before = {need.text for need in unmet(incident)}
    for result in results:
        for left in result.outcome.left:
            print(
                printable(
                    _(
                        "LEFT BEHIND by {method}: {patient}. {reason}.",
                        method=result.algorithm,
                        patient=left.patient,
                        reason=left.reason,
                    )
                )
            )
        for breach in result.outcome.breaches:
            print(
                printable(
                    _(
                        "BROKEN RULE in {method}: {breach}.",
                        method=result.algorithm,
                        breach=breach.message,
                    )
                )
            )
        for text in result.notes:
            if text not in said_before:
                note(f"{result.algorithm}: {say(text)}")
    named = [(result.algorithm, result.outcome) for result in results]
    print(printable(wording.verdict(incident, named, results[0].goal)))
    for result in results:
        text = wording.bound_text(result)
        if text:
            print(f"{result.algorithm}: {say(text)}")
    staying = wording.staying(outcomes[0].kpis)
    if staying and outcomes[0].trips:
        print(_("Not due for transport: {patients}.", patients=staying))
    note(joined((notes_of(incident), wording.ESTIMATE_NOTE)))


@contextmanager
def progress(title: str) -> Iterator[Callable[[tuple[int, int]], None]]:
    """A bar in a terminal, and the function that is told how many of how many are done."""
    with Progress(
        console=Console(stderr=True), disable=not sys.stderr.isatty(), transient=True
    ) as bar:
        task = bar.add_task(say(title), total=None)
        yield lambda done: bar.update(task, completed=done[0], total=done[1])
