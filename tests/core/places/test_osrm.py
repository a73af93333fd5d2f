import json
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from urllib.parse import parse_qs, urlsplit

import pytest

from core import InputError
from core.places.osrm import with_road_times
from core.referee import scene_of
from tests.incidents import incident

# On this computer too, but not by a name that the client takes for it.
ELSEWHERE = "127.0.0.2"


class Osrm(BaseHTTPRequestHandler):
    """A degree east takes 600 s and a degree west 1,200. Latitude 0 has no road, 1 no route.

    Latitude 2 lies beyond the map's edge.
    """

    def do_GET(self):
        url = urlsplit(self.path)
        self.server.hosts.append(url.netloc)
        if url.path.startswith(("/moved/", "/loop/", "/away/")):
            self.send_response(301)
            away = self.path.replace("/away", f"http://{ELSEWHERE}:{self.server.server_port}")
            self.send_header("Location", away.removeprefix("/moved"))
            self.end_headers()
            return
        status, reply = 400, {"code": "InvalidUrl", "message": "URL string malformed"}
        if url.path.startswith("/table/v1/driving/"):
            points = [tuple(map(float, p.split(","))) for p in url.path.split("/")[-1].split(";")]
            query = parse_qs(url.query)
            starts, ends = (
                [points[int(i)] for i in query[side][0].split(";")]
                for side in ("sources", "destinations")
            )
            if len(starts) * len(ends) > 4:
                reply = {"code": "TooBig", "message": "Too many table coordinates"}
            elif any(lat == 0 for _, lat in points):
                reply = {"code": "NoSegment", "message": "Could not find a matching segment"}
            else:
                table = [
                    [
                        None
                        if 1 in (a[1], b[1])
                        else max(600 * (b[0] - a[0]), 1200 * (a[0] - b[0]))
                        for b in ends
                    ]
                    for a in starts
                ]
                status, reply = 200, {"code": "Ok", "durations": table}
                for side, some in (("sources", starts), ("destinations", ends)):
                    reply[side] = [{"distance": 90_000 if lat == 2 else 12.5} for _, lat in some]
        if self.server.busy:
            self.server.busy, status = self.server.busy - 1, 429
        self.send_response(status)
        self.send_header("Retry-After", "0")
        self.end_headers()
        self.wfile.write(b"<html>" if "/page/" in self.path else json.dumps(reply).encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def hosts():
    """The host that each request named in full, as only a request to a proxy does."""
    return []


@pytest.fixture
def server(request, hosts):
    with HTTPServer(("127.0.0.1", 0), Osrm) as running:
        running.hosts = hosts
        running.busy = getattr(request, "param", 0)
        Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


GIVEN = incident(
    [{"id": f"H{i}", "lon": 6.58 + i} for i in range(1, 7)]
    + [{"id": "sea", "lat": 0}, {"id": "island", "lat": 1}]
)


def test_times_both_ways_within_the_size_limit(server):
    found, notes = with_road_times(GIVEN, server)
    minutes = scene_of(found).travel.minutes
    assert [minutes("S", f"H{i}") for i in range(1, 7)] == [7, 14, 21, 28, 35, 42]
    assert (minutes("H2", "S"), minutes("H2", "S", "helicopter")) == (28, 5)
    assert minutes("S", "sea") == minutes("S", "island") == 10
    assert notes[1].startswith("No road was found for 4")


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("{}/wrong", "InvalidUrl"),
        ("{}/page", "does not answer as OSRM"),
        ("{}/loop", "keeps redirecting"),
        ("osrm", "not an address"),
    ],
)
def test_a_wrong_server_gets_a_message(server, address, message):
    with pytest.raises(InputError, match=message):
        with_road_times(GIVEN, address.format(server))


@pytest.mark.parametrize("server", [2], indirect=True)
def test_a_busy_server_is_asked_again_and_a_place_beyond_its_map_has_no_road(server):
    given = incident([{"id": "near", "lon": 7.58}, {"id": "beyond", "lat": 2, "minutes": 99}])
    found, notes = with_road_times(given, server)
    assert [scene_of(found).travel.minutes("S", name) for name in ("near", "beyond")] == [7, 99]
    assert "S to beyond" in notes[1]


@pytest.mark.parametrize("server", [99], indirect=True)
def test_a_server_that_stays_busy(server):
    with pytest.raises(InputError, match="too busy"):
        with_road_times(GIVEN, server)


def test_a_redirect_is_followed(server):
    assert with_road_times(GIVEN, f"{server}/moved") == with_road_times(GIVEN, server)


def test_another_computer_is_asked_through_the_proxy_and_this_one_is_not(
    server, hosts, monkeypatch
):
    monkeypatch.setenv("http_proxy", server)
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setattr("core.places.osrm.PACE_SECONDS", 0)
    near, elsewhere = incident([{"id": "H", "lon": 7.58}]), server.replace("127.0.0.1", ELSEWHERE)
    found, _ = with_road_times(near, elsewhere)
    assert scene_of(found).travel.minutes("S", "H") == 7
    with_road_times(near, server)
    assert hosts == [urlsplit(elsewhere).netloc] * 2 + [""] * 2


def test_offline_a_redirect_to_another_computer_is_refused(server):
    with pytest.raises(InputError, match="--offline"):
        with_road_times(GIVEN, f"{server}/away", offline=True)
