"""Patients who are only named in a line under a log: "Still on scene: C15 (P3), C11 (dead)"."""

import re

from core.importing.apply.frame import Strip
from core.importing.tables.facts import CODE, PATIENT_CUE, Lexicon, shape_of
from core.importing.tables.tags import TAG

# How far beyond the log's lowest and highest number that of another patient may lie.
FURTHEST_CODE = 12
_SENTENCE_END = re.compile(r"[;|\n]|(?:(?<=[\d)])|(?<=\w{4}))\. ")
_TALLY = re.compile(r"(?i)(?:t|p|sk|prio) ?[1-4iv]+\W+\d+|(?:ro|red|ge|ye|gr)\w*\W+\d+")
_COUNTS = re.compile(r" ?[x×]| (?!(?:en|und|and|is|ist)\b)[^\W\d]")


def tagged_in(line: str, patients: Strip | None) -> list[tuple[str, str]]:
    """Each code with its tag, if it is like those of these patients and none of theirs."""
    if not patients or not TAG.search(line) or _TALLY.fullmatch(line):
        return []
    own = [text for text in patients.texts if text]
    found = []
    for part in _SENTENCE_END.split(line):
        codes = _codes_in(part, own)
        facts = Lexicon(dict.fromkeys(codes, "patient")).facts(part)
        pairs = zip(facts.patients, facts.tags, strict=False)
        found += [(code, tag) for code, tag in pairs if tag and code in codes]
    return found


def _codes_in(text: str, own: list[str]) -> list[str]:
    """A bare number is a count if a word follows it, or if it lies far from the log's own."""
    text, codes = TAG.sub("class", re.sub(r"\d\d?[:.]\d\d", "", text)), []
    lasts = {code.rpartition(" ")[2].lstrip("0") for code in own}
    shapes, numbers = {*map(shape_of, lasts)}, [int(one) for one in lasts if one.isdecimal()]
    for found in CODE.finditer(text):
        code = found[0]
        if shape_of(code) not in shapes or code.lstrip("0") in lasts or not code.strip("0"):
            continue
        if code.isdecimal() and not PATIENT_CUE.search(text[: found.start()]):
            is_near = min(abs(int(code) - one) for one in numbers) <= FURTHEST_CODE
            is_count = _COUNTS.match(text, found.end()) and int(code) <= len(own) + FURTHEST_CODE
            if is_count or not is_near:
                continue
        codes.append(code)
    return codes
