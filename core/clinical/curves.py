"""Named pairs of survival curves. They rank plans and forecast no deaths."""

from typing import NamedTuple

from core.model import Incident, Settings
from core.model.settings import Curve
from core.text import msg


class Preset(NamedTuple):
    title: str
    source: str
    t1: Curve
    t2: Curve


PRESETS = {
    "standard": Preset(
        msg("Standard"),
        msg("Assumed. Close to Sacco's RPM scores 8 and 11, by a second-hand table."),
        Settings().t1_curve,
        Settings().t2_curve,
    ),
    "steep": Preset(
        msg("Steep"),
        msg(
            '"Scenario 5" of the MCI_ADV simulator, probably from Mills, Argon and Ziya (2013). '
            "It favours T2 over T1, against Dutch and German doctrine."
        ),
        Curve(start=0.56, half_min=91, steepness=1.58),
        Curve(start=0.81, half_min=160, steepness=2.41),
    ),
    "moderate": Preset(
        msg("Moderate"),
        msg(
            'The "moderate" scenario of the MATH4202-MCI model, probably from the same paper. '
            "Despite its name it is graver than the steep curves, and also favours T2 over T1."
        ),
        Curve(start=0.24, half_min=47, steepness=1.30),
        Curve(start=0.76, half_min=138, steepness=2.17),
    ),
}


def preset_of(settings: Settings) -> str | None:
    """None for curves of the user's own."""
    own = (settings.t1_curve, settings.t2_curve)
    return next((name for name, one in PRESETS.items() if (one.t1, one.t2) == own), None)


def with_preset(incident: Incident, name: str) -> Incident:
    """The incident with both curves of one of the `PRESETS`."""
    preset = PRESETS[name]
    return incident.replace(
        settings=incident.settings.replace(t1_curve=preset.t1, t2_curve=preset.t2)
    )
