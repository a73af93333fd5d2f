"""One cell as a value. Each reader gives None for "not known", or raises `ValueError`."""

import json
import math
import re
from collections.abc import Callable, Iterable
from datetime import time, timedelta
from functools import cache
from typing import Any, NamedTuple

from core.clinical.signs import AVPU_WORDS, SEX_WORDS
from core.clinical.words import meaning
from core.importing.load.sheet import Cell, text_of
from core.model.record import TRIAGES, plain
from core.text import Message, msg
from core.text.catalogue import in_every_language


def _words(text: str) -> frozenset[str]:
    return frozenset(map(plain, text.split(",")))


_UNKNOWN = _words(
    "n/a,null,nan,unknown,not available,onbekend,nvt,nog geen,nog niet,unbekannt,k.a.,noch nicht,"
    "inconnu,nd"
)
_NO_LIMIT = _words("no limit,unlimited,inf,onbeperkt,geen limiet,unbegrenzt,illimité")
_YES = _words("1,true,yes,y,x,ja,j,waar,wahr,oui,vrai,open,offen,geöffnet,ouvert,available")
_NO = _words("0,false,no,n,nee,nein,onwaar,falsch,non,faux,closed,gesloten,dicht,geschlossen,fermé")
_AIR = _words(
    "helicopter,heli,helikopter,traumaheli,mmt,lifeliner,hubschrauber,rth,ith,hélicoptère,hems,air,luft"
)
_FLIES = re.compile(
    r"heli(?!os)|hubschr|lifeliner|christoph|^(ll|chr|rth|ith|hems|mmt)\d*$|^(rth|ith|hems|air)"
)
_DRIVES = re.compile(
    r"ambu|rtw|ktw|wagen|^bus|bus$|coach|touringcar|road|ground|^van$|^mtw$|^itw$|^dca$|^medic\d+$|^pts$|^micu$"
)
# By the name of a ready-made vehicle. A minibus is no such bus.
_TYPES = {
    "bus": re.compile(
        r"^(ambulance|ambu|lijn|linien|reise|rettungs)?bus\d*$|^(grtw|grossraum|touringcar|coach)"
    ),
    "ktw": re.compile(r"ktw|krankentransportwagen"),
}
_CARRIES_NOBODY = re.compile(
    r"^(nef|elw|kdow|ovd|ovdg|rrv|rapid|solo|motor|gwsan|lna|orgl)|notarzteinsatz|solo|motor|rapidresp"
)
_ROAD = _words(
    "ambulance,ambu,als,bls,ziekenwagen,rtw,ktw,naw,rettungswagen,krankenwagen,vsav,smur,boden,ground"
)
_LEVELS = {
    1: _words(
        "1,i,major,mtc,überregional,ütz,parc,maximalversorger,maximalversorgung,maximal,umfassend"
    ),
    2: _words(
        "2,ii,regional,regionaal,rtz,schwerpunkt,schwerpunktversorger,schwerpunktversorgung,erweitert,unit"
    ),
    3: _words(
        "3,iii,4,iv,5,v,local,lokal,lokaal,ltz,basis,grundversorgung,grundversorger,regelversorgung,regelversorger,grundundregelversorgung"
    ),
}
_COMMAND = _words("command,commando,coördinatie,Führung,Einsatzleitung")
_NOT_A_COUNT = (-1, -9, -99, -999, -9999)
YES, NO = msg("yes", context="cell"), msg("no", context="cell")
NO_LIMIT = msg("no limit", context="cell")
HOURS_OR_MINUTES = msg("can be hours and minutes, or minutes and seconds: give minutes")
NO_CARRIER = "no carrier"
BARE_NUMBER = re.compile(r"\d{1,15}(?:[.,]\d{1,20})?")
TICKS = ("x", "X", "✓", "✔")


class ExpectedError(ValueError):
    """Says what a cell must be. Any other `ValueError` here says what the cell is."""


