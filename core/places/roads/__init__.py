"""Driving on roads: the main roads that come with Surgeboard, or a user's own extract."""

from core.places.roads.legs import renew_road_times, uses_roads, with_road_times
from core.places.roads.main_roads import lines_within, route

__all__ = ["lines_within", "renew_road_times", "route", "uses_roads", "with_road_times"]
