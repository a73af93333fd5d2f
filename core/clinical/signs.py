"""The words for a patient's sex and response: how they are shown, and how tables write them."""

from core.text import msg

SEX_NAMES = {"female": msg("female", context="sex"), "male": msg("male", context="sex")}
AVPU_NAMES = {
    "alert": msg("A: alert"),
    "voice": msg("V: responds to voice"),
    "pain": msg("P: fends off pain"),
    "posturing": msg("P: aimless response to pain"),
    "unresponsive": msg("U: unresponsive"),
}
SEX_WORDS = {
    **dict.fromkeys(
        ("female", "woman", "f", "vrouw", "vrouwelijk", "v", "weiblich", "frau", "w"), "female"
    ),
    **dict.fromkeys(("male", "man", "m", "mannelijk", "mannlich", "mann"), "male"),
}
AVPU_WORDS = {"a": "alert", "v": "voice", "u": "unresponsive"} | {code: code for code in AVPU_NAMES}
