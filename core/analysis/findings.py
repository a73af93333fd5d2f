"""A plan's costliest decisions. Each is one change, which the referee has scored."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from heapq import nlargest, nsmallest
from itertools import islice

from core.algorithms.board import Board
from core.algorithms.request import Request
from core.algorithms.rules import choose_soonest
from core.clinical.suitability import demands_of
from core.clinical.triage import triage_name, urgency, weight
from core.model import Goal, Incident, Outcome, Plan, ScoredTrip, Trip
from core.referee import scene_of
from core.referee.breaches import is_unsuited
from core.referee.fleet import Facts
from core.referee.outcomes import score_with_facts
from core.referee.queue import visit_of
from core.referee.second_look import minutes_to_care
from core.text import Message, joined, msg, plural_msg

MOST_FINDINGS, MOST_OF_A_KIND = 10, 5
# Trips scored in all, over the changes tried: about a second's work.
EFFORT = 22_000
LEAST_MINUTES = 2


@dataclass(frozen=True)
class Finding:
    """`plan` is the team's with this one change. `better` is the hospital that it used instead.

    `survivors` and `minutes` (weighted) are what the change gains for all patients together;
    `care_minutes` is the same without weights.
    """

    kind: str
    patient: str
    text: str
    station: str
    hospital: str | None
    better: str | None
    survivors: float
    minutes: float
    plan: Plan
    vehicle: str | None = None
    care_minutes: float = 0.0


def findings(
    incident: Incident,
    outcome: Outcome,
    goal: Goal = "survivors",
    facts: Mapping[str, Facts] | None = None,
    unjudged: Collection[str] = (),
) -> list[Finding]:
    """`facts` are the log's, or None for a plan. Nothing is said of the `unjudged` patients."""
    review = _Review(incident, outcome, facts, unjudged)
    found = [*review.left_behind(), *review.hospitals(), *review.order(), *review.standing()]
    found.sort(
        key=lambda f: (f.kind == "left", f.minutes if goal == "time" else f.survivors), reverse=True
    )
    chosen: dict[str, Finding] = {}
    kinds: Counter[str] = Counter()
    for finding in found:
        if finding.patient not in chosen and kinds[finding.kind] < MOST_OF_A_KIND:
            chosen[finding.patient] = finding
            kinds[finding.kind] += 1
    return list(chosen.values())[:MOST_FINDINGS]


def _minutes(count: float) -> str:
    return plural_msg("{count} minute", "{count} minutes", round(count))


