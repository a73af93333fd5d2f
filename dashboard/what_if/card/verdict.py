"""What is said of a distribution card: its loss against hindsight, beside the rules of thumb."""

from core.algorithms.futures import SPREAD
from core.algorithms.registry import find
from core.editing.what_if_actions import OWN_CARD
from core.model import Result
from core.text import joined, msg, plural_msg
from core.what_if.card.trial import OWN, Loss, Trial
from dashboard.app.text.language import number
from dashboard.what_if.planning_text import SHARE_IN_TIME, percent

LOSS = msg("Survivors lost against hindsight")
# A smaller share of patients without a ticket stands only in the table.
NOTABLE_OFF_CARD = 0.1


def title_of(name: str) -> str:
    """Of a key of `Trial.losses`."""
    if name == "best":
        return msg("Best plan found in hindsight")
    return OWN_CARD if name == OWN else find(name).title


def card_answer(trial: Trial) -> tuple[str, str]:
    """The answer itself, and what goes with it."""
    if not trial.losses:
        return msg("The card has not been tried on other incidents."), joined(trial.result.notes)
    losses = {name: one.loss for name, one in trial.losses.items()}
    lead = plural_msg(
        "The card loses {loss:.1%} of the expected survivors against hindsight, on {count:,} "
        "incident that it was not made from.",
        "The card loses {loss:.1%} of the expected survivors against hindsight, on {count:,} "
        "incidents that it was not made from.",
        trial.runs,
        loss=losses["card"],
    )
    rest: list[str] = [
        msg(
            "Sending each where care comes soonest loses {soonest:.1%}, and to the nearest "
            "hospital {nearest:.1%}.",
            soonest=losses["soonest"],
            nearest=losses["nearest"],
        )
    ]
    if not trial.losses["card"].ranked:
        lead = msg(
            "The card is not ranked: it has no usable ticket for {share:.0%} of the T1 and T2 "
            "patients.",
            share=trial.result.off_card,
        )
    if trial.own_result:
        rest += _own_card_sentences(trial.losses[OWN], trial.own_result)
    return lead, joined([*rest, *trial.result.notes])


def _own_card_sentences(own: Loss, followed: Result) -> list[str]:
    if not own.ranked:
        return [
            msg(
                "Your region's card is not ranked: it has no usable ticket for {share:.0%} of the "
                "T1 and T2 patients.",
                share=followed.off_card,
            )
        ]
    sentences: list[str] = [msg("Your region's card loses {loss:.1%}.", loss=own.loss)]
    if own.off_card > NOTABLE_OFF_CARD:
        sentences.append(
            msg(
                "In these runs, where the casualties vary, it has no ticket for {share:.0%} of the "
                "patients, who go where care comes soonest.",
                share=own.off_card,
            )
        )
    return sentences


def losses_table(trial: Trial) -> list[list[str]]:
    """A header, then a row for the card and for each way of dispatching tried beside it."""
    rows = [["", LOSS, msg("In the worst run"), SHARE_IN_TIME, msg("Found no ticket")]]
    for name, one in trial.losses.items():
        off_card = number(one.off_card, ".0%") if name in ("card", OWN) else ""
        losses = (number(share, ".1%") for share in (one.loss, one.worst))
        figures = [*losses, percent(one.share_in_time)]
        if not one.ranked:
            figures = [msg("Not ranked"), "", ""]
        rows.append([title_of(name), *figures, off_card])
    return rows


def trial_note() -> str:
    """What varies between a trial's runs."""
    return msg(
        "In each run the number of casualties, their ready times and the road times vary by about "
        "{spread:.0%}. Whoever finds no ticket goes where care comes soonest.",
        spread=SPREAD,
    )
