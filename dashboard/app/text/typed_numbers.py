"""Numbers as a user types them, with a comma or a point, whatever the browser's language."""

import re

from core import InputError
from core.model.errors import instead, quoted
from core.text import msg
from dashboard.app.text.language import number

_PLAIN = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)", re.ASCII)
# Such as 1.200, which is twelve hundred in Dutch and a little over one in English.
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_WHOLE = msg("must be a whole number from {least:,} to {most:,}")
_WITHIN = msg("must be from {least:,.10g} to {most:,.10g}")


def number_text(value: float | None) -> str:
    """With the language's decimal mark, and none for thousands. `read_number` reads it back."""
    return "" if value is None else number(value, ".10f").rstrip("0").rstrip(".,")


def read_number(text: str, *, below_thousand: bool = False) -> float | None:
    """None for an empty box. Raises `InputError` for what is no number, or could be two.

    A value that is always `below_thousand`, such as a latitude, cannot be two.
    """
    typed = text.strip().replace("−", "-")
    if not typed:
        return None
    if not _PLAIN.fullmatch(typed):
        raise InputError(instead(msg("must be a number"), text))
    doubt = _MAYBE_THOUSANDS.fullmatch(typed)
    decimal_mark = number(0.5, ".1f")[1]
    if doubt and doubt[1] != decimal_mark and not below_thousand:
        raise InputError(
            msg(
                "{typed} can be read in two ways: type {whole} or {fraction}",
                typed=quoted(typed),
                whole=typed.replace(doubt[1], ""),
                fraction=typed.replace(doubt[1], decimal_mark),
            )
        )
    return float(typed.replace(",", "."))


def number_within(
    text: str, least: float, most: float, *, whole: bool = False, default: float | None = None
) -> float:
    """An int if it must be `whole`. An empty box gives the `default`, or is refused without one."""
    value = read_number(text, below_thousand=most < 1000 and not whole)
    if value is None and default is not None:
        return default
    if value is None or not least <= value <= most or (whole and not value.is_integer()):
        expected = _WHOLE if whole else _WITHIN
        raise InputError(instead(expected.fill(least=least, most=most), text))
    return int(value) if whole else value
