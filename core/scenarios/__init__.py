"""An incident made up at any place: invented casualties, in a region of real hospitals."""

from datetime import datetime
from random import Random

from core.model import Incident, InputError
from core.scenarios import notes
from core.scenarios.casualties import make_casualties
from core.scenarios.happenings import with_happenings
from core.scenarios.kinds import KINDS, Mix, kind_named
from core.scenarios.setting import incident_at
from core.text import joined, msg
from core.text.catalogue import ENGLISH, said

MOST_CASUALTIES = 2000
_DAY = datetime(2026, 5, 12)

__all__ = ["MOST_CASUALTIES", "Mix", "invent"]


def invent(
    place: str,
    kind: str,
    casualties: int,
    seed: int = 0,
    language: str = ENGLISH,
    region: Incident | None = None,
    *,
    mix: Mix | None = None,
    start: datetime | None = None,
) -> Incident:
    """`place` is a town or coordinates. The language changes names and texts, nothing else.

    The incident gets its own copy of `region`. Without one, or at a place outside it, a region is
    made from the register. The notes say which it was. A `mix` must add up to `casualties`;
    without one the kind's usual shares hold.
    """
    kind = kind_named(kind)
    if not 1 <= casualties <= MOST_CASUALTIES:
        raise InputError(msg("the casualties must number 1 to {most:,}", most=MOST_CASUALTIES))
    if mix and (min(mix) < 0 or sum(mix) != casualties):
        raise InputError(
            msg("the mix must be three numbers that add up to {count:,}", count=casualties)
        )
    rng, profile = Random(f"{kind} {casualties} {seed}"), KINDS[kind]
    some_time = _DAY.replace(hour=rng.randrange(7, 21), minute=rng.randrange(0, 60, 5))
    patients, worsening = make_casualties(profile, mix or profile.mix_of(casualties), rng, language)
    incident, town, origin = incident_at(place, patients, region, language)
    told = joined([*origin, *notes.on_guesses(incident), notes.MODEL_MADE])
    return with_happenings(incident, worsening, rng, language).replace(
        name=said(msg("{kind} at {place}", kind=profile.title, place=town), language),
        start=start or some_time,
        notes=said(told, language),
    )
