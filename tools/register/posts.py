"""Ambulance posts and helicopter bases."""

from collections import Counter
from pathlib import Path

from core.places.posts import Post
from core.places.times import distance_km
from tools.register.sources import Row, csv_rows, geojson_rows, position_of

# A post further than this from the middle of its postcode is misplaced. The widest true gap is 6.
MOST_FROM_POSTCODE_KM = 10
_POST_NAMES = {
    "Amsterdam (post noord)": "Amsterdam-Noord",
    "Amsterdam (post west)": "Amsterdam-West",
    "Amsterdam (post oost)": "Amsterdam-Oost",
    "Amsterdam (Hoofdvestiging, post zuid)": "Amsterdam-Zuid",
    "Post Zuid (Hilversum)": "Hilversum",
    "Post Noord (Blaricum)": "Blaricum",
    "Post Vechtstreek (Weesp)": "Weesp",
    "Capelle aan den Ijssel": "Capelle aan den IJssel",
    "Rotterdam - Zuid": "Rotterdam-Zuid",
    "s-Hertogenbosch": "'s-Hertogenbosch",
    "Etten Leur": "Etten-Leur",
    "Oude Tonge": "Oude-Tonge",
    "Beneden Leeuwen": "Beneden-Leeuwen",
}
# The postcodes have a care office, whose area is nearly a safety region, and often has its name.
_REGION_BY_CARE_OFFICE = {
    "AMSTERDAM": "Amsterdam-Amstelland",
    "AMSTELLAND EN DE MEERLANDEN": "Amsterdam-Amstelland",
    "ZAANSTREEK/WATERLAND": "Zaanstreek-Waterland",
    "'T GOOI": "Gooi en Vechtstreek",
    "NOORD HOLLAND NOORD": "Noord-Holland Noord",
    "ZUID-HOLLAND NOORD": "Hollands Midden",
    "MIDDEN-HOLLAND": "Hollands Midden",
    "DELFT WESTLAND OOSTLAND": "Haaglanden",
    "ROTTERDAM": "Rotterdam-Rijnmond",
    "ZUID-HOLLANDSE EILANDEN": "Rotterdam-Rijnmond",
    "WAARDENLAND": "Zuid-Holland Zuid",
    "ARNHEM": "Gelderland-Midden",
    "NIJMEGEN": "Gelderland-Zuid",
    "ZWOLLE": "IJsselland",
    "MIDDEN-IJSSEL": "IJsselland",
    "APELDOORN/ZUTPHEN E.O.": "Noord- en Oost-Gelderland",
    "WEST-BRABANT": "Midden- en West-Brabant",
    "MIDDEN-BRABANT": "Midden- en West-Brabant",
    "NOORDOOST BRABANT": "Brabant-Noord",
    "ZUIDOOST-BRABANT": "Brabant-Zuidoost",
    "NOORD-LIMBURG": "Limburg-Noord",
    "FRIESLAND": "Fryslân",
}
_REGION_BY_MUNICIPALITY = {
    "Kennemerland": ("HAARLEMMERMEER",),
    "Flevoland": ("ALMERE",),
    "Rotterdam-Rijnmond": ("LANSINGERLAND", "SCHIEDAM", "VLAARDINGEN"),
    "Zuid-Holland Zuid": ("HOEKSCHE WAARD",),
    "Utrecht": ("VIJFHEERENLANDEN",),
    "Gelderland-Zuid": ("ZALTBOMMEL",),
    "Brabant-Noord": ("HEUSDEN",),
    "Noord- en Oost-Gelderland": (
        "WINTERSWIJK", "BERKELLAND", "DOETINCHEM", "OUDE IJSSELSTREEK", "BRONCKHORST",
        "OOST GELRE", "MONTFERLAND", "HARDERWIJK", "ELBURG", "ERMELO", "OLDEBROEK",
    ),
}  # fmt: skip
_BASE_NAMES = {
    "Winterbergkliniken": "Saarbrücken",
    "Jung-Stilling-Krankenhaus": "Siegen",
    "Merzbrück": "Aachen-Merzbrück",
    "Durach": "Kempten-Durach",
    "Dölzig": "Leipzig-Dölzig",
    "Schöngleina": "Jena-Schöngleina",
    "Hannover airport": "Hannover-Langenhagen",
    "Bremen airport": "Flughafen Bremen",
}
# The list has these by their flight number, but on the radio they go by a name.
_CALL_SIGNS = {
    "CHX50": "Christoph Hansa",
    "CHX55": "Christoph Dortmund",
    "CHX74": "Christoph Murnau",
    "CHX75": "Christoph Rheinland",
    "CHX81": "Christoph Thüringen",
    "CHX84": "Christoph Sachsen-Anhalt",
    "CHX85": "Christoph Halle",
    "CHX86": "Christoph Niedersachsen",
    "CHX87": "Christoph München",
    "CHX88": "Christoph Nürnberg",
    "CHX89": "Christoph Regensburg",
    "CHX92": "Christoph Rostock",
}
_UNLISTED_BASES = (
    Post("Greven", 52.1234, 7.6903, "Christoph Westfalen"),
    Post("Amsterdam Heliport", 52.414, 4.805, "Lifeliner 1"),
    Post("Rotterdam Airport", 51.953, 4.435, "Lifeliner 2"),
    Post("Volkel", 51.656, 5.709, "Lifeliner 3"),
    Post("Eelde", 53.120, 6.579, "Lifeliner 4"),
)


def ambulance_posts(folder: Path) -> list[Post]:
    """Posts of one name are told apart by their street."""
    rows = geojson_rows(folder / "netherlands" / "ambulancestandplaatsen_2019.geojson")
    uses = Counter(row["Standplaats"] for row in rows)
    postcodes = csv_rows(folder / "netherlands" / "postcode_population_2018.csv")
    by_code = {postcode["pc4"]: postcode for postcode in postcodes}
    located = [postcode for postcode in postcodes if postcode["lat"]]
    lats, lons = zip(*map(position_of, located), strict=True)
    posts = []
    for row in rows:
        listed: str = row["Standplaats"]
        name = _POST_NAMES.get(listed, listed.strip())
        if uses[listed] > 1:
            name = f"{name} ({row['Straatnaam'].strip()})"
        nearest = located[distance_km(*position_of(row), lats, lons).argmin()]
        postcode = by_code.get(str(row["Postcode"])[:4], nearest)
        posts.append(Post(name, *_checked_position(row, postcode), region=_safety_region(postcode)))
    return posts


def _checked_position(post: Row, postcode: Row) -> tuple[float, float]:
    """As listed, unless that is far from the post's postcode: then the postcode's middle."""
    listed = position_of(post)
    if postcode["lat"] and distance_km(*listed, *position_of(postcode)) > MOST_FROM_POSTCODE_KM:
        return position_of(postcode)
    return listed


def _safety_region(postcode: Row) -> str:
    for region, municipalities in _REGION_BY_MUNICIPALITY.items():
        if postcode["gemeente"] in municipalities:
            return region
    office = postcode["zorgkantoor"]
    return _REGION_BY_CARE_OFFICE.get(office, str(office).title())


def helicopter_bases(folder: Path) -> list[Post]:
    bases = []
    for row in csv_rows(folder / "germany" / "helicopter_bases.csv"):
        listed: str = row["callsign"]
        place: str = row["place"]
        call_sign = _CALL_SIGNS.get(listed, listed.replace("CHX", "Christoph "))
        bases.append(Post(_BASE_NAMES.get(place, place), *position_of(row), call_sign))
    return [*bases, *_UNLISTED_BASES]
