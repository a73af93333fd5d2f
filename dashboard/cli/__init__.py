"""The `surgeboard` command. Results go to standard output, notes to standard error."""

import sys
from collections.abc import Callable

import typer

from core import InputError
from dashboard.cli import (
    compare,
    convert,
    cover,
    options,
    read,
    report,
    score,
    server,
    solve,
    stress,
    tags,
)
from dashboard.cli.terminal import printable

app = typer.Typer(
    help="Plan and compare the transport of patients in a mass-casualty incident. "
    "With no command, `surgeboard [FILE]` opens the dashboard; see `surgeboard open --help`.",
    add_completion=False,
    pretty_exceptions_enable=False,
)
COMMANDS: dict[str, Callable[..., None]] = {
    "open": server.open_dashboard,
    "solve": solve.solve,
    "compare": compare.compare,
    "score": score.score,
    "read": read.read,
    "convert": convert.convert,
    "report": report.report,
    "stress": stress.stress,
    "cover": cover.cover,
    "tags": tags.tags,
}
for _name, _command in COMMANDS.items():
    app.command(_name)(_command)


def main(arguments: list[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else arguments
    if not arguments or arguments[0] not in (*COMMANDS, "--help"):
        arguments = ["open", *arguments]
    if hasattr(sys.stdout, "reconfigure"):  # A Windows pipe may lack a name's letters.
        sys.stdout.reconfigure(errors="replace")
    try:
        app(arguments, prog_name="surgeboard")
    except InputError as error:
        print(printable("\n".join([str(error), *options.hints(error)])), file=sys.stderr)
        sys.exit(2)
