"""Triage in running text, in a cell that was changed later, and as a colour."""

import colorsys
import re
from collections.abc import Collection

from core.clinical import words

TAG = re.compile(
    r"(?<![\w-])(?![pt]i\b)(?:(?:t|p|sk|prio(?:rit\w+)?|[ck]at(?:egor\w+)?)"
    r"\.?[ -]?(?P<rank>[1-4]|iv|i{1,3})"
    r"|(?P<word>red|rood|rode|rote?[rnms]?|yellow|amber|geel|gele|gelbe?[rnms]?|green|groene?"
    r"|gr(?:ü|ue)ne?[rnms]?|black|zwart|schwarz|overleden|deceased|dead|verstorben"
    r"|died|dood|overl|tote[rn]?|tot(?= ?(?:[.,;:)]|$))|(?-i:EX)(?! \w)"
    r"|(?-i:I{1,3})(?! [a-z])))"
    rf"(?![\w]|-\w|[:.]\d| (?:hart|kruis|kreuz|cross|park)\b)|(?P<dot>[{''.join(words.SIGNS)}])",
    re.IGNORECASE,
)
_EARLIER = re.compile(
    r"\b(was|war|eerst|eerder|initi\w+|zuvor|vorher|zunächst|anfangs|urspr\w+|orig\w*|prev\w*"
    r"|from|van|von)\b\W*(\w+\W+)?$",
    re.IGNORECASE,
)
_CHANGE = re.compile(
    r"[>→⇒➔]|\b(later|dann|then|now|nu|jetzt|später|daarna|naar|auf|to|was|war|eerst|initi\w+|zuvor"
    r"|vorher|(her|re-?|nach)(tri|sicht|gesicht|getri)\w*|(up|down)grad\w*|\w+gestuft)\b",
    re.IGNORECASE,
)
# The hue in degrees at which each colour ends.
_HUES = (
    (14, "red"),
    (40, "orange"),
    (70, "yellow"),
    (175, "green"),
    (262, "blue"),
    (325, "purple"),
)
_LEAST_COLOURFUL, _DARKEST_GREY = 0.05, 0.3


def class_of(found: re.Match[str]) -> str:
    """Of a match of `TAG`."""
    if found["dot"]:
        return words.SIGNS[found["dot"]]
    word = found["rank"] or found["word"]
    return words.meaning(word) or words.meaning(re.sub(r"e[rnms]?$", "", word.lower())) or "unknown"


def tags_in(text: str) -> list[str]:
    """The classes that a text names, in order of time: "T1 (was T2)" gives T2 and then T1."""
    earlier, later = list[str](), list[str]()
    for found in TAG.finditer(text):
        is_past = _EARLIER.search(text[max(0, found.start() - 30) : found.start()])
        (earlier if is_past else later).append(class_of(found))
    both = [*earlier, *later]
    return [tag for i, tag in enumerate(both) if not i or tag != both[i - 1]]


def history_of(text: str, beside: Collection[str] = ()) -> list[str]:
    """A triage cell's classes from first to last. Empty if that is not beyond doubt."""
    if len(text) > 80:
        return []
    steps = [words.meaning(step, beside) for step in re.split(r"[-=]*>|→", text) if step.strip()]
    if steps and all(steps) and not any(sign in text for sign in words.SIGNS):
        return [step for step in steps if step]
    tags = tags_in(text)
    if len(tags) > 1 and not _CHANGE.search(text):
        return []
    # "II (nach Sichtung)" and "2 - urgent" begin with their class.
    first = re.match(r"([1-4])\s*[-–=(:]?\s*[^\W\d]{3}", text)
    return tags or (
        [f"T{first[1]}"] if first and words.is_triage(text[1:].strip(" -–=(:)")) else []
    )


def colour_name(rgb: str) -> str:
    """Such as "red" for FFC7CE. White and grey have none."""
    red, green, blue = (int(rgb[i : i + 2], 16) / 255 for i in (0, 2, 4))
    if max(red, green, blue) - min(red, green, blue) < _LEAST_COLOURFUL:
        return "black" if red < _DARKEST_GREY else ""
    hue = 360 * colorsys.rgb_to_hls(red, green, blue)[0]
    return next((name for end, name in _HUES if hue < end), "red")


def says_retagged(text: str) -> bool:
    """Whether a remark gives a new tag, as "hertriage T1" does and "was T2" does not."""
    return bool(_CHANGE.search(text) or TAG.fullmatch(text)) and has_present_tag(text)


def has_present_tag(text: str) -> bool:
    return any(not _EARLIER.search(text[: found.start()]) for found in TAG.finditer(text))
