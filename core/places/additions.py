"""What people write beside a town's name: "(Gld)", "am Main", "i.OB", "station"."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from core.model.record import plain

# By GeoNames' code. The first name of each is the one that we print.
AREAS = {
    "NL.01": "Dr, Drenthe, D",
    "NL.02": "Fr, Friesland, Fryslân, Frl, F",
    "NL.03": "Gld, Gelderland, Gelderl, Gel, Gd, GE, G",
    "NL.04": "Gr, Groningen, Gn, Gron",
    "NL.05": "L, Limburg, Lb, Li, Limb",
    "NL.06": "NB, Noord-Brabant, North Brabant, Nordbrabant, Brabant, N-Brabant, NBr",
    "NL.07": "NH, Noord-Holland, North Holland, Nordholland, N-Holland",
    "NL.09": "Ut, Utrecht, Utr, U",
    "NL.10": "Zld, Zeeland, Seeland, Zl, Ze, Z",
    "NL.11": "ZH, Zuid-Holland, South Holland, Südholland, Z-Holland",
    "NL.15": "Ov, Overijssel, Ovl, O, Twente",
    "NL.16": "Fl, Flevoland, Fld",
    "DE.01": "Baden-Württemberg, BW, BaWü, Baden, Württemberg, Württ",
    "DE.02": "Bayern, BY, Bay, Bavaria, Beieren",
    "DE.03": "Bremen, HB",
    "DE.04": "Hamburg, HH",
    "DE.05": "Hessen, HE, Hess, Hesse",
    "DE.06": "Niedersachsen, NI, Nds, Lower Saxony, Nedersaksen",
    "DE.07": "NRW, Nordrhein-Westfalen, NW, Westfalen, Westf, Westphalia, "
    "North Rhine-Westphalia, Noordrijn-Westfalen",
    "DE.08": "Rheinland-Pfalz, RP, RLP, Pfalz, Rhineland-Palatinate, Rijnland-Palts",
    "DE.09": "Saarland, SL",
    "DE.10": "Schleswig-Holstein, SH, Holstein, Holst, Sleeswijk-Holstein",
    "DE.11": "Brandenburg, BB, Bbg",
    "DE.12": "Mecklenburg-Vorpommern, MV, Mecklenburg, Meckl, Vorpommern",
    "DE.13": "Sachsen, SN, Sa, Sachs, Saxony, Saksen",
    "DE.14": "Sachsen-Anhalt, ST, LSA, Anhalt, Saxony-Anhalt, Saksen-Anhalt",
    "DE.15": "Thüringen, TH, Thür, Thuringia",
    "DE.16": "Berlin",
    # The list of towns has no Belgian provinces, so each stands for its whole region.
    "BE.BRU": "Brussel, Bruxelles, Brussels, Brüssel",
    "BE.VLG": "Vlaanderen, Flanders, Flandern, Vl, West-Vlaanderen, WVl, Oost-Vlaanderen, OVl, "
    "Vlaams-Brabant, Limburg",
    "BE.WAL": "Wallonie, Wallonia, Wallonien, Henegouwen, Hainaut, Waals-Brabant, Brabant wallon",
    "NL": "NL, Nederland, Netherlands, The Netherlands, Niederlande, Holland",
    "DE": "DE, D, Deutschland, Germany, Duitsland, Dld",
    "BE": "BE, B, België, Belgium, Belgien, Belgique",
}
# Words that join a name to its addition, whole or shortened, as in "a.d." and "o.d.T.".
_LINK = (
    r"(?:aan|an|am|auf|bei|bij|near|in|im|ob|op|vor|der|den|dem|de|het|ad|"
    r"gem|gemeente|kreis|landkreis|lk|kr|prov|provincie)\b\.?|[abdiouv](?:[./]|(?= ))"
)
_LINKS = re.compile(rf"(?:(?:{_LINK})\s*)+(?=\S)", re.IGNORECASE)
NEAR_WORDS = ("near", "bij", "bei")
_NEAR = re.compile(f"^(?:{'|'.join(NEAR_WORDS)}) ", re.IGNORECASE)
_SPOTS = frozenset(
    plain(word)
    for word in re.findall(
        r"\w+",
        """station centraal central cs ns bahnhof hauptbahnhof hbf bhf gare centrum centre center
        zentrum innenstadt altstadt binnenstad city markt marktplatz haven hafen harbour airport
        flughafen flugplatz vliegveld luchthaven stadion stadium messe industrieterrein
        bedrijventerrein industriegebiet gewerbegebiet gemeente gemeinde stad stadt mitte
        noord oost zuid west nord ost süd north east south""",
    )
)
_BREAK = re.compile(r"[\s,(/-]+")
_MOST_BREAKS = 8


class Split(NamedTuple):
    """A way to read a text. `addition` lacks brackets and links, and `mark` is what led to it.

    `mark` is empty if only a space did. `landmark` is the addition read as another town, which
    keeps its article, as in "near Den Haag".
    """

    name: str
    addition: str
    mark: str
    landmark: str


def splits(text: str) -> Iterator[Split]:
    """Each way to cut the text into a name and an addition, longest name first."""
    for gap in reversed(list(_BREAK.finditer(text))[:_MOST_BREAKS]):
        name, rest = text[: gap.start()], text[gap.end() :].strip(") ")
        links = _LINKS.match(rest)
        addition = rest[links.end() :] if links else rest
        if name and plain(addition):
            mark = gap[0].strip() + (links[0].strip() if links else "")
            yield Split(name, addition, mark, _NEAR.sub("", rest))


@cache
def _areas_by_name() -> dict[str, set[str]]:
    codes: dict[str, set[str]] = {}
    for code, names in AREAS.items():
        for name in names.split(", "):
            codes.setdefault(plain(name), set()).add(code)
    return codes


def areas_named(addition: str) -> set[str]:
    """The codes of the provinces, states and countries that it may stand for."""
    country = {addition.upper()} if re.fullmatch("[A-Za-z]{2}", addition) else set()
    return _areas_by_name().get(plain(addition), set()) | country


def is_spot(words: str) -> bool:
    """Whether they name something that any town has, such as its station or its north."""
    return any(plain(word) in _SPOTS for word in _BREAK.split(words))


def abbreviates(short: str, whole: str) -> bool:
    """As "rbge" does "rubenberge": the same first letter, and the others in order."""
    letters = iter(whole)
    return short[0] == whole[0] and all(letter in letters for letter in short)
