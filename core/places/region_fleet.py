"""Posts and vehicles around a place: real where a list has them, and otherwise invented."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from core.model import Place, Vehicle
from core.model.assumed import Code
from core.model.edits import fresh_ids
from core.model.practice import VEHICLES
from core.places.posts import Post, helicopter_bases_within, posts_within
from core.places.roads.ranking import quickest_first
from core.places.times import distance_km
from core.places.towns import HOME, Position, towns_around, towns_within
from core.text import Message, msg
from core.text.catalogue import said

AMBULANCES_PER_POST = 2
# No post is looked for further off than this, unless the region itself reaches further.
FURTHEST_POST_KM = 80
HELICOPTER_KM = 150
_KM_PER_DEGREE = 111
# Invented posts go to the largest towns, and keep this far from each other.
_BETWEEN_POSTS_KM = 7
_TOWNS_TRIED = 3000
_ONE_KTW_IN = 6
# Minutes from the start of an incident until a crew leaves its post.
_AMBULANCE_READY_MIN, _HELICOPTER_READY_MIN, _BUS_READY_MIN = 2, 8, 30
# A Dutch call sign is the number of the safety region, and then a number from here on.
_FIRST_DUTCH_NUMBER = 101
# In the order of their official numbers, from 01.
_SAFETY_REGIONS = (
    "Groningen", "Fryslân", "Drenthe", "IJsselland", "Twente",
    "Noord- en Oost-Gelderland", "Gelderland-Midden", "Gelderland-Zuid", "Utrecht",
    "Noord-Holland Noord", "Zaanstreek-Waterland", "Kennemerland", "Amsterdam-Amstelland",
    "Gooi en Vechtstreek", "Haaglanden", "Hollands Midden", "Rotterdam-Rijnmond",
    "Zuid-Holland Zuid", "Zeeland", "Midden- en West-Brabant", "Brabant-Noord",
    "Brabant-Zuidoost", "Limburg-Noord", "Zuid-Limburg", "Flevoland",
)  # fmt: skip


def fleet_around(
    position: Position, km: float, ambulances: int, helicopters: int, language: str | None
) -> tuple[list[Place], list[Vehicle]]:
    """Bases and vehicles, nearest by road first, all marked as assumed.

    They are the posts within `km` in the place's own country, and further ones until there are
    so many `ambulances`. One bus stands at the nearest. Helicopters also come from across a border.
    Without a `language`, a base goes by its town's name alone.
    """
    country = _country_at(position)
    posts, code = _posts(position, max(km, FURTHEST_POST_KM), country)
    within = [post for post in posts if distance_km(*position, post.lat, post.lon) <= km]
    further = quickest_first(position, (post for post in posts if post not in within))
    lacking = max(0, math.ceil(ambulances / AMBULANCES_PER_POST) - len(within))
    posts = list(quickest_first(position, [*within, *islice(further, lacking)]))
    ids = fresh_ids("bases", ())
    bases = [
        _base(next(ids), _name(msg("Post {town}"), post, language), post, code) for post in posts
    ]
    count = max(ambulances, AMBULANCES_PER_POST * len(within))
    vehicles: list[Vehicle] = []
    if posts:
        vehicles += _ambulances(posts, bases, count, country)
        vehicles.append(_vehicle("bus", "Bus 1", bases[0], _BUS_READY_MIN))
    airfields: dict[str, Place] = {}
    for post in _helicopter_bases(position, country)[:helicopters]:
        if post.name not in airfields:
            name = _name(msg("Helicopter base {town}"), post, language)
            airfields[post.name] = _base(next(ids), name, post, "post_from_register")
        airfield = airfields[post.name]
        vehicles.append(_vehicle("helicopter", post.call_sign, airfield, _HELICOPTER_READY_MIN))
    return [*bases, *airfields.values()], vehicles


def _helicopter_bases(position: Position, country: str) -> list[Post]:
    """A dispatcher first calls the nearest of the own country, and then the nearest of all."""
    bases = helicopter_bases_within(position, HELICOPTER_KM)
    own = next((base for base in bases if _country_at((base.lat, base.lon)) == country), None)
    return sorted(bases, key=lambda base: base is not own)


def _country_at(position: Position) -> str:
    """That of the nearest town in the countries that the register holds."""
    towns = towns_around(position, degrees=0.6, most=_TOWNS_TRIED)
    return next((town.country for town in towns if town.country in HOME), "")


def _posts(position: Position, km: float, country: str) -> tuple[list[Post], Code]:
    """With the assumption that holds for them."""
    if country == "NL":
        return posts_within(position, km), "post_from_register"
    return _invented_posts(position, km, country), "post_invented"


def _invented_posts(position: Position, km: float, country: str) -> list[Post]:
    lat, lon = position
    tall = km / _KM_PER_DEGREE
    wide = tall / math.cos(math.radians(lat))
    posts: list[Post] = []
    for town in towns_within(lat - tall, lon - wide, lat + tall, lon + wide, _TOWNS_TRIED):
        if town.country != country or distance_km(*position, town.lat, town.lon) > km:
            continue
        apart = distance_km(town.lat, town.lon, [p.lat for p in posts], [p.lon for p in posts])
        if (apart >= _BETWEEN_POSTS_KM).all():
            posts.append(Post(town.name, town.lat, town.lon))
    return posts


def _name(pattern: Message, post: Post, language: str | None) -> str:
    return said(pattern.fill(town=post.name), language) if language else post.name


def _base(name: str, label: str, post: Post, code: Code) -> Place:
    return Place(id=name, name=label, lat=post.lat, lon=post.lon, assumed=(code,))


def _ambulances(
    posts: Sequence[Post], bases: Sequence[Place], count: int, country: str
) -> Iterator[Vehicle]:
    """Spread evenly over the posts. Only Germany has the KTW, with its two seats."""
    issued = Counter[str]()
    for number in range(count):
        home = number * len(posts) // count
        is_ktw = country == "DE" and (number + 1) % _ONE_KTW_IN == 0
        name = _call_sign(posts[home], country, issued, is_ktw=is_ktw)
        yield _vehicle("ktw" if is_ktw else "ambulance", name, bases[home], _AMBULANCE_READY_MIN)


def _vehicle(type_name: str, name: str, base: Place, ready_min: float) -> Vehicle:
    own = {"id": name, "base": base.id, "ready_min": ready_min, "assumed": ["vehicle_invented"]}
    return Vehicle.from_dict({**VEHICLES[type_name], **own})


def _call_sign(post: Post, country: str, issued: Counter[str], *, is_ktw: bool) -> str:
    """The next of its series, such as "05-101" or "RTW Hannover 1". `issued` counts each series."""
    if post.region in _SAFETY_REGIONS:
        number = _FIRST_DUTCH_NUMBER + issued[post.region]
        issued[post.region] += 1
        return f"{_SAFETY_REGIONS.index(post.region) + 1:02}-{number}"
    usual = "RTW" if country == "DE" else "Ambulance"
    series = f"{'KTW' if is_ktw else usual} {post.name}"
    issued[series] += 1
    return f"{series} {issued[series]}"
