"""What went well, each with the names and times that show it."""

from collections.abc import Callable
from functools import cached_property

from core.clinical.needs import named
from core.clinical.suitability import demands_of, suits
from core.debriefing.lessons.conduct import Conduct, worse_since
from core.debriefing.lessons.replay import closed_since
from core.debriefing.lessons.sentences import Teller
from core.model import Outcome
from core.text import msg, plural_msg

# A wait at the door of this length rules out praise for sparing the hospitals.
LONG_WAIT_MIN = 15


def praise_of(team: Conduct, outcome: Outcome, teller: Teller) -> list[str]:
    """A sentence for each habit that the team could have shown, and did not."""
    praise = _Praise(team, outcome, teller)
    sentences: dict[str, Callable[[], str | None]] = {
        "overload": praise.spread,
        "order": praise.order,
        "idle": praise.vehicles,
        "need": praise.needs,
        "closed": praise.closure,
        "reassess": praise.reassessment,
        "triage": praise.tags,
        "left": praise.everyone,
    }
    found = [tell() for habit, tell in sentences.items() if not team.slips[habit]]
    return [sentence for sentence in found if sentence]


class _Praise:
    """Each method gives None where the log does not show enough."""

    def __init__(self, team: Conduct, outcome: Outcome, teller: Teller) -> None:
        self.team, self.scene, self.outcome, self.teller = team, team.scene, outcome, teller
        self.trips = outcome.trips
        self.broken = {breach.rule for breach in outcome.breaches}
        # With someone left waiting, neither the order nor the use of vehicles earns praise.
        self.all_went = bool(self.trips) and not outcome.left
        self.timed = self.all_went and all(ride.timed and ride.judged for ride in team.rides)

    @cached_property
    def _strictly(self) -> Conduct:
        return self.team.strictly()

    def spread(self) -> str | None:
        used = [self.scene.hospitals[name] for name in self.team.in_use]
        has_limits = any(h.t1_per_hour or h.total_per_hour for h in used)
        if not has_limits or any("capacity_unknown" in h.assumed for h in used):
            return None
        if any(trip.wait_min is None or trip.wait_min >= LONG_WAIT_MIN for trip in self.trips):
            return None
        return plural_msg(
            "No hospital was overloaded: {hospital} took {most}.",
            "No hospital was overloaded: {count} were used, and {hospital} took most ({most}).",
            len(used),
            hospital=self.scene.label(self._busiest),
            most=sum(self.outcome.loads[self._busiest].sent.values()),
        )

    @property
    def _busiest(self) -> str:
        loads = self.outcome.loads
        return max(loads, key=lambda name: sum(loads[name].sent.values()))

    def order(self) -> str | None:
        t1s = [trip for trip in self.trips if trip.triage == "T1"]
        missed = any(slip.minutes > 0 for slip in self.team.slips["triage"])
        if not self.timed or not t1s or len(t1s) == len(self.trips) or missed:
            return None
        if any(self._strictly.slips[habit] for habit in ("order", "helicopter", "reassess")):
            return None
        last = max(t1s, key=lambda trip: trip.depart_min)
        return plural_msg(
            "The most urgent left first: the T1 was away at {time}.",
            "The most urgent left first: all {count} T1s were away by {time}.",
            len(t1s),
            time=self.teller.left_at(last.patient),
        )

    def vehicles(self) -> str | None:
        rides = [ride for ride in self.team.rides if ride.kind == "ambulance"]
        named_all = all(trip.planned.vehicle for trip in self.trips)
        if not (self.timed and rides and named_all) or any(
            v.assumed for v in self.scene.ambulances
        ):
            return None
        if self._strictly.slips["idle"]:
            return None
        return plural_msg(
            "No ambulance stood idle: one took {patients}.",
            "No ambulance stood idle: {count} of them took {patients}.",
            len({ride.vehicle.id for ride in rides if ride.vehicle}),
            patients=plural_msg(
                "{count} patient", "{count} patients", sum(len(ride.patients) for ride in rides)
            ),
        )

    def needs(self) -> str | None:
        needy = {patient.id for patient in self.scene.due if demands_of(patient)}
        trips = [trip for trip in self.trips if trip.patient in needy]
        if not needy or len(trips) < len(needy):
            return None
        hospitals, patients = self.scene.hospitals, self.scene.patients
        if not all(suits(hospitals[trip.hospital], patients[trip.patient]) for trip in trips):
            return None
        return msg(
            "Every known need was met, such as {needs} for no. {patient} at {hospital}.",
            needs=named(demands_of(self.scene.patients[trips[0].patient])),
            patient=trips[0].patient,
            hospital=self.scene.label(trips[0].hospital),
        )

    def closure(self) -> str | None:
        """Of a hospital that the team was using."""
        if not self.timed or "closed" in self.broken:
            return None
        last_min = max(trip.depart_min for trip in self.trips)
        for name in self.outcome.loads:
            closed_min = closed_since(self.scene.hospital_history[name], last_min)
            if closed_min is not None:
                return msg(
                    "Nobody was sent to {hospital} after it closed at {time}.",
                    hospital=self.scene.label(name),
                    time=self.scene.incident.clock(closed_min),
                )
        return None

    def reassessment(self) -> str | None:
        """Of someone who then left before a less urgent patient did."""
        for trip in self.trips if self.timed else ():
            since = worse_since(self.scene.patient_history[trip.patient], trip.depart_min)
            if since is None or trip.triage != "T1":
                continue
            if any(one.triage != "T1" and one.depart_min > trip.depart_min for one in self.trips):
                return msg(
                    "{who} got worse at {time}, and was away at {left}.",
                    who=self.teller.who(trip.patient),
                    time=self.scene.incident.clock(since),
                    left=self.teller.left_at(trip.patient),
                )
        return None

    def tags(self) -> str | None:
        histories = self.scene.patient_history.values()
        known = [past.states for past in histories if past.states[0].true_triage]
        if not known or any(states[0].true_triage != states[0].triage for states in known):
            return None
        return plural_msg(
            "The one tag that can be checked was right.",
            "All {count} tags that can be checked were right.",
            len(known),
        )

    def everyone(self) -> str | None:
        if not self.all_went:
            return None
        # Someone who stayed on a tag that was too low was left behind all the same.
        went = {trip.patient for trip in self.trips}
        stayed = (one for one in self.scene.patients.values() if one.id not in went)
        if any(one.true_triage in ("T1", "T2") for one in stayed):
            return None
        last = max(self.trips, key=lambda trip: trip.depart_min)
        return msg(
            "Nobody was left behind: the last one was away at {time}.",
            time=self.teller.left_at(last.patient),
        )
