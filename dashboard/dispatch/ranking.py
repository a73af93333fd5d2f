"""Whether plans keep their order on expected survivors under other survival curves."""

from collections.abc import Sequence
from itertools import permutations

from dashboard.app.text.language import _


def ranking_text(
    titles: Sequence[str], now: Sequence[float], other: Sequence[float], preset: str
) -> str:
    """Figures count as they are shown, to one decimal. Of several swaps it names the highest."""
    now, other = [round(value, 1) for value in now], [round(value, 1) for value in other]
    pairs = list(permutations(sorted(range(len(titles)), key=lambda plan: -now[plan]), 2))
    for first, second in pairs:
        if now[first] >= now[second] and other[first] < other[second]:
            return _(
                'The ranking changes under the curves "{preset}": {second} passes {first}.',
                preset=preset,
                first=titles[first],
                second=titles[second],
            )
    for first, second in pairs:
        if now[first] > now[second] and other[first] == other[second]:
            return _(
                'Under the curves "{preset}" no plan passes another, but {second} draws level '
                "with {first}.",
                preset=preset,
                first=titles[first],
                second=titles[second],
            )
    return _('The ranking holds under the curves "{preset}".', preset=preset)
