"""What teams write under "Hospital" for a patient who goes to none."""

import re

from core.importing.tables.values import is_unknown, spellings
from core.model.record import plain
from core.text import msg

_OURS = (msg("stays"), msg("LEFT BEHIND"))
_STAYS = re.compile(
    r"^(x|nht|geen|nee|no|none|nein|keine?r?|ex|tot|dood|dead|pi|tp|hap|bhp|pa|ccs|home|scene|n "
    r"?v ?t|leftbehind)$"
    r"|blij[fv]|bleibt|verbl(eib|ieb)|stay|remain|terplaatse|terplekke|vorort|onsite|onscene|atscene"
    r"|treated|behandeld|ambulant|discharg|entlassen|ontslagen|naarhuis|huisarts|hausarzt|nachhause|senthome"
    r"|released|refused|verweiger|geweigerd|(niet|nicht|not|geen|kein|no|ohne|zonder)"
    r"(vervoer|transport|convey|afge[fv]|gefahren|abtransp)"
    r"|^hap(?!p)|^wacht(nog|op|t?$)|^wartet|^(still)?waiting"
    r"|overleden|verstorben|deceased|died|mortuar|morgue|leichen"
    r"|opvang|betreuung|verzamel|verzorglocatie|sammel|shelter|restcent|receptioncent|sporthal|turnhalle"
    r"|behandlungsplatz|gewondennest|noodhulpteam|einsatzstelle"
    r"|^uhs|unfallhilfsstelle|unterkunft|aidpost|aidstation|ehbo|clearingstation|patientenablage"
    r"|survivorrecep|^(bhp|ccs|ccp)\d|^nietnaar|^selfdischarg|^nog(op|ter|in|aanwezig)|^noch(am|an|im|in)|totenablage|insitu"
)


def is_stay(word: str) -> bool:
    key = plain(word[:100])
    if is_unknown(word) or word.strip() == "†":
        return True
    return bool(_STAYS.search(key)) or any(key in spellings(w) for w in _OURS)
