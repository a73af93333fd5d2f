"""The commands, and what the help says of each."""

from collections.abc import Callable
from typing import NamedTuple

from core.text import Message, msg
from dashboard.app import server
from dashboard.coverage.commands import cover
from dashboard.debrief.commands import report
from dashboard.dispatch.commands import call, compare, score, solve
from dashboard.exercise.commands import make, pack
from dashboard.importing.commands import convert, read
from dashboard.region.commands import region
from dashboard.training.commands import tags
from dashboard.what_if.commands import card, size, stress, sweep


class Command(NamedTuple):
    run: Callable[..., None]
    about: Message


ABOUT = msg(
    "Plan and compare the transport of patients in a mass-casualty incident. With no command, "
    "`surgeboard [FILE]` opens the dashboard; see `surgeboard open --help`."
)
COMMANDS = {
    "open": Command(
        server.open_dashboard,
        msg("Open the dashboard. This is what `surgeboard` does with no command."),
    ),
    "call": Command(
        call.call, msg("From a place and three numbers: the hospitals, and the ambulances to call.")
    ),
    "solve": Command(solve.solve, msg("Plan an incident with one algorithm.")),
    "compare": Command(compare.compare, msg("Set the plans of several algorithms side by side.")),
    "score": Command(score.score, msg("Have the referee score a plan.")),
    "read": Command(read.read, msg("Print a table's rows as a JSON list, as they are understood.")),
    "convert": Command(
        convert.convert, msg("Write an incident, with its logs, as JSON or as a workbook.")
    ),
    "region": Command(
        region.region, msg("Write the hospitals, posts and vehicles around a place, to correct.")
    ),
    "make": Command(make.make, msg("Make up an incident for a drill, at any place.")),
    "pack": Command(
        pack.pack, msg("Write an exercise's cards and papers to print, and a log for its scribe.")
    ),
    "report": Command(
        report.report,
        msg("Debrief the logs that are named, or else those in FILE, or else two rules of thumb."),
    ),
    "stress": Command(
        stress.stress, msg("Score plans over many runs with uncertain travel times and capacities.")
    ),
    "size": Command(
        size.size, msg("Find how many ambulances you need, or how many casualties you can handle.")
    ),
    "sweep": Command(sweep.sweep, msg("Plan the same incident at many places in the region.")),
    "card": Command(card.card, msg("Make a distribution card for this site, to print.")),
    "cover": Command(cover.cover, msg("Place ambulances among bases, period by period.")),
    "tags": Command(
        tags.tags,
        msg("Send made-up tags to a live exercise. Now and then an earlier patient gets worse."),
    ),
}
