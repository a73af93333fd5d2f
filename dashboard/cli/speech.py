"""`--language`, and Typer's help and complaints in that language."""

from functools import partial
from typing import Annotated, Any, Literal, get_args, get_origin, get_type_hints

import typer
from pydantic import ValidationError

from core import InputError
from core.model.errors import explain, instead, quoted, with_suggestion
from core.text import joined, msg
from core.text.catalogue import PSEUDO, languages
from dashboard.app.text.language import _, say
from dashboard.cli.commands import ABOUT, COMMANDS

OPTION = "--language"


def split_language(arguments: list[str]) -> tuple[str | None, list[str]]:
    """The language asked for, and the other arguments. It must be known before Typer speaks."""
    chosen, others, rest = None, list[str](), iter(arguments)
    for argument in rest:
        name, equals, value = argument.partition("=")
        if argument == "--":
            others += [argument, *rest]
        elif name == OPTION:
            chosen = (value if equals else next(rest, "")).lower()
            if chosen not in (*languages(), PSEUDO):
                raise InputError(
                    msg(
                        "--language must be one of {known}, not {found}",
                        known=languages(),
                        found=quoted(chosen),
                    )
                )
        else:
            others.append(argument)
    return chosen, others


def word_help(group: Any) -> None:
    """Puts the help of Typer's group of commands in the present language."""
    _word_frame()
    group.help = say(ABOUT)
    for name, command in group.commands.items():
        command.help = say(COMMANDS[name].about)
        hints = get_type_hints(COMMANDS[name].run, include_extras=True)
        for parameter in command.params:
            declared = hints[parameter.name].__metadata__[0]
            parameter.help = say(declared.help)
            parameter.rich_help_panel = say(declared.rich_help_panel)
    for command in (group, *group.commands.values()):
        command.params += _common_options()
        command.add_help_option = False
        command.format_usage = partial(_write_usage, command)


def _write_usage(command: Any, context: typer.Context, formatter: Any) -> None:
    pieces = " ".join(command.collect_usage_pieces(context))
    formatter.write_usage(context.command_path, pieces, prefix=f"{_('Usage:')} ")


def _word_frame() -> None:
    from typer import rich_utils

    rich_utils.ARGUMENTS_PANEL_TITLE = _("Arguments")
    rich_utils.OPTIONS_PANEL_TITLE = _("Options")
    rich_utils.COMMANDS_PANEL_TITLE = _("Commands")
    rich_utils.DEFAULT_STRING = _("[default: {value}]", value="{}")
    rich_utils.REQUIRED_LONG_STRING = _("[required]")


def _common_options() -> list[Any]:
    def show_help(context: typer.Context, asked: bool) -> None:
        if asked:
            typer.echo(context.get_help())
            raise typer.Exit

    language = typer.Option(
        OPTION,
        metavar="|".join(languages()),
        help=_("Default: this computer's language."),
        expose_value=False,
    )
    helps = typer.Option(
        "--help",
        help=_("Show this message and exit."),
        callback=show_help,
        is_eager=True,
        expose_value=False,
    )

    def holder(
        chosen: Annotated[str | None, language] = None, asked: Annotated[bool, helps] = False
    ) -> None: ...

    app = typer.Typer(add_completion=False)
    app.command()(holder)
    return list(typer.main.get_command(app).params)


def misuse(error: Any, command: str) -> str:
    """Typer's complaint about the arguments, as a message."""
    cause: str = error.format_message()
    parameter = getattr(error, "param", None)
    if parameter:
        name = parameter.get_error_hint()
        if hasattr(error, "param_type"):
            cause = msg("{name} is required.", name=name)
        else:
            reason = _reason(error, command)
            cause = msg("Invalid value for {name}: {reason}", name=name, reason=reason)
    elif hasattr(error, "possibilities"):
        unknown = msg("there is no option {name}", name=quoted(error.option_name))
        cause = with_suggestion(unknown, error.option_name, error.possibilities or ())
    elif hasattr(error, "option_name") and command in COMMANDS:
        if _is_flag(command, error.option_name):
            cause = msg("{name} takes no value.", name=error.option_name)
        else:
            cause = msg("{name} needs a value.", name=error.option_name)
    elif type(error).__name__ == "UsageError" and command in COMMANDS:
        cause = msg("There are more arguments than this command takes.")
    return joined((cause, msg("See `surgeboard {command} --help`.", command=command)), "\n")


def _is_flag(command: str, name: str) -> bool:
    app = typer.Typer(add_completion=False)
    app.command()(COMMANDS[command].run)
    options: list[Any] = typer.main.get_command(app).params
    return any(name in (*one.opts, *one.secondary_opts) and one.is_flag for one in options)


def _reason(error: Any, command: str) -> str:
    """In the words that a file's faults get. A Typer that does not use pydantic keeps its own."""
    if not isinstance(error.__cause__, ValidationError):
        return str(error.message)
    hint = get_type_hints(COMMANDS[command].run)[error.param.name]
    for kind in (hint, *get_args(hint)):
        if get_origin(kind) is Literal:
            expected = msg("must be one of {expected}", expected=get_args(kind))
            return instead(expected, error.__cause__.errors()[0]["input"])
    return explain(error.__cause__, None)[0].cause
