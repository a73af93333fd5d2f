"""Dutch ambulance posts, and Dutch and German helicopter bases. docs/credits.md has the sources."""

import gzip
import json
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from core.places.times import distance_km
from core.places.towns import Position


class Post(NamedTuple):
    """Only a helicopter base has a `call_sign`, and only a post a safety `region`."""

    name: str
    lat: float
    lon: float
    call_sign: str = ""
    region: str = ""


def posts_within(position: Position, km: float) -> list[Post]:
    """Nearest first. Only the Dutch ones are known, so abroad these lie across the border."""
    return _within([post for post in _posts() if not post.call_sign], position, km)


def helicopter_bases_within(position: Position, km: float) -> list[Post]:
    """Nearest first, one for each helicopter: two may share a place and its name."""
    return _within([post for post in _posts() if post.call_sign], position, km)


@cache
def _posts() -> list[Post]:
    packed = (files("core.places") / "posts.json.gz").read_bytes()
    return [Post(*fields) for fields in json.loads(gzip.decompress(packed))]


def _within(posts: list[Post], position: Position, km: float) -> list[Post]:
    away = distance_km(*position, [post.lat for post in posts], [post.lon for post in posts])
    return [posts[index] for index in away.argsort(kind="stable") if away[index] <= km]
