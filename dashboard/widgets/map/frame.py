"""What a map shows at first, and the landscape and town names behind it."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from core import Incident
from core.model import Place
from core.places.regions import is_near
from core.places.towns import Position, towns_within
from core.referee import scene_of
from dashboard.app.text.language import _
from dashboard.widgets.map.landscape import land_and_water, roads_and_built_up
from dashboard.widgets.map.spots import is_sketch, spots_of

HOSPITALS_IN_VIEW = 18
# At Dutch and German latitudes, this many degrees of longitude are as long as one of latitude.
LONGITUDE_STRETCH = 1.6
# A wider view, in degrees of latitude, gets no roads or built-up areas: they would be a blur.
WIDEST_WITH_ROADS = 2.5


class Box(NamedTuple):
    south: float
    west: float
    north: float
    east: float
    sketch: bool = False

    def grown(self, share: float, degrees: float) -> "Box":
        """Wider on each side by this `share` of its size, and by at least `degrees` of latitude."""
        up = max(degrees, share * (self.north - self.south))
        side = max(LONGITUDE_STRETCH * degrees, share * (self.east - self.west))
        return Box(
            self.south - up, self.west - side, self.north + up, self.east + side, self.sketch
        )

    def holds(self, spot: Position) -> bool:
        """Whether the spot lies inside or on the edge."""
        return self.south <= spot[0] <= self.north and self.west <= spot[1] <= self.east

    @property
    def surroundings(self) -> "Box":
        """The part of the world that is sent to the browser."""
        return self.grown(1.5, 1.2)


NOWHERE_YET = Box(47, 0, 55, 14)


def box_around(incident: Incident, places: Iterable[Place]) -> Box:
    """The view of these places as they are drawn. Those without a spot are left out."""
    spots = spots_of(incident)
    drawn = (spots[place.id] for place in places)
    box = box_of([spot for spot in drawn if spot])
    return box._replace(sketch=is_sketch(incident))


def box_of(points: Sequence[Position]) -> Box:
    """With a small margin. Without points it shows the Netherlands and Germany."""
    if not points:
        return NOWHERE_YET
    lats, lons = zip(*points, strict=True)
    least_margin = 0.1 if len(points) == 1 else 0.015
    return Box(min(lats), min(lons), max(lats), max(lons)).grown(share=0.04, degrees=least_margin)


def first_view(incident: Incident) -> Box:
    """The stations and the hospitals nearest to them. Without a station, a region's own places."""
    if not incident.stations:
        own = [one for one in incident.places if one.position and is_near(incident, one.position)]
        return box_around(incident, own if own and not is_sketch(incident) else incident.places)
    travel = scene_of(incident).travel
    km = travel.km_from(incident.stations[0].id)
    hospitals = sorted(incident.hospitals, key=lambda hospital: km[travel.index[hospital.id]])
    return box_around(incident, [*incident.stations, *hospitals[:HOSPITALS_IN_VIEW]])


def backdrop(view: Box) -> dict[str, Any]:
    """With the words of the scripts, in the present language."""
    words = {
        "sketch": _("A sketch, not a map: further away is a longer drive"),
        "contributors": _("contributors"),
        "zoomIn": _("Zoom in"),
        "zoomOut": _("Zoom out"),
        "noPatients": _("No patients"),
        "aside": _("Not on the map"),
        "station": _("Station"),
        "hospital": _("Hospital level, peak load"),
        "level": _("Hospital level"),
        "queue": _("Queue or no bed"),
        "road": _("Road"),
        "air": _("Air"),
        "base": _("Base"),
    }
    return _ground(view) | {"words": words}


@lru_cache(maxsize=16)
def _ground(view: Box) -> dict[str, Any]:
    box = view.surroundings
    if view.sketch:
        return {"view": [view[:2], view[2:4]], "sketch": True, "towns": []}
    landscape = land_and_water(*box[:4])
    size = max(view.north - view.south, (view.east - view.west) / LONGITUDE_STRETCH)
    if size <= WIDEST_WITH_ROADS:
        # Enough to fill a frame that is wider than the view.
        near = view.grown(share=0, degrees=max(0.3, 0.55 * size))
        landscape |= roads_and_built_up(*near[:4])
    towns = dict.fromkeys(
        [*towns_within(*box[:4], 400), *towns_within(*view.grown(0.2, 0.15)[:4], 900)]
    )
    return {
        "view": [view[:2], view[2:4]],
        "box": [box[:2], box[2:4]],
        "landscape": landscape,
        "towns": [(town.name, town.lat, town.lon) for town in towns],
    }
