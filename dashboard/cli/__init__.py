"""The `surgeboard` command. Results go to standard output, notes to standard error."""

import sys

import typer

from core import InputError
from dashboard.app.launch import LAUNCH
from dashboard.app.terminal import options
from dashboard.app.terminal.output import note
from dashboard.app.text.language import computers_language, speaking
from dashboard.cli import speech
from dashboard.cli.commands import COMMANDS

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
for _name, _command in COMMANDS.items():
    app.command(_name)(_command.run)


def main(arguments: list[str] | None = None) -> None:
    """Run a command, by default `open`, and exit. Bad input exits with status 2."""
    if hasattr(sys.stdout, "reconfigure"):  # A Windows pipe may lack a name's letters.
        sys.stdout.reconfigure(errors="replace")
    chosen = None
    try:
        chosen, arguments = speech.split_language(sys.argv[1:] if arguments is None else arguments)
        if not arguments or arguments[0] not in (*COMMANDS, "--help"):
            arguments = ["open", *arguments]
        if chosen and arguments[0] == "open":
            LAUNCH.language = chosen
        with speaking(chosen or computers_language()):
            sys.exit(_run(arguments))
    except InputError as error:
        with speaking(chosen or computers_language()):
            for line in (str(error), *options.hints(error)):
                note(line)
        sys.exit(2)


def _run(arguments: list[str]) -> int:
    group = typer.main.get_command(app)
    if "--help" in arguments:
        speech.word_help(group)
    try:
        return group.main(arguments, prog_name="surgeboard", standalone_mode=False) or 0
    except typer.TyperException as error:
        raise InputError(speech.misuse(error, arguments[0])) from None
