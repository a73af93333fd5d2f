"""What the team did, and what a lesson takes for granted. An estimated time is marked with ≈."""

from collections.abc import Iterator, Mapping, Sequence

from core.clinical.needs import named
from core.clinical.suitability import demands_of, lacking
from core.clinical.triage import triage_name
from core.debriefing.lessons.conduct import Slip
from core.debriefing.lessons.lesson import by_size
from core.model import Outcome
from core.referee import Scene
from core.referee.fleet import Facts
from core.text import joined, msg, plural_msg

MOST_NAMED = 5
# Stands of at least this share of the longest are told together with it.
NEARLY_AS_LONG = 0.85
MOST_INJURIES_QUOTED = 2
LONGEST_QUOTE = 60
_TIMING = ("order", "idle", "helicopter", "triage", "left")
_MORE = {"order": msg("Also passed over: {who}."), "triage": msg("Other wrong tags: {who}.")}


def few(names: Sequence[str]) -> list[str]:
    """The first names and a count of the rest, such as "+3". One more is simply named."""
    if len(names) <= MOST_NAMED + 1:
        return list(names)
    return [*names[:MOST_NAMED], f"+{len(names) - MOST_NAMED}"]


class Teller:
    """`scene` is the incident as given, and `judged` the same with the suggested needs."""

    def __init__(
        self, scene: Scene, judged: Scene, outcome: Outcome, facts: Mapping[str, Facts] | None
    ) -> None:
        self.scene, self.judged, self.facts = scene, judged, facts
        self.trips = {trip.patient: trip for trip in outcome.trips}

    def text(self, habit: str, slips: tuple[Slip, ...]) -> str:
        """What the team did. `slips` must not be empty, and the first is the example."""
        if habit == "overload":
            return self._overload(slips)
        if habit == "idle":
            return self._idle(slips)
        first = slips[0]
        others = list(dict.fromkeys(slip.patient for slip in slips))[1:]
        if habit == "helicopter":
            return self._example(habit, first)
        more = _MORE.get(habit, msg("The same goes for {who}.")).fill(who=few(others))
        return joined((self._example(habit, first), more if others else ""))

    def _logged(self, patient: str, time: str) -> bool:
        return self.facts is None or getattr(self.facts.get(patient, Facts()), time) is not None

    def _left_at(self, patient: str) -> str:
        clock = self.scene.incident.clock(self.trips[patient].depart_min)
        return clock if self._logged(patient, "depart_min") else joined(("≈", clock), "\xa0")

    def _overload(self, slips: tuple[Slip, ...]) -> str:
        worst, *others = by_size(slips, "hospital")
        here = sorted((slip for slip in slips if slip.hospital == worst), key=lambda s: s.minute)
        sent = plural_msg(
            "At {time}, {who} was sent to {hospital} while it had no room.",
            "From {time}, {count} patients were sent to {hospital} while it had no room: {who}.",
            len(here),
            time=self._left_at(here[0].patient),
            hospital=self.scene.label(worst),
            who=few([slip.patient for slip in here]),
        )
        better = self.scene.label(by_size(tuple(here), "other")[0])
        also = msg("It also happened at {where}.", where=few([*map(self.scene.label, others)]))
        sooner = msg("Care would have started sooner at {hospital}.", hospital=better)
        return joined((sent, sooner, also if others else ""))

    def _idle(self, slips: tuple[Slip, ...]) -> str:
        """The longest stands by name, and the others by number."""
        longest = [slip for slip in slips if slip.minutes >= NEARLY_AS_LONG * slips[0].minutes]
        names = list(dict.fromkeys(slip.vehicle or "" for slip in longest))
        stood = plural_msg(
            "From about {time}, {vehicles} stood unused for {minutes:.0f} minutes while patients "
            "waited.",
            "From about {time}, {vehicles} stood unused for up to {minutes:.0f} minutes while "
            "patients waited.",
            len(names),
            time=self.scene.incident.clock(min(slip.minute for slip in longest)),
            vehicles=few(names),
            minutes=slips[0].minutes,
        )
        others = [name for name in by_size(slips, "vehicle") if name not in names]
        more = msg("Shorter stands: {vehicles}.", vehicles=few(others))
        return joined((stood, more if others else ""))

    def _example(self, habit: str, slip: Slip) -> str:
        label, name = self.scene.label, slip.patient
        patient = self.judged.patient_history[name].at(slip.minute)
        if habit == "left":
            return msg(
                "{who} ({triage}) has no ride to a hospital, though {hospital} had a bed.",
                who=name,
                triage=triage_name(self.scene.patients[name].triage),
                hospital=label(slip.other or ""),
            )
        if habit == "triage":
            return self._wrong_tag(name)
        if slip.vehicle:
            return msg(
                "From about {time}, {vehicle} stood unused for {minutes:.0f} minutes while {who} "
                "(T1) waited.",
                time=self.scene.incident.clock(slip.minute),
                vehicle=slip.vehicle,
                minutes=slip.minutes,
                who=name,
            )
        other = slip.other or ""
        if habit in ("order", "helicopter"):
            return msg(
                "{first} ({first_triage}) left at {time}, while {who} ({triage}) stayed at the "
                "scene until {later}.",
                first=other,
                first_triage=triage_name(self.scene.patient_history[other].at(slip.minute).triage),
                time=self._left_at(other),
                who=name,
                triage=triage_name(patient.triage),
                later=self._left_at(name),
            )
        hospital = self.judged.hospitals[slip.hospital or ""]
        if habit == "need":
            return msg(
                "{who} left at {time} for {hospital} (level {level}), but needed {needs}. "
                "{better} was suitable.",
                who=name,
                time=self._left_at(name),
                hospital=hospital.label,
                level=hospital.level,
                needs=named(lacking(hospital, demands_of(patient)) or demands_of(patient)),
                better=label(other),
            )
        return msg(
            "{who} left at {time} for {hospital}. {better} had room, and care would have started "
            "{minutes:.0f} minutes sooner.",
            who=name,
            time=self._left_at(name),
            hospital=hospital.label,
            better=label(other),
            minutes=slip.minutes,
        )

    def _wrong_tag(self, name: str) -> str:
        patient = self.scene.patients[name]
        tags = {"tag": triage_name(patient.triage), "truth": triage_name(patient.true_triage or "")}
        if name not in self.trips:
            return msg("{who} was tagged {tag} but was {truth}, and has no ride.", who=name, **tags)
        return msg(
            "{who} was tagged {tag} but was {truth}, and left at {time} for {hospital}.",
            who=name,
            time=self._left_at(name),
            hospital=self.scene.label(self.trips[name].hospital),
            **tags,
        )

    def assumes(self, habit: str, slips: tuple[Slip, ...]) -> Iterator[str]:
        """A sentence for each guess or estimate on which this lesson rests."""
        scene = self.scene
        patients = [scene.patients[name] for name in dict.fromkeys(s.patient for s in slips)]
        names = dict.fromkeys(name for slip in slips for name in (slip.hospital, slip.other))
        hospitals = [
            scene.hospitals[n] for n in names if habit not in ("order", "helicopter") and n
        ]
        vehicles = [scene.vehicles[slip.vehicle] for slip in slips if slip.vehicle]
        codes = {code for row in (*patients, *hospitals, *vehicles) for code in row.assumed}
        if habit in _TIMING and "ready_times_unknown" in codes:
            yield msg("Everyone was ready from the start.")
        if "triage_unknown" in codes:
            yield msg("A patient without a tag was a T2.")
        unknown = {"capacity_unknown", "capacity_invented", "not_in_handbook"}
        if guessed := [h.label for h in hospitals if not unknown.isdisjoint(h.assumed)]:
            yield msg("The capacity of {where} is our guess.", where=few(guessed))
        unlogged = self.facts is not None and any(
            not t.planned.vehicle for t in self.trips.values()
        )
        if vehicles and (unlogged or "vehicle_times_unknown" in codes):
            yield msg("When each vehicle was at the scene is our estimate.")
        if habit == "need":
            for patient in patients[:MOST_INJURIES_QUOTED]:
                if demands_of(patient) != demands_of(self.judged.patients[patient.id]):
                    if patient.injury:
                        yield msg(
                            'The need is read from "{injury}".',
                            injury=patient.injury[:LONGEST_QUOTE],
                        )
                    else:
                        yield msg("The need is read from the age.")
            if codes & {"level_unknown", "level_from_register", "offers_from_register"}:
                yield msg("What the hospitals offer is not from your file.")
        given: set[str] = set()
        for leg in scene.incident.travel:
            if not leg.assumed:
                given |= {leg.origin, leg.destination}
        if any(hospital.id not in given for hospital in hospitals):
            yield msg("Travel times are estimated.")
        carried = [p.id for p in patients if p.id in self.trips]
        if habit == "overload" and not all(self._logged(name, "arrive_min") for name in carried):
            yield msg("Arrivals are estimated.")
