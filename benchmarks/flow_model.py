"""The whole incident as a minute-by-minute flow model.

Written apart from `best`, for the generated incidents only: ambulances, whole minutes, hourly
limits and beds. Its linear relaxation, solved by HiGHS, is the
"flow bound".
"""

from collections import Counter, defaultdict

import numpy as np
from scipy.sparse import csc_array

from core import Incident
from core.clinical.survival import is_rescued, survival
from core.model import Goal, Patient
from core.referee import scene_of

Row = tuple[object, ...]


class Model:
    """Rows are "at most", by default at most 0; columns are 0 or more."""

    def __init__(self) -> None:
        self.rows: dict[Row, int] = {}
        self.most: dict[Row, float] = defaultdict(float)
        self.worth: list[float] = []
        self.entries: list[tuple[int, int, int]] = []

    def column(self, worth: float, uses: list[Row], gives: list[Row]) -> None:
        for sign, rows in ((1, uses), (-1, gives)):
            for row in rows:
                number = self.rows.setdefault(row, len(self.rows))
                self.entries.append((sign, number, len(self.worth)))
        self.worth.append(worth)

    def relaxed(self) -> float:
        import highspy  # Not beside OR-Tools, which also takes this model.

        signs, rows, columns = np.array(self.entries).T
        matrix, count = csc_array((signs.astype(float), (rows, columns))), len(self.worth)
        model, highs = highspy.HighsLp(), highspy.Highs()
        model.num_col_, model.num_row_ = count, len(self.rows)
        model.col_cost_, model.sense_ = np.array(self.worth), highspy.ObjSense.kMaximize
        model.col_lower_, model.col_upper_ = np.zeros(count), np.full(count, np.inf)
        model.row_lower_ = np.full(len(self.rows), -np.inf)
        model.row_upper_ = np.array([self.most[row] for row in self.rows])
        model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
        model.a_matrix_.value_ = matrix.data
        for option in (("output_flag", False), ("solver", "ipm"), ("run_crossover", "off")):
            highs.setOptionValue(*option)
        highs.passModel(model)
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError("HiGHS did not solve the flow model")
        return float(highs.getObjectiveValue())


def flow_bound(incident: Incident, goal: Goal, end: int) -> float:
    model, offset = flow_model(incident, goal, end)
    return model.relaxed() + offset


def flow_model(incident: Incident, goal: Goal, end: int) -> tuple[Model, float]:
    """With all care started before minute `end`, and the goal's value if nobody is carried."""
    model, settings = Model(), incident.settings
    minutes = scene_of(incident).travel.minutes
    groups: dict[Patient, Counter[int]] = defaultdict(Counter)
    for patient in incident.patients:
        groups[patient.replace(id="any", ready_min=0)][round(patient.ready_min)] += 1
    for vehicle in incident.vehicles:
        model.most["at", vehicle.base, round(vehicle.ready_min)] += 1
    for t in range(end):
        for station in incident.stations:
            model.column(0, [("at", station.id, t)], [("at", station.id, t + 1)])
            for h in incident.hospitals:
                there = t + round(minutes(h.id, station.id))
                model.column(0, [("at", h.id, t)], [("at", station.id, there)])
        for h in incident.hospitals:
            for kind, limit in (("all", h.total_per_hour), ("T1", h.t1_per_hour)):
                if limit is not None:  # Slots: taken for an hour, or left free for a minute.
                    model.most["slot", kind, h.id, 0] = limit
                    model.column(0, [("slot", kind, h.id, t)], [("slot", kind, h.id, t + 1)])
    uncared = 0.0
    for g, (patient, ready) in enumerate(groups.items()):
        floor = survival(patient, None, settings) or 0
        uncared += floor * ready.total()
        for t in range(end):
            model.most["ready", g, t] = ready[t]
            worth = (survival(patient, t, settings) or 0) - floor
            worth = is_rescued(patient, t, settings) if goal == "rescued" else worth
            if worth <= 0:
                break
            model.column(0, [("ready", g, t)], [("ready", g, t + 1)])
            for h in (h for h in incident.hospitals if h.level == 1 or not patient.needs_level1):
                load = t - round(settings.load_min + minutes(patient.station, h.id))
                if load < 0:
                    continue
                model.most["beds", h.id] = len(incident.patients) if h.beds is None else h.beds
                trip: list[Row] = [
                    ("ready", g, load),
                    ("at", patient.station, load),
                    ("beds", h.id),
                ]
                free: Row = ("at", h.id, t + round(settings.handover_min))
                if h.total_per_hour is None:
                    model.column(worth, trip, [free])
                    continue
                door: Row = ("door", g, h.id, t)
                kinds = ["all", "T1"][: 1 + (patient.triage == "T1")]
                model.column(0, trip, [free, door])
                model.column(0, [door], [("door", g, h.id, t + 1)])
                slots: list[Row] = [("slot", kind, h.id, t) for kind in kinds]
                model.column(worth, [door, *slots], [("slot", k, h.id, t + 60) for k in kinds])
    return model, uncared if goal == "survivors" else 0.0
