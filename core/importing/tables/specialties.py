"""Needs and offers as people write them, so that "Brandwonden" meets "Verbrennungszentrum"."""

import re
from functools import cache

from core.clinical.needs import BURNS, CHILDREN, NAMES, NEURO
from core.clinical.suitability import LEVEL1
from core.importing.load.sheet import Cell, text_of
from core.importing.tables import values
from core.model.record import plain
from core.text import msg

_WORDS = {
    NEURO: "neuro neurosurgery neurosurgeon neurosurgical neurotrauma neurochirurgie neurochirurg "
    "neurochir nch",
    BURNS: "burns burn burncentre burncenter burnscentre burnunit burnsunit brandwond brandwonden "
    "brandwondencentrum brandwondenzorg bwc verbrennung verbrennungen verbrennungszentrum "
    "verbrennungsmedizin brandverletzte brandverletztenzentrum schwerbrandverletzte "
    "schwerbrandverletztenzentrum sbv",
    CHILDREN: "children child childrenshospital paediatric paediatrics pediatric pediatrics peds "
    "paeds picu kind kinderen kinder kinderic kinderziekenhuis kindergeneeskunde kinderarts "
    "kinderchirurgie kindertrauma kinderklinik kinderintensiv kinderheilkunde pediatrie padiatrie "
    "paediatrie",
    LEVEL1: "level1 leveli lvl1 niveau1",
}
_NONE = ("none", "no", "geen", "nee", "keine", "kein", "keiner", "nein", "0")
_BETWEEN = re.compile(r"[;,|\n+/&]| (?:and|en|und) ")
# The field of a column that has a tick for one specialty.
TICKED = {f"has_{name}": name for name in (NEURO, BURNS, CHILDREN)}


def tick_headers(name: str) -> str:
    """Each holds only if the values are ticks."""
    forms = ("{}", "needs {}", "{} needed", "{} nodig", "{} benötigt", "Bedarf {}")
    headers = (form.format(word) for form in forms for word in _WORDS[name].split())
    return ",".join(f"?{header}" for header in headers)


@cache
def _ours() -> dict[str, str]:
    return {
        word: name
        for name, words in _WORDS.items()
        for word in (*words.split(), *values.spellings(NAMES[name]))
    }


def specialties(cell: Cell) -> list[str]:
    """Our own word where there is one, and any other as typed. A JSON list is taken as it is."""
    text = text_of(cell)
    if text.startswith('["'):
        return list(values.READERS["list"](cell, None))
    found = []
    for part in map(str.strip, _BETWEEN.split(text)):
        if values.is_unknown(part) or plain(part) in _NONE:
            continue
        if plain(part) in ("x", "yes", "ja", "true") or not any(map(str.isalpha, part)):
            raise values.ExpectedError(msg("must name a specialty, such as neuro or burns"))
        words = [_ours().get(plain(word), "") for word in part.split()]
        found += words if all(words) else [_ours().get(plain(part), part)]
    return list(dict.fromkeys(found))
