"""Sentences on a placement of ambulances: its simulated figure, the advice, and what is proven."""

import math

from core.coverage.advice import Answer, Check
from core.coverage.models import ADVICE, BY_DRIVE, BY_SIMULATION, EXTRA
from core.coverage.placements import Cover
from core.coverage.region import Region
from core.coverage.simulation import CALLS, Estimate, Use
from core.text import joined, msg, plural_msg

MOST_BASES_NAMED = 8


def _margin_points(estimate: Estimate) -> float:
    """Rounded up, and never to nothing."""
    return max(1, math.ceil(1000 * estimate.margin)) / 10


def share_text(share: Estimate) -> str:
    """The share with its 95% margin, which is in percentage points."""
    return msg("{share:.1%} ± {margin:.1f}", share=share.value, margin=_margin_points(share))


def _points_text(check: Check) -> str:
    """The difference of the two shares as they are shown, so that the sentence adds up."""
    gain = round(check.proposed.share.value, 3) - round(check.today.share.value, 3)
    return msg(
        "{points:.1f} ± {margin:.1f} points",
        points=100 * abs(gain),
        margin=_margin_points(check.gain),
    )


def verdict(region: Region, answer: Answer, period: int) -> str:
    """The simulated share in time in the period with this index, against today's placement."""
    name, check = region.problem.periods[period].label, answer.checks[period]
    if not region.calls[period].any():
        return msg("{period} has no calls.", period=name)
    if region.limits.min() == region.limits.max():
        text = msg("{period}: in simulation, {share} of calls are reached within {limit:g} min.")
    else:
        text = msg("{period}: in simulation, {share} of calls are reached in time.")
    text = text.fill(
        period=name, share=share_text(check.proposed.share), limit=float(region.limits[0])
    )
    if not check.has_today:
        return text
    if answer.found.model == EXTRA and not check.extra:
        none = msg(
            "That is today's placement. To place more, plan a larger fleet than today's {present}, "
            "with room for it at the bases.",
            present=int(check.today.placement.sum()),
        )
        return joined([text, none])
    sentences = [text, _against_today(check, advised=answer.found.model == ADVICE)]
    if check.extra:
        sentences += _extra_sentences(region, check)
    return joined(sentences)


def _extra_sentences(region: Region, check: Check) -> list[str]:
    count, moved = sum(check.extra.values()), sum(move.vehicles for move in check.changes)
    bases = [region.problem.bases[base].label for base in check.extra]
    if count > 1:
        pairs = zip(bases, check.extra.values(), strict=True)
        bases = [f"{base} ({vehicles})" for base, vehicles in pairs]
    sentences: list[str] = [
        plural_msg(
            "The {count:,} extra ambulance goes to {bases}.",
            "The {count:,} extra ambulances go to {bases}.",
            count,
            bases=bases,
        )
    ]
    if len(bases) > MOST_BASES_NAMED:
        sentences = [
            msg("The extra ambulances go to {count:,} bases: see the table.", count=len(bases))
        ]
    if moved:
        sentences.append(
            plural_msg("{count:,} of today's moves too.", "{count:,} of today's move too.", moved)
        )
    return sentences


def _against_today(check: Check, *, advised: bool) -> str:
    fleet, present = int(check.proposed.placement.sum()), int(check.today.placement.sum())
    today, points = check.today.share.value, _points_text(check)
    if fleet != present:
        return msg(
            "That is with a fleet of {fleet}; today's fleet of {present} reaches {today:.1%}.",
            fleet=fleet,
            present=present,
            today=today,
        )
    if not check.changes and advised:
        return msg("Keep today's placement: no move gave a clear gain.")
    if not check.changes:
        return msg("That is today's placement.")
    if check.gain.is_clear_gain:
        return plural_msg(
            "That takes {count} move, and gains {points} on today's {today:.1%}.",
            "That takes {count} moves, and gains {points} on today's {today:.1%}.",
            sum(move.vehicles for move in check.changes),
            points=points,
            today=today,
        )
    if -check.gain.value > check.gain.margin:
        text = msg("That is {points} worse than today's {today:.1%}.", points=points, today=today)
    else:
        text = msg("That is no clear gain on today's {today:.1%}.", today=today)
    if advised:
        return joined([text, msg("But today a base has more ambulances than it has room for.")])
    return joined([text, msg("These moves are not advised.")])


def proof_text(found: Cover) -> str:
    """What the solver has proven. The gap is rounded up, so that the sentence stays true."""
    if found.model in BY_SIMULATION:
        return msg("It is the best that the search found, and is not proven best.")
    if found.proven and found.model in BY_DRIVE:
        return msg(
            "Proven is only this: no other bases give a shorter mean drive if an ambulance is "
            "always free."
        )
    if found.proven:
        return msg(
            "Proven is only this: no placement scores higher by this model's formula, which takes "
            "ambulances to be busy independently. Another may do better in simulation."
        )
    if found.gap is None:
        return msg("Nothing is proven.")
    return msg(
        "Proven is only this: by this model's formula it is within {percent:g}% of the best.",
        percent=math.ceil(1000 * found.gap + 1e-9) / 10,
    )


def method_text(region: Region) -> str:
    """How the figures were simulated, and what that assumes."""
    problem = region.problem
    texts = [
        msg(
            "The figures come from {calls:,} random calls a period, other than those that chose "
            "the placement. ± is their 95% margin, and leaves out errors in the data.",
            calls=CALLS[Use.REPORT],
        )
    ]
    if problem.busy is None:
        texts.append(
            msg(
                "The nearest free ambulance answers, and is away {minutes:g} min on average.",
                minutes=problem.service_min,
            )
        )
    else:
        texts.append(
            msg(
                "The nearest free ambulance answers, and calls come at the rate that the busy "
                "share of {busy:.0%} implies.",
                busy=problem.busy,
            )
        )
        if any(any(base.today) for base in problem.bases):
            texts.append(msg("That share is of today's fleet, whatever fleet is planned."))
    texts.append(msg("Drives that are not given are estimated from the distance."))
    return joined(texts)