class _Review:
    """Every other trip keeps its vehicle and leaves no earlier, so a change gains only its own."""

    def __init__(
        self,
        incident: Incident,
        outcome: Outcome,
        facts: Mapping[str, Facts] | None,
        unjudged: Collection[str],
    ) -> None:
        self.incident, self.scene, self.outcome = incident, scene_of(incident), outcome
        self.facts, self.unjudged = facts, unjudged
        self.trips = [
            trip.planned.replace(vehicle=trip.vehicle, depart_min=trip.depart_min)
            for trip in outcome.trips
        ]
        # One trip of a shared ride cannot change alone.
        self.due = [
            (i, trip)
            for i, trip in enumerate(outcome.trips)
            if trip.triage in ("T1", "T2")
            and not trip.planned.ride
            and trip.patient not in unjudged
        ]
        self.tries = max(3, EFFORT // max(1, len(self.trips)) // 7)
        self.board = Board(Request(self.scene, seconds=60, fixed=tuple(self.trips)), facts=facts)

    def _left_as_logged(self, trip: ScoredTrip) -> bool:
        return self.facts is None or self.facts.get(trip.patient, Facts()).depart_min is not None

    def _facts_after(self, changes: dict[int, Trip]) -> dict[str, Facts]:
        """A changed trip keeps its pace. Its vehicle's later trips may have to leave later."""
        facts, upset = {}, set[str]()
        for i, trip in enumerate(self.outcome.trips if self.facts else ()):
            new, usual = (
                changes.get(i),
                self.scene.travel.minutes(trip.station, trip.hospital, trip.kind),
            )
            delay = trip.arrive_min - trip.depart_min - usual
            if trip.vehicle in upset or (new and new.depart_min is None):
                facts[(new or trip).patient] = Facts(None, None, delay)
            elif new:
                facts[new.patient] = Facts(trip.depart_min, None, delay)
            else:
                facts[trip.patient] = Facts(trip.depart_min, trip.arrive_min)
            if new and trip.vehicle:
                upset.add(trip.vehicle)
        return facts

    def _weight(self, trip: ScoredTrip) -> float:
        return weight(self.scene.patients[trip.patient], self.scene.settings)

    def _try(self, changes: dict[int, Trip], at: int) -> tuple[ScoredTrip, Outcome, Plan] | None:
        """The trip at this place in the changed plan, if that plan is better and no less legal."""
        plan = Plan(trips=tuple((dict(enumerate(self.trips)) | changes).values()))
        new, old = score_with_facts(self.incident, plan, self._facts_after(changes)), self.outcome
        more_rules = Counter(b.rule for b in new.breaches) - Counter(b.rule for b in old.breaches)
        better = all(new.merit(goal)[1:] >= old.merit(goal)[1:] for goal in ("survivors", "time"))
        if more_rules or not better or new.trips[at].care_min is None:
            return None
        return new.trips[at], new, plan

    def _finding(
        self, kind: str, text: str, was: str | None, tried: tuple[ScoredTrip, Outcome, Plan]
    ) -> Finding:
        trip, new, plan = tried
        ours, theirs = new.kpis, self.outcome.kpis
        return Finding(
            kind,
            trip.patient,
            text,
            trip.station,
            was,
            trip.hospital if trip.hospital != was else None,
            ours.expected_survivors - theirs.expected_survivors,
            theirs.weighted_time - ours.weighted_time if ours.placed == theirs.placed else 0,
            plan,
            trip.vehicle,
            minutes_to_care(self.incident, self.outcome) - minutes_to_care(self.incident, new),
        )

    def left_behind(self) -> Iterator[Finding]:
        carried, label = {trip.patient for trip in self.trips}, self.scene.label
        left = [p for p in self.scene.due if p.id not in carried and p.id not in self.unjudged]
        for patient in nsmallest(MOST_OF_A_KIND, left, key=urgency):
            pickups = [self.board.fleet.pickup(patient, v, 0) for v in self.scene.carriers]
            first = nsmallest(3, pickups, key=lambda pickup: pickup.depart_min)
            offers = (choose_soonest(self.board, self.board.offers(pickup)) for pickup in first)
            if offer := next(filter(None, offers), None):
                vehicle = offer.pickup.vehicle
                trip = Trip(
                    patient=patient.id,
                    hospital=offer.hospital,
                    vehicle=vehicle.id if vehicle else None,
                    depart_min=offer.depart_min,
                )
                if tried := self._try({len(self.trips): trip}, len(self.trips)):
                    when = self.incident.clock(tried[0].care_min or 0)
                    text = msg(
                        "{patient} ({triage}) has no trip to a hospital. {hospital} could have "
                        "started care at {time}.",
                        patient=patient.id,
                        triage=triage_name(patient.triage),
                        hospital=label(offer.hospital),
                        time=when,
                    )
                    yield self._finding("left", text, None, tried)

    def hospitals(self) -> Iterator[Finding]:
        options = [(i, trip, self._sooner(i, trip)) for i, trip in self.due]
        promising = nlargest(self.tries, options, key=lambda o: o[2][0][0] if o[2] else 0)
        for i, trip, others in promising:
            tried = (self._try({i: self.trips[i].replace(hospital=h)}, i) for _, h in others)
            gains = [
                one
                for one in tried
                if one and (trip.care_min or 1e9) - (one[0].care_min or 0) >= LEAST_MINUTES
            ]
            if gains:
                best = max(gains, key=lambda one: one[1].merit("survivors")[1:])
                yield self._finding(
                    self._habit(trip), self._instead(trip, best[0]), trip.hospital, best
                )

    def _habit(self, trip: ScoredTrip) -> str:
        if is_unsuited(self.scene, trip.patient, trip.hospital):
            return "need"
        return "overload" if trip.wait_min is None or trip.wait_min >= 1 else "too_far"

    def _sooner(self, order: int, trip: ScoredTrip) -> list[tuple[float, str]]:
        """Hospitals where this patient's own care would start sooner, with the weighted gain."""
        patient, found = self.scene.patients[trip.patient], []
        care = (
            trip.arrive_min + self.scene.settings.horizon_min
            if trip.care_min is None
            else trip.care_min
        )
        for name in self.board.nearest_first(trip.station, trip.kind, demands_of(patient))[:30]:
            arrive = trip.depart_min + self.scene.travel.minutes(trip.station, name, trip.kind)
            if arrive > care - LEAST_MINUTES:
                break
            ward = self.board.wards[name]
            if name != trip.hospital and ward.history.at(trip.depart_min).available:
                gain = care - ward.care_min(visit_of(patient, arrive, order))
                if gain >= LEAST_MINUTES:
                    found.append((self._weight(trip) * gain, name))
        return nlargest(4, found)

    def _instead(self, was: ScoredTrip, new: ScoredTrip) -> str:
        here, there = self.scene.label(was.hospital), self.scene.label(new.hospital)
        hospital = self.scene.hospital_history[was.hospital].at(was.depart_min)
        facts = Facts(0, 0) if self.facts is None else self.facts.get(was.patient, Facts())
        if was.wait_min is None:
            first = msg("{patient} found no bed at {hospital}.")
        elif self.scene.patients[was.patient].needs_level1 and hospital.level != 1:
            first = msg("{patient} needed level 1, but went to {hospital} and had to be moved on.")
        elif not hospital.available:
            first = msg("{patient} went to {hospital}, which was closed.")
        elif was.wait_min >= 1 and facts.arrive_min is None:
            first = msg("{patient} waited about {wait} at {hospital}.")
        elif was.wait_min >= 1:
            first = msg("{patient} waited {wait} at {hospital}.")
        elif None in facts:
            first = msg("{patient} travelled about {drive} to {hospital}.")
        else:
            first = msg("{patient} travelled {drive} to {hospital}.")
        first = first.fill(
            patient=was.patient,
            hospital=here,
            wait=_minutes(was.wait_min or 0),
            drive=_minutes(was.arrive_min - was.depart_min),
        )
        further, wait = new.arrive_min - was.arrive_min, new.wait_min or 0
        how = msg("as near")
        if abs(further) > 0.5:
            how = msg("{minutes} further") if further > 0 else msg("{minutes} nearer")
            how = how.fill(minutes=_minutes(abs(further)))
        if "capacity_unknown" in self.scene.hospitals[new.hospital].assumed:
            second = msg("{hospital} was {distance} and is assumed to have had room.")
        elif wait < 1e-6:
            second = msg("{hospital} was {distance} and had room.")
        else:
            second = msg("{hospital} was {distance} and had a wait of {wait}.")
        return joined(
            (first, second.fill(hospital=there, distance=how, wait=_minutes(max(1, wait))))
        )

    def order(self) -> Iterator[Finding]:
        """A T2 left while a T1 at the same station was ready: the two change places."""
        patients, load, pairs = self.scene.patients, self.scene.settings.load_min, []
        logged = [pair for pair in self.due if self._left_as_logged(pair[1])]
        t2s = sorted((p for p in logged if p[1].triage == "T2"), key=lambda p: p[1].depart_min)
        for i, t1 in (pair for pair in logged if pair[1].triage == "T1"):
            could, until = patients[t1.patient].ready_min + load, t1.depart_min - LEAST_MINUTES
            ahead = (
                p for p in t2s if p[1].station == t1.station and could <= p[1].depart_min < until
            )
            pairs += [(t1.depart_min - t2.depart_min, i, j) for j, t2 in islice(ahead, 2)]
        used: set[int] = set()
        for _, i, j in nlargest(self.tries, pairs):
            a, b, t1, t2 = (
                self.trips[i],
                self.trips[j],
                self.outcome.trips[i],
                self.outcome.trips[j],
            )
            swapped = {
                j: b.replace(patient=a.patient, hospital=a.hospital),
                i: a.replace(patient=b.patient, hospital=b.hospital),
            }
            if not used & {i, j} and (tried := self._try(swapped, j)):
                gain = (t1.care_min or 0) - (tried[0].care_min or 0)
                if gain >= LEAST_MINUTES:
                    used |= {i, j}
                    text = self._overtaken(t1).fill(
                        t2=t2.patient,
                        t1=t1.patient,
                        time=self.incident.clock(t2.depart_min),
                        minutes=_minutes(gain),
                    )
                    yield self._finding("order", text, t1.hospital, tried)

    def _overtaken(self, trip: ScoredTrip) -> Message:
        if "ready_times_unknown" in self.scene.patients[trip.patient].assumed:
            return msg(
                "{t2} (T2) left at {time} while {t1} (T1) was still at the scene. Going first, "
                "{t1} would have been in care {minutes} sooner."
            )
        return msg(
            "{t2} (T2) left at {time} while {t1} (T1) was ready. Going first, {t1} would have been "
            "in care {minutes} sooner."
        )

    def _any(self, trip: ScoredTrip) -> str:
        """The vehicle that the referee picked is no fact of a log."""
        return (
            trip.vehicle
            if self.facts is None and trip.vehicle
            else msg("an ambulance", context="left with")
        )

    def standing(self) -> Iterator[Finding]:
        def idle(trip: ScoredTrip) -> float:
            both = max(trip.at_station_min, self.scene.patients[trip.patient].ready_min)
            return trip.depart_min - both - self.scene.settings.load_min

        logged = [pair for pair in self.due if self._left_as_logged(pair[1])]
        for i, trip in nlargest(self.tries, logged, key=lambda p: idle(p[1]) * self._weight(p[1])):
            at_once = self.trips[i].replace(depart_min=None)
            tried = self._try({i: at_once}, i) if idle(trip) >= LEAST_MINUTES else None
            if tried and (trip.care_min or 0) - (tried[0].care_min or 0) >= LEAST_MINUTES:
                text = (
                    msg(
                        "{patient} left at {time}, but could have left {minutes} earlier with "
                        "{vehicle}, if ready by then."
                    )
                    if "ready_times_unknown" in self.scene.patients[trip.patient].assumed
                    else msg(
                        "{patient} left at {time}, but could have left {minutes} earlier with "
                        "{vehicle}."
                    )
                ).fill(
                    patient=trip.patient,
                    time=self.incident.clock(trip.depart_min),
                    minutes=_minutes(idle(trip)),
                    vehicle=trip.planned.vehicle or self._any(trip),
                )
                yield self._finding("idle", text, trip.hospital, tried)
