"""From the names in the lists to the names that people say."""

import re

_LEGAL = re.compile(
    r"(?<!\w)((gemeinnützige |gem\. ?)?g?GmbH|A\.?ö\.?R\.?|AG|(SE )?& Co\.? ?(KG)?|KG|g?KU|"
    r"e\. ?V\.|gemeinnützige|Kommunalunternehmen|Stichting|V\.?z\.?w\.?)(?!\w)",
    re.IGNORECASE,
)
# What a German list says about a site that is no part of its name.
_CLERICAL = re.compile(
    r"Stationäre Behandlung|(somatischer )?Hauptstandt?ort|Haupt(gebäude|haus|eingeng)|inkl\. ZNA|"
    r"\b(Standort|StO|SO|Betriebsst\w+|Betriebs|Haus|Akuthaus)\b|\((Somatik|UKS)\)|[\"()]|"
    r"\b(Krankenhausbetriebs|Gemeinnützige)\b"
)
_HOSPITAL_WORD = re.compile(
    r"klinik|kranken|spital|stift|medizin|charité|zentrum|\bKH\b|\bSKH\b|MHH", re.IGNORECASE
)
# The last of these in a name begins the site's own name, after that of its group.
_OWN_NAME = re.compile(r"\b\w*(?:[Kk]linik(?:um)?|[Kk]rankenhaus) ")
_SHORTER = {
    r"Universitätsklinikum|Uniklinikum": "Uniklinik",
    r"Berufsgenossenschaftliche": "BG",
    r" (Gießen und Marburg|Arnstadt-Ilmenau)": "",
    r"\b(Evangelische[sr]?|Evang\.) ": "Ev. ",
    r"\bKatholische[sr]? ": "Kath. ",
    r"\bSankt[ -](?!Augustin)": "St. ",
    r"^(AGAPLESION|Agaplesion|Niels-Stensen-Kliniken) ": "",
    r"^(Helios|Sana|KRH|DRK)- ?": r"\1 ",
}
_CAPITALS = frozenset(("AMEOS", "DIAKO", "UKSH"))
_COMMON_IN_TOWNS = frozenset(("bad", "st.", "sankt", "sint", "saint", "la", "le", "en", "sous"))
_SMALL_WORDS = re.compile(r"(?<= )(De|Des|Du|La|Le|En|Van|Et)(?= )|(?<=[ -])L(?=')")
_BELGIAN_SHORTER = {
    r"ALGEMEEN STEDELIJK ZIEKENHUIS": "ASZ",
    r"ALGEMEEN ZIEKENHUIS|A\.Z\.": "AZ",
    r"UNIVERSITAIR ZIEKENHUIS": "UZ",
    r"REGIONAAL ZIEKENHUIS": "RZ",
    r"(CENTRE HOSPITALIER|C\.H\.) UNIV(ERSITAIRE|\.)|C\.H\.U\.": "CHU",
    r"CENTRE HOSPITALIER REGIONAL": "CHR",
    r"CENTRE HOSPITALIER CHRETIEN": "CHC",
    r"CENTRE HOSPITALIER INTERREGIONAL.*": "CHIREC",
    r"CENTRE HOSPITALIER EPICURA": "EPICURA",
    r"CENTRES? HOSPITALIERS?": "CH",
    r"ONZE LIEVE VROUWZIEKENHUIS": "OLV",
    r"GRAND HOPITAL DE CHARLEROI": "GHDC",
    r"HOPITAUX IRIS SUD.*": "IRIS SUD",
    r"^VIVALIA.*": "VIVALIA",
    r"\bST\. ?- ?": "ST. ",
}
_BELGIAN_CAPITALS = re.compile(r"\b(Az|Asz|Uz|Rz|Ch[urc]?|Chirec|Olv|Zna|Gza|Ucl|Ghdc)\b")


def without_legal_form(text: str) -> str:
    return _tidy(_LEGAL.sub("", text.replace("|", " ")))


def said_town(town: str) -> str:
    """Without its addition, as in "Halle (Saale)", "Essen, Ruhr" or "Weiden i. d. OPf."."""
    return re.split(r" ?[(,/]| [a-z]", town)[0]


def dutch_name(site: str) -> str:
    """Without "locatie", and with its town once."""
    words = re.sub(r" loc(atie)? ", " ", site, flags=re.IGNORECASE).split()
    return " ".join(dict.fromkeys(words))


def german_name(site: str, owner: str, town: str) -> str:
    """The site's own name, or its owner's where it has none, and always its town."""
    site, owner = (_tidy(_CLERICAL.sub(" ", without_legal_form(name))) for name in (site, owner))
    if re.search(r"\d", site):
        name = owner  # The site is given by its address.
    elif _HOSPITAL_WORD.search(site):
        name = _without_group(site)
    else:
        name = owner if site in owner else f"{owner} {site}"
    name = re.sub(r"\b[A-ZÄÖÜ]{5,}\b", _without_shouting, name)
    for long, short in _SHORTER.items():
        name = re.sub(long, short, name)
    name = " ".join(dict.fromkeys(re.sub(r" ?- |,", " ", name).split()))
    return _with_town(name, said_town(town))


def belgian_name(site: str, owner: str, town: str) -> str:
    """Both are in capitals. `site` is empty where the hospital has no other."""
    name = site if site.startswith(("ZNA", "GZA")) else f"{without_legal_form(owner)} {site}"
    shortened = without_legal_form(owner)
    for long, short in _BELGIAN_SHORTER.items():
        shortened = re.sub(long, short, shortened)
    name = name.replace(without_legal_form(owner), shortened).replace("GZA- ", "GZA ")
    name = " ".join(dict.fromkeys(name.replace(" - ", " ").split())).title()
    name = _SMALL_WORDS.sub(lambda word: word[0].lower(), name)
    name = _BELGIAN_CAPITALS.sub(lambda word: word[0].upper(), name)
    for plain, accented in (("Hopital", "Hôpital"), ("Liege", "Liège"), ("Andre", "André")):
        name = re.sub(rf"\b{plain}\b", accented, name)
    return _with_town(name, town)


def _without_group(name: str) -> str:
    """As "Klinik Naila" is of "Kliniken HochFranken Klinik Naila"."""
    starts = [found.start() for found in _OWN_NAME.finditer(name)]
    if starts and re.search(r"[Kk]linik|Krankenh|stiftung", name[: starts[-1]]):
        return name[starts[-1] :]
    return name


def _without_shouting(word: re.Match[str]) -> str:
    return word[0] if word[0] in _CAPITALS else word[0].capitalize()


def _with_town(name: str, town: str) -> str:
    """Half a double name will do, as in "Klinikum Dessau" of Dessau-Roßlau."""
    parts = set(re.split("[ -]", town.casefold())) - _COMMON_IN_TOWNS
    return name if any(part in name.casefold() for part in parts) else f"{name} {town}"


def _tidy(text: str) -> str:
    return " ".join(text.split()).replace(" ,", ",").strip(" ,-")
