"""A box for a number within limits that steers a calculation, and is no stored work."""

from collections.abc import Callable
from dataclasses import replace

from core import InputError
from core.algorithms.request import Parameter
from dashboard.app.text.language import say
from dashboard.app.text.typed_numbers import read_number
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
        try:
            number = read_number(text)
        except InputError as error:
            raise error.within(parameter.label) from None
        if number is None:
            number = parameter.default
        if float(number).is_integer():
            number = int(number)
        on_change(replace(parameter, name=parameter.label).checked(number))

    controls.number(
        say(parameter.label),
        present,
        messages.reported(spot, typed),
        key=key,
        help=say(parameter.help) or None,
        width=width,
    )