@cache
def spellings(message: Message) -> frozenset[str]:
    """Of a word that Surgeboard writes: its plain form in every language."""
    return frozenset(map(plain, in_every_language(message)))


class Roughly(NamedTuple):
    """A value that its cell only suggests, such as the 2 of "2-4"."""

    value: float


def is_unknown(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return cell is None or cell != cell
    text = text_of(cell)
    if text[:1].isdigit():
        return False
    return not text.strip("-–—?./") or (not text.startswith("#") and plain(text) in _UNKNOWN)


def is_error(text: str) -> bool:
    """Whether it is what a spreadsheet shows for a formula that failed, such as #DIV/0!."""
    return bool(re.fullmatch(r"#(N/?[ABV]|[A-ZÄÖÜ./0]{3,}[!?])", text))


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark that the table uses where it cannot be one between thousands."""
    pattern = re.compile(r"-?(?:\d+([.,])(?:\d\d?|\d{4,})|0([.,])\d+)")
    found = (pattern.fullmatch(cell.strip()) for cell in cells if isinstance(cell, str))
    marks = {match[1] or match[2] for match in found if match}
    return marks.pop() if len(marks) == 1 else None


def number(cell: Cell, mark: str | None = None, *, whole: bool = False) -> float:
    if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e300:
        return cell
    text = re.sub(r"(?<=\d)[\s'’](?=\d{3}\b)", "", text_of(cell).replace("−", "-"))
    text = text.removeprefix("'")
    if grouped := re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,])\d{3}((?:\1\d{3})*)([.,]\d+)?", text):
        if grouped[2] or grouped[3] or mark not in (None, grouped[1]):
            text = text.replace(grouped[1], "")
        elif whole and mark is None:
            raise ExpectedError(msg("must be a whole number without a mark between thousands"))
    if not re.fullmatch(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?", text[:400]):
        raise ExpectedError(msg("must be a number"))
    if not math.isfinite(value := float(text.replace(",", "."))):
        raise ExpectedError(msg("must be a smaller number"))
    return value


def _count(cell: Cell, mark: str | None) -> int:
    if (value := number(cell, mark, whole=True)) != int(value):
        raise ExpectedError(msg("must be a whole number"))
    return int(value)


def _limit(cell: Cell, mark: str | None) -> int | str | Roughly | None:
    if isinstance(cell, str):
        cell = re.sub(
            r"(?<=\d) ?(/|per |pro |p/) ?(u|uur|h|hr|hour|std|stunde)\.?$", "", cell.strip()
        )
        if span := re.fullmatch(r"(\d+) ?(?:[-–]|to|tot|bis|à) ?(\d+)", cell):
            return Roughly(min(int(span[1]), int(span[2])))
        if plain(cell) in ("geen", "keine", "none", "nee", "nein", "no"):
            return 0
    if isinstance(cell, str) and (
        plain(cell) in _NO_LIMIT | spellings(NO_LIMIT) or cell.strip() == "∞"
    ):
        return NO_LIMIT
    return None if (value := _count(cell, mark)) in _NOT_A_COUNT else value


def _share(cell: Cell, mark: str | None) -> float:
    text = text_of(cell)
    return number(text[:-1]) / 100 if text.endswith("%") else number(cell)


def _degrees(cell: Cell, _: str | None) -> float:
    if not isinstance(cell, str):
        return number(cell)
    if BARE_NUMBER.fullmatch(cell):
        return float(cell.replace(",", "."))
    part = r"(\d+(?:[.,]\d+)?)"
    compass = re.fullmatch(
        rf"([NSZEOW-]?)\s*{part}\s*[°º]?\s*(?:{part}\s*['′’]\s*)?(?:{part}\s*[\"″”']+\s*)?([NSZEOW]?)",  # noqa: RUF001
        text_of(cell).upper()[:60],
    )
    if not compass:
        return number(cell)
    value = sum(float((compass[2 + i] or "0").replace(",", ".")) / 60**i for i in range(3))
    return -value if {compass[1], compass[5]} & {"S", "Z", "W", "-"} else value


def flag(cell: Cell, _: str | None = None) -> bool:
    word = plain(re.sub(r"[.,]0$", "", text_of(cell)))
    no = word in _NO or word in spellings(NO)
    if not no and word not in _YES | spellings(YES) and text_of(cell) not in TICKS:
        raise ExpectedError(msg("must be yes or no"))
    return not no


def _level(cell: Cell, _: str | None) -> int | None:
    """Of several levels the one for adults counts; one for children alone says nothing."""
    parts = re.split(r"[,/;](?!\d)", re.sub(r"[.,]0$", "", text_of(cell)))
    adult = [p for p in parts if not re.search(r"pa?ediatri|kinder|rptc", p, re.IGNORECASE)]
    if not adult:
        return None
    word = re.sub(
        r"trauma|cent(er|re|rum)|zentrum|level|niveau|stufe|adult|^l(?=\d)", "", plain(adult[0])
    )
    word = re.sub(r"(?<=regional)es$|(?<=lokal)es$|e?notfallversorgung$", "", word)
    for level, words in _LEVELS.items():
        if word in words:
            return level
    raise ExpectedError(msg("must be level 1, 2 or 3"))


def vehicle_kind(text: str) -> str | None:
    """From a type or a call sign, if it tells."""
    word = plain(text)
    if word in _AIR or _FLIES.search(word) or re.match(r"chr\b", text, re.IGNORECASE):
        return "helicopter"
    if _CARRIES_NOBODY.search(word):
        return NO_CARRIER
    return "ambulance" if word in _ROAD or _DRIVES.search(word) else None


def is_only_a_kind(text: str) -> bool:
    """Such as "RTW", which does not say which one."""
    return plain(text) in _ROAD


def vehicle_type(text: str) -> str | None:
    """The ready-made vehicle with several seats that a type or a call sign names."""
    return next((name for name, words in _TYPES.items() if words.search(plain(text))), None)


def _vehicle(cell: Cell, _: str | None) -> str:
    if kind := vehicle_kind(text_of(cell)):
        return kind
    raise ExpectedError(msg("must be ambulance or helicopter"))


def _sign(cell: Cell, mark: str | None) -> float | Roughly:
    """A vital sign as it is jotted down: "32/min", "70/40", "ca. 40", ">2"."""
    found = re.fullmatch(
        r"(<|>|ca\.?|~|±)? ?(\d+(?:[.,]\d+)?) ?(?:/.*|[a-z%]+\.?)?", text_of(cell).lower()
    )
    if not found:
        return number(cell, mark)
    value = number(found[2], mark)
    return Roughly(max(0, value + {"<": -1, ">": 1}.get(found[1], 0))) if found[1] else value


def _saturation(cell: Cell, mark: str | None) -> float | Roughly:
    value = _sign(cell, mark)
    return round(100 * value, 6) if not isinstance(value, Roughly) and 0 < value <= 1 else value


def _gcs(cell: Cell, mark: str | None) -> int:
    parts = re.findall(r"[EMV] ?(\d)", text_of(cell).upper())
    return sum(map(int, parts)) if len(parts) == 3 else _count(cell, mark)


def _age(cell: Cell, mark: str | None) -> float | Roughly:
    if months := re.fullmatch(r"(\d+) ?(mnd|maand\w*|mon\w*|mo|mois)\.?", text_of(cell).lower()):
        return round(int(months[1]) / 12, 2)
    return _sign(cell, mark)


def duration_text(cell: Cell) -> str:
    """A spreadsheet's time as it was typed: 12:30 is kept as hours, whatever was meant."""
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return text_of(cell).lower()


def duration(
    cell: Cell, mark: str | None, unit_min: float = 1, first_min: float | None = None
) -> float:
    """In minutes. A bare number counts in `unit_min`, and the 1 of 1:10 in `first_min`."""
    text = duration_text(cell)
    if hours := re.fullmatch(r"(\d+) ?(?:h|u|uur|std)\.? ?(?:(\d\d?) ?(?:m|min)?\.?)?", text):
        return 60 * int(hours[1]) + int(hours[2] or 0)
    if hours := re.fullmatch(r"(\d[.,]\d\d?) ?(?:h|std)\.?", text):
        return 60 * number(hours[1])
    if clock := re.fullmatch(r"(\d{1,4}):(\d\d)(?::(\d\d))?", text):
        if clock[3] is None and first_min:
            return first_min * (int(clock[1]) + int(clock[2]) / 60)
        if clock[3] is None and int(clock[1]):
            raise ValueError(HOURS_OR_MINUTES)
        return 60 * int(clock[1]) + int(clock[2]) + int(clock[3] or 0) / 60
    if unit := re.fullmatch(r"(.{1,30}?)\s*(min\w*|m|'|s|se[ck]\w*)\.?", text):
        return number(unit[1], mark) / (60 if unit[2].startswith("s") else 1)
    return number(cell, mark) * unit_min


def _list(cell: Cell, _: str | None) -> list[str]:
    text = text_of(cell)
    if text.startswith('["'):
        return [str(name) for name in _json(text)]
    return [name.strip() for name in re.split(r"[;,|\n]", text) if name.strip()]


def _triages(cell: Cell, mark: str | None) -> list[str]:
    """Such as "T2; T3" or "SK II / SK III". A dash is no limit, as an empty cell is."""
    classes: list[str] = []
    for word in _list(re.sub(r"[/+]", ";", text_of(cell).strip("-–—")), mark):
        triage = word if word in TRIAGES else meaning(word)
        if triage not in TRIAGES:
            raise ExpectedError(msg('must be like "T2; T3"'))
        classes.append(triage)
    return classes


def _commands(cell: Cell, _: str | None) -> bool | None:
    """Whether a vehicle stays for command. Any other role is not known to us."""
    try:
        return plain(text_of(cell)) in _COMMAND or flag(cell)
    except ExpectedError:
        return None


def _changes(cell: Cell, _: str | None) -> dict[str, Any]:
    """Such as "available = no; beds = 3"."""
    changes: dict[str, Any] = {}
    for change in filter(str.strip, text_of(cell).split(";")):
        name, sign, text = (part.strip() for part in change.partition("="))
        if not sign:
            raise ExpectedError(msg('must be like "available = no; beds = 3"'))
        words = {"yes": True, "no": False, "none": None, NO_LIMIT: None}
        is_word = text[:1].isalpha() and text not in ("true", "false", "null")
        changes[name] = words.get(text.lower(), text) if is_word else _json(text)
    return changes


def _sex(cell: Cell, _: str | None) -> str | None:
    """Any other entry is left open: no result depends on it."""
    return SEX_WORDS.get(plain(text_of(cell)))


def _avpu(cell: Cell, _: str | None) -> str | None:
    """A bare P is left open, as it does not say whether the response is purposeful."""
    return AVPU_WORDS.get(plain(text_of(cell)))


def _json(text: str) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise ValueError(msg("cannot be understood")) from None


READERS: dict[str, Callable[[Cell, str | None], Any]] = {
    "number": number,
    "count": _count,
    "limit": _limit,
    "share": _share,
    "degrees": _degrees,
    "flag": flag,
    "level": _level,
    "vehicle": _vehicle,
    "sign": _sign,
    "saturation": _saturation,
    "gcs": _gcs,
    "age": _age,
    "list": _list,
    "triages": _triages,
    "role": _commands,
    "changes": _changes,
    "sex": _sex,
    "avpu": _avpu,
}
