"""What the words of a header stand for, in English, Dutch, German and French.

A header is read as a set of concepts, so "Tijd vertrek", "Vertrektijd" and "Abfahrtszeit" are alike,
and "Betten (belegt)" is not just beds.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz, process

from core.model.record import plain

# A stem of five letters or more also counts inside a compound, unless it ends in a full stop.
_STEMS = {
    "patient": "patient pat pt pts casualt victim slachtoff so slo gewonde verletzte betroffen blesse mime mimen darsteller lotus person personen cas",
    "number": "nr no n nro num nummer number numero id ident code kennung kenmerk",
    "tag": "tag kaart karte card polsband band magneet anhange wristband armband barcode guba guber registrier pak",
    "running": "lfd volg volgnr volgnummer laufend seq serial. row regel. zeile",
    "name": "name naam nom bezeichnung label omschrijving benennung",
    "short": "short afk afkorting abk abkurzung kurzel kuerzel kurz kurzname kurzbez abbr abbrev verkort korte acronym initials",
    "hospital": "hospital hosp ziekenhui zkh zh zhs krankenhaus kh khs klinik kliniek clinic hopital etablissement spital seh ed notaufnahme zna mtc",
    "facility": "facility organisat organizat einrichtung instelling institution",
    "destination": "destination dest bestemming ziel naar nach to wohin waarheen vers receiving ontvangend taken conveyed transported sent vervoerd gebracht verbleib disposition",
    "origin": "from van von vanaf ab vom origin herkomst source depuis de",
    "vehicle": "vehicle voertuig fahrzeug fzg kfz vehicule unit units eenheid eenheden einheit rettungsmittel einsatzmittel transportmittel vervoermiddel resource rm wagen. mittel. middel.",
    "callsign": "roepnummer roepnr crew roepnaam roep callsign funkrufname rufname funkruf funk funkkenn indicatif opta",
    "ambulance": "ambulance ambu amb rtw ktw road weg boden ground",
    "air": "heli helicopter helikopter hubschrauber helicoptere rth mmt air lucht luft flight fly flying vlieg vlucht flug",
    "helipad": "helipad helideck helidek helihaven heliplatform landeplatz helistation landingsplaats",
    "landing": "landing landung atterrissage",
    "time": "time tijd tijdstip zeit uhrzeit zeitpunkt heure temps clock uhr timestamp zeitstempel tijdstempel hhmm hhmmss when",
    "date": "date datum day dag datetime",
    "minutes": "min mins minut",
    "seconds": "s sec secs sek second sekund",
    "hour": "hour hourly uur stunde stundlich std h hr u",
    "duration": "duration duur dauer duree",
    "drive": "drive driving rijtijd rijden rij reistijd travel fahrzeit fahrtzeit fahrt fahrdauer journey trajet anfahrt aanrij",
    "distance": "km distance afstand entfernung strecke miles kilomet",
    "transport": "transport vervoer rit conveyance trip",
    "depart": "depart dep vertrek vertrok abfahrt abgefahren abtransport afvoer afgevoerd left leave leaves leaving away mobile out off uit evacuat opgehaald abgeholt abholung collected pickup abmarsch abfl ausgang abgang",
    "arrive": "arriv arr aankomst aank aangekomen ankunft ank angekommen eintreff eingetroffen binnen. eta an ata reached",
    "handover": "handover handoff overdracht overgedragen ubergabe uebergabe",
    "start": "start begin beginn aanvang",
    "end": "end einde eind ende",
    "scene": "scene pi plaatse site incident einsatzstelle einsatzort est schadensort schadenstelle unfallort rampterrein ongeval",
    "ready": "ready gereed klaar bereit pret transportfahig",
    "found": "found eingang zugang gevonden aangetroffen gefunden aufgefunden",
    "available": "available availab beschikbaar verfugbar disponible inzetbaar open geopend geoffnet ouvert active actief aktiv",
    "alert": "alarm alert dispatch gealarm oproep. opgeroepen called mobilis",
    "reported": "reported gemeld melding meldung signale",
    "injured": "injured letseltijd unfallzeit",
    "triage": "triag sk sieve. sort sichtung gesichtet categor kategor cat kat priorit prio urgentie urgence tri colour color kleur farbe couleur class klasse t",
    "team": "team given gegeven assigned toegekend deelnemer teilnehmer ist cursist initial primair primary field vergeben gekozen gewahlt chosen",
    "actual": "real actual werkelijk echte echt tatsachlich reel",
    "true": "true correct juist. juiste wahre soll richtig korrekt ets vorgabe losung gold expected instruct facit draaiboek drehbuch",
    "injury": "injury injuries letsel verletzung diagnos verwonding blessure wound wounds condition",
    "notes": "note notes remark comment opmerking opm bemerkung bem anmerkung notiz notitie remarque bijzonderhe toelichting hinweis",
    "station": "station gewondennest nest patientenablage ablage pa pma ccs ccp behandlungsplatz bhp poste vindplaats fundort",
    "section": "abschnitt sector sektor section",
    "base": "base basis standplaats post wache home heimat thuis depot",
    "location": "location locatie standort lieu place",
    "town": "town city plaats woonplaats stad ort stadt ville commune gemeente gemeinde municipality dorp",
    "kind": "kind type typ soort art",
    "status": "status fms",
    "shift": "shift dienst. schicht",
    "sex": "sex gender geslacht geschlecht",
    "seats": "seats zitplaats ligplaats plaatsen platze plaetze sitzplatz stretchers",
    "level": "level lvl niveau",
    "trauma": "trauma",
    "centre": "centre center centrum zentrum",
    "tier": "versorgungsstufe notfallstufe stufe tier",
    "beds": "beds bed bedden betten bett lits",
    "free": "free vrij vrije frei freie freien libres spare surge",
    "occupied": "occupied bezet belegt belegung used",
    "special": "ic icu its intensi burn burns brandw kinder child pediatr paediatr psych ok beadem beatm",
    "total": "total totaal totale tot gesamt ges insgesamt all alle summe sum",
    "capacity": "capacit cap kapazit opname opvang aufnahme behandel behandlung intake accepts takes admissions max maximum maximaal kontingent quot",
    "mbc": "mbc",
    "count": "count. aantal anzahl zahl nombre quantity qty",
    "needs": "needs needed need nodig benotigt required requires benodigd behoefte zorgbehoefte zorgvraag bedarf braucht",
    "specialty": "specialism specialty specialties specialit fachabteilung fachrichtung fachgebiet fachdisziplin",
    "deadline": "deadline frist uiterlijk termijn tijdslimiet tijdlimiet zeitlimit zeitfenster spatestens",
    "age": "age leeftijd lft alter.",
    "physician": "physician doctor arts artsen arzt arzte aerzte medecin",
    "discharge": "discharge ontslag entlassung sorties",
    "calls": "calls. ritten. inzetten. meldingen. oproepen. einsatze. einsaetze. notrufe.",
    "population": "population pop inhabitants inwoner bevolking einwohner bevolkerung",
    "t1": "t1",
    "t2": "t2",
    "t3": "t3",
    "t4": "t4",
}  # fmt: skip
_FILLERS = (
    "per pro je par an a the of at in op om um am im bij bei by met mit durch door ter te het der des die "
    "dt du d l on vor for voor fur and en und na after since a1 a2 ca approx sosi sondersignal blue lights "
    "spoed with volgens laut lt medische medical wgs84 deg first aid rettungs einsatz muster bild"
)
_CLASSES = (
    ("t1", r"1|i", "red|rood|rode|rot|rote|rouge|ua|immediate"),
    ("t2", r"2|ii", "yellow|geel|gele|gelb|gelbe|jaune|urgent"),
    ("t3", r"3|iii", "green|groen|groene|grun|grune|gruen|vert|minor"),
    ("t4", r"4|iv", "expectant"),
)
_PHRASES = (
    *((rf"\b(?!pi\b)(?:(?:t|p|sk|prio) ?(?:{rank})s?|{words})\b", name) for name, rank, words in _CLASSES),
    (r"\b(?:number|no) of\b|\bnombre de\b", "count"),
    (r"\b(?:status|fms|s) ?4\b", "scene"),
    (r"\b(?:status|fms|s) ?7\b", "depart"),
    (r"\b(?:status|fms|s) ?8\b", "arrive"),
    (r"\b(?:naar|to|ins|zum|zur|richting) (?:het )?(?:zh|zkh|ziekenhuis|hospital|kh|krankenhaus|klinik)\b", "destination"),
    (r"\bcall sign\b|\bc s\b", "callsign"),
    (r"\ba e\b", "hospital"),
    (r"(?<=[a-z]{3})(?:19|20)\d\d\b", ""),
    (r"\bgebracht (?:von|durch|door|mit)$|\bbrought (?:in )?by$", "vehicle"),
    (r"\b(?:vervoerd|afgevoerd|transportiert|transported|conveyed|taken) (?:door|met|durch|mit|by)$", "vehicle"),
    (r"^(?:mit|met|with)$", "vehicle"),
    (r"^aan$", "arrive"),
    (r"\b(?:weg|los|raus)(?= (?:om|um|van|von)\b)|(?<=tijd |zeit )weg$|\bpicked up\b", "depart"),
    (r"(?<= )(?:um|om|at)$", "time"),
    (r"\b(?:schockraum\w*|shockrooms?|traumakamers?)\b", "t1"),
    (r"\b(?:vor ort|plaats (?:incident|ongeval)|ter plekke|tp|e stelle|e ort)\b", "scene"),
    (r"\ban hour\b|\bp u\b|par heure|(?<=t\d )heure|(?<=total )heure|\b(?:1e|eerste|erste|first) (?=uur|stunde|hour)", "hour "),
    (r"\bhh mm(?: ss)?\b|\buu mm\b", "time"),
    (r"\b(?:na|nach|after|since|from|vanaf|ab) (?:de )?(?:start|startex|\w*beginn)\b", "minutes"),
    (r"\bziel(?=[a-z]{2})|\b(?:kurz|flug)(?=[a-z]{4})", r"\g<0> "),
)  # fmt: skip

_WORDS = {stem.rstrip("."): name for name, stems in _STEMS.items() for stem in stems.split()}
_LONG = [
    stem for stems in _STEMS.values() for stem in stems.split() if len(stem) > 4 and stem[-1] != "."
]
_INSIDE = re.compile("(" + "|".join(sorted(_LONG, key=len, reverse=True)) + ")")
_FILLER_WORDS = frozenset(_FILLERS.split()) - {*_WORDS}


class Meaning(NamedTuple):
    """`strange` counts the words that are not known; `respelt`, those known but for a typo."""

    concepts: frozenset[str]
    strange: int = 0
    respelt: int = 0


@lru_cache(maxsize=20_000)
def meaning_of(header: str) -> Meaning:
    if re.fullmatch(r"[a-z][A-Z]\w+\.\d\d", header):  # A standard's code, as in ePatient.15.
        return Meaning(frozenset(), 1)
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", header[:200]).replace("#", " nr ")
    spaced = re.sub(r"\b[tT]0? ?\+(?! ?[^\W\d])", " min ", spaced)
    text = " ".join(map(plain, re.findall(r"[^\W_]+", spaced)))
    for pattern, replacement in _PHRASES:
        text = re.sub(pattern, replacement, text)
    concepts, strange, respelt = set(), 0, 0
    for word in text.split():
        if word in _FILLER_WORDS or word.isdigit():
            continue
        if word in _WORDS:
            concepts.add(_WORDS[word])
            continue
        if word.endswith("nr") and word[:-2] in _WORDS:
            concepts |= {_WORDS[word[:-2]], "number"}
            continue
        parts = [part for part in _INSIDE.split(word) if part]
        known = [_known(part) for part in parts]
        # What is left of a compound may be a joining letter or a plural.
        odd = [
            part
            for part, found in zip(parts, known, strict=True)
            if not found and len(part) > 3 and part not in _FILLER_WORDS
        ]
        if not any(known) and (meant := _abbreviated(word, header)):
            concepts.add(meant)
            respelt += 1
            continue
        close = process.extractOne(word, _LONG, scorer=fuzz.ratio, score_cutoff=85)
        if close and not any(known):
            concepts.add(_WORDS[close[0]])
            respelt += 1
        else:
            concepts.update(filter(None, known))
            strange += bool(odd) or not any(known)
    return Meaning(frozenset(concepts), strange, respelt)


def _abbreviated(word: str, header: str) -> str | None:
    """Such as "vertr." and "Abf.", where all words that begin so mean the same."""
    if len(word) < 3 or f"{word}." not in header[:200].lower():
        return None
    meant = {name for stem, name in _WORDS.items() if stem.startswith(word)}
    return meant.pop() if len(meant) == 1 else None


def _known(part: str) -> str | None:
    """A part of a compound. The shortest words are too like endings to count there."""
    for form in (
        part,
        *(part.removeprefix(joint) for joint in ("s", "e", "en", "er", "ure", "al")),
    ):
        if form in _WORDS and (len(form) > 2 or form in ("nr", "id", "kh", "zh")):
            return _WORDS[form]
    return None


def unit_of(header: str) -> float | None:
    """The minutes in one unit, if the header names one."""
    concepts = meaning_of(header).concepts
    if "minutes" in concepts:
        return 1
    return 1 / 60 if "seconds" in concepts else None
