"""Road times from an OSRM server that the user names.

A redirect and the system's proxy are followed.
"""

import json
import math
import re
import time
from collections.abc import Iterator, Sequence
from email.message import Message
from http import HTTPStatus
from http.client import HTTPException
from itertools import product
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import urljoin, urlsplit
from urllib.request import HTTPRedirectHandler, ProxyHandler, Request, build_opener

from core.model import Incident, InputError, Place
from core.model.errors import quoted
from core.places.times import SIREN_SHARE
from core.text import joined, msg

# OSRM's default allows 100 by 100; this also keeps the address short.
MOST_A_SIDE = 80
MOST_LEGS = 200_000
TIMEOUT_SECONDS = 30
MOST_REPLY_BYTES = 20_000_000
MOST_SNAP_METRES = 2000
MOST_REDIRECTS = 5
REDIRECTS = (301, 302, 303, 307, 308)
PACE_SECONDS, TRIES = 1.0, 4
THIS_COMPUTER = r"https?://(localhost|127\.0\.0\.1)(:\d+)?(/|$)"
_last_asked = [-math.inf]


class _Server(NamedTuple):
    address: str
    offline: bool


class _Reply(NamedTuple):
    status: int
    headers: Message
    body: bytes


class _LeaveRedirects(HTTPRedirectHandler):
    """`_get` follows them itself, as each new address needs the same checks as the first."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


def with_road_times(
    incident: Incident, server: str, *, offline: bool = False
) -> tuple[Incident, list[str]]:
    """Ambulance times to each station and on to each hospital, shortened for the siren.

    When `offline`, no other computer is asked, even if the server redirects to one.
    """
    stations, hospitals = incident.stations, incident.hospitals
    if not stations or not hospitals:
        raise InputError(msg("road times need a station and a hospital"))
    lost = [place.label for place in incident.places if place.position is None]
    if lost:
        raise InputError(msg("road times need a position for {places}", places=", ".join(lost[:5])))
    if 2 * len(stations) * len(incident.places) > MOST_LEGS:
        raise InputError(
            msg("that would be more than {limit:,} trips: keep fewer hospitals", limit=MOST_LEGS)
        )
    legs = {(leg.origin, leg.destination): leg.model_dump(by_alias=True) for leg in incident.travel}
    found, missing, asked = 0, [], _Server(server.strip(), offline)
    for origins, targets in ((stations, hospitals), (incident.places, stations)):
        for origin, target, seconds in _road_seconds(asked, origins, targets):
            if seconds is None:
                missing.append(
                    msg("{origin} to {destination}", origin=origin.label, destination=target.label)
                )
            elif origin is not target:
                minutes = round(SIREN_SHARE * seconds / 60, 2)
                leg = legs.setdefault((origin.id, target.id), {"from": origin.id, "to": target.id})
                leg |= {"ambulance_min": minutes, "assumed": ()}
                found += 1
    notes: list[str] = [
        msg(
            "Took {found:,} road times, at {share:.0%} of ordinary driving for the siren.",
            found=found,
            share=SIREN_SHARE,
        )
    ]
    if missing:
        trips = joined(missing[:5], "; ")
        notes.append(
            msg(
                "No road was found for {count:,}, such as {trips}.", count=len(missing), trips=trips
            )
        )
    return incident.replace(travel=list(legs.values())), notes


def _road_seconds(
    server: _Server, origins: Sequence[Place], targets: Sequence[Place]
) -> Iterator[tuple[Place, Place, float | None]]:
    """For every pair, asked for a block at a time. None where there is no road."""
    for i, j in product(range(0, len(origins), MOST_A_SIDE), range(0, len(targets), MOST_A_SIDE)):
        yield from _table(server, origins[i : i + MOST_A_SIDE], targets[j : j + MOST_A_SIDE])


def _table(
    server: _Server, origins: Sequence[Place], targets: Sequence[Place]
) -> Iterator[tuple[Place, Place, float | None]]:
    """A request that is too big, or holds a place far from any road, is split until it works."""
    reply = _ask(server, origins, targets)
    code, pairs = reply.get("code"), list(product(origins, targets))
    if code in ("TooBig", "NoSegment") and len(pairs) > 1:
        if len(origins) > len(targets):
            halves = [(origins[::2], targets), (origins[1::2], targets)]
        else:
            halves = [(origins, targets[::2]), (origins, targets[1::2])]
        for half in halves:
            yield from _table(server, *half)
    elif code in ("NoSegment", "NoTable"):
        yield from ((a, b, None) for a, b in pairs)
    elif code != "Ok":
        raise InputError(
            msg(
                "the server answered {code}: {message}",
                code=quoted(code),
                message=quoted(reply.get("message", "")),
            )
        )
    else:
        try:
            seconds = [None if s is None else float(s) for row in reply["durations"] for s in row]
            if len(seconds) != len(pairs) or not all(0 <= (s or 0) < math.inf for s in seconds):
                raise ValueError
            off_road = _off_road(origins, reply.get("sources", ()))
            off_road |= _off_road(targets, reply.get("destinations", ()))
        except (AttributeError, KeyError, TypeError, ValueError):
            raise InputError(msg("the server's answer has no usable table of durations")) from None
        for (a, b), one in zip(pairs, seconds, strict=True):
            yield a, b, None if {a.id, b.id} & off_road else one


def _off_road(places: Sequence[Place], waypoints: Sequence[dict[str, Any]]) -> set[str]:
    """OSRM snaps to the nearest road at any distance, even from beyond the edge of its map."""
    pairs = zip(places, waypoints, strict=False)
    return {place.id for place, snapped in pairs if snapped.get("distance", 0) > MOST_SNAP_METRES}


def _ask(server: _Server, origins: Sequence[Place], targets: Sequence[Place]) -> dict[str, Any]:
    """A server elsewhere gets one request a second. One that says it is busy is given time."""
    for attempt in range(TRIES):
        if not re.match(THIS_COMPUTER, server.address):
            time.sleep(max(0.0, _last_asked[0] + PACE_SECONDS - time.monotonic()))
        _last_asked[0] = time.monotonic()
        response = _get(server, origins, targets)
        if response.status != HTTPStatus.TOO_MANY_REQUESTS:
            break
        wanted = response.headers.get("Retry-After", "")
        pause = int(wanted) if wanted.isdecimal() else 2**attempt
        time.sleep(min(TIMEOUT_SECONDS, pause))
    else:
        raise InputError(
            msg("{server} is too busy (HTTP 429): try again later", server=quoted(server.address))
        )
    try:
        reply = json.loads(response.body)
    except (ValueError, RecursionError):
        reply = None
    if not isinstance(reply, dict):
        raise InputError(
            msg(
                "{server} does not answer as OSRM does (HTTP {status})",
                server=quoted(server.address),
                status=response.status,
            )
        )
    return reply


def _get(server: _Server, origins: Sequence[Place], targets: Sequence[Place]) -> _Reply:
    places = [*origins, *targets]
    path = "/table/v1/driving/" + ";".join(f"{p.lon:.6f},{p.lat:.6f}" for p in places)
    path += "?sources=" + ";".join(map(str, range(len(origins))))
    path += "&destinations=" + ";".join(map(str, range(len(origins), len(places))))
    _check_address(server.address, offline=server.offline)
    url = server.address.rstrip("/") + path
    try:
        for _ in range(1 + MOST_REDIRECTS):
            reply = _fetch(url)
            if reply.status not in REDIRECTS or "Location" not in reply.headers:
                return reply
            url = urljoin(url, reply.headers["Location"])
            _check_address(url, offline=server.offline)
    except InputError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        cause = str(getattr(error, "reason", error))
        raise InputError(
            msg("{server} cannot be reached: {cause}", server=quoted(server.address), cause=cause)
        ) from None
    raise InputError(msg("{server} keeps redirecting", server=quoted(server.address)))


def _check_address(url: str, *, offline: bool) -> None:
    try:
        address = urlsplit(url)
        if address.scheme not in ("http", "https") or not address.hostname or address.port == 0:
            raise ValueError
    except ValueError:
        raise InputError(
            msg("{server} is not an address such as http://localhost:5000", server=quoted(url))
        ) from None
    if offline and not re.match(THIS_COMPUTER, url):
        raise InputError(
            msg("Surgeboard was started with --offline, so it asks no other computer.")
        )


def _fetch(url: str) -> _Reply:
    """One request. A proxy could not reach this computer, so it is used only for others."""
    proxy = ProxyHandler({} if re.match(THIS_COMPUTER, url) else None)
    request = Request(url, headers={"User-Agent": "Surgeboard"})
    try:
        response = build_opener(proxy, _LeaveRedirects).open(request, timeout=TIMEOUT_SECONDS)
    except HTTPError as refusal:
        # OSRM explains a refusal in the body.
        response = refusal
    with response:
        return _Reply(response.status, response.headers, response.read(MOST_REPLY_BYTES))
