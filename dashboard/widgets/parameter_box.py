"""A box for a number within limits that steers a calculation, and is no stored work."""

from collections.abc import Callable

from core import InputError
from core.algorithms.request import Parameter
from core.text import joined
from dashboard.app.text.language import say
from dashboard.app.text.typed_numbers import number_within
from dashboard.widgets import controls, messages


def draw_parameter(
    parameter: Parameter,
    present: float,
    on_change: Callable[[float], object],
    *,
    key: str,
    spot: str,
    width: int = 150,
) -> None:
    """An emptied box gives the default. What does not fit is refused, with a message at `spot`."""

    def typed(text: str) -> None:
        is_whole = isinstance(parameter.default, int)
        try:
            number = number_within(
                text, parameter.low, parameter.high, whole=is_whole, default=parameter.default
            )
        except InputError as error:
            raise InputError(joined((parameter.label, error.problems[0].cause))) from None
        on_change(number)

    controls.number(
        say(parameter.label),
        present,
        messages.reported(spot, typed),
        key=key,
        help=say(parameter.help) or None,
        width=width,
    )
