"""What the team did, and what that meant for whom. An estimated time is marked with ≈."""

import re
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence

from core.clinical.needs import named
from core.clinical.suitability import demands_of, lacking
from core.clinical.triage import triage_name
from core.debriefing.lessons.conduct import Conduct, Slip, worse_since
from core.debriefing.lessons.lesson import by_size
from core.debriefing.lessons.replay import closed_since
from core.formats.samples import sample_text
from core.model import Outcome, Patient
from core.referee import Scene
from core.referee.fleet import Facts
from core.text import joined, msg, plural_msg
from core.text.message import Message

MOST_NAMED = 5
# Stands of at least this share of the longest are told together with it.
NEARLY_AS_LONG = 0.85
MOST_INJURIES_QUOTED = 2
# A longer injury is cut at its first comma or semicolon, and only a very long phrase within.
LONGEST_INJURY, LONGEST_PHRASE = 40, 70
# The comma of "2,5 cm" ends nothing.
_END_OF_PHRASE = re.compile(r";|,(?!\d)")
# Care that would have started less than this much sooner is not told as late.
LEAST_LATE_MIN = 1
GUESSED_CAPACITY = ("capacity_unknown", "capacity_invented", "not_in_handbook")
_MORE = {
    "order": msg("Also passed over: {who}."),
    "helicopter": msg("Also passed over: {who}."),
    "reassess": msg("Others who got worse: {who}."),
    "triage": msg("Other wrong tags: {who}."),
    "need": msg("Others in a hospital that did not suit them: {who}."),
    "too_far": msg("Others who went further than needed: {who}."),
    "closed": msg("Others sent to a closed hospital: {who}."),
    "left": msg("Others who stayed: {who}."),
}


def few(names: Sequence[str]) -> list[str]:
    """The first names and a count of the rest, such as "+3". One more is simply named."""
    if len(names) <= MOST_NAMED + 1:
        return list(names)
    return [*names[:MOST_NAMED], f"+{len(names) - MOST_NAMED}"]


def person(patient: Patient, triage: str = "") -> str:
    """As a crew would say it, to begin a sentence: "Head injury, 67 (no. 5, T1)", or "No. 5"."""
    injury = _short(patient.injury)
    if not injury:
        who = msg("No. {patient}", patient=patient.id)
        return joined((who, " (", triage, ")"), "") if triage else who
    if patient.age is not None:
        injury = joined((injury, str(int(patient.age))), ", ")
    details = [msg("no. {name}", name=patient.id), triage]
    return joined((injury, " (", joined(filter(None, details), ", "), ")"), "")


def _short(injury: str) -> str:
    """With a capital. A sample's injury stays whole, so that it is said in the user's language."""
    ours = sample_text(injury)
    if isinstance(ours, Message):
        return ours
    if len(injury) > LONGEST_INJURY:
        injury = _END_OF_PHRASE.split(injury)[0]
    first, *rest = textwrap.wrap(injury, LONGEST_PHRASE) or [""]
    first = first[:1].upper() + first[1:].rstrip(",;.")
    return first + "…" if rest else first


def numbers(names: Sequence[str]) -> str:
    """Such as "nos. 5, 11", within a sentence."""
    return plural_msg("no. {patients}", "nos. {patients}", len(names), patients=few(names))


class Teller:
    """`scene` is the incident as given. The team's own scene also has the suggested needs."""

    def __init__(
        self, scene: Scene, team: Conduct, outcome: Outcome, facts: Mapping[str, Facts] | None
    ) -> None:
        self.scene, self.team, self.facts = scene, team, facts
        self.trips = {trip.patient: trip for trip in outcome.trips}
        self.clock = scene.incident.clock

    def text(self, habit: str, slips: tuple[Slip, ...]) -> str:
        """What the team did. `slips` must not be empty, and the first is the example."""
        together = {"overload": self._overload, "idle": self._idle, "scale_up": self._scale_up}
        if habit in together:
            return together[habit](slips)
        examples: dict[str, Callable[[Slip], str]] = {
            "order": self._passed_over,
            "helicopter": self._not_flown,
            "reassess": self._got_worse,
            "triage": self._wrong_tag,
            "need": self._unsuited,
            "too_far": self._too_far,
            "closed": self._closed,
            "left": self._left,
        }
        others = list(dict.fromkeys(slip.patient for slip in slips))[1:]
        more = _MORE[habit].fill(who=numbers(others)) if others else ""
        return joined((examples[habit](slips[0]), more))

    def effect(self, slips: tuple[Slip, ...], before: Outcome, after: Outcome) -> str:
        """Who reached care how late: the lesson's example, or else whoever lost most by it."""
        was, now = ({trip.patient: trip for trip in one.trips} for one in (before, after))
        losses = {}
        for name, trip in now.items():
            if trip.care_min is None or trip.survival is None:
                continue
            old = was.get(name)
            if old is None or old.care_min is None:
                losses[name] = trip.survival
            elif old.care_min - trip.care_min >= LEAST_LATE_MIN:
                losses[name] = trip.survival - (old.survival or 0)
        if not losses:
            return ""
        name = slips[0].patient
        if name not in losses or slips[0].vehicle:
            name = max(losses, key=losses.__getitem__)
        possible = now[name].care_min or 0
        actual = was[name].care_min if name in was else None
        if actual is None:
            return msg(
                "{who} never reached care, which was possible at {time}.",
                who=self.who(name),
                time=self.clock(possible),
            )
        told = self.trips[name].care_min
        if told is not None and actual - told >= LEAST_LATE_MIN:
            # Only a need that we read from the injury makes care later than the debrief has it.
            return msg(
                "{who} reached care at {time}, but then needed a transfer, for which we count "
                "{minutes:.0f} minutes. The right care was possible at {possible}.",
                who=self.who(name),
                time=self._time(told, self._logged(name).arrive_min),
                minutes=actual - told,
                possible=self._time(possible, None),
            )
        return plural_msg(
            "{who} reached care at {time}, {count} minute later than was possible.",
            "{who} reached care at {time}, {count} minutes later than was possible.",
            round(actual - possible),
            who=self.who(name),
            time=self._time(actual, self._logged(name).arrive_min),
        )

    def needs_read(self, habit: str, slips: tuple[Slip, ...]) -> Iterator[str]:
        """Where a need that the lesson names is only suggested, the words that suggest it."""
        for slip in slips[:MOST_INJURIES_QUOTED] if habit == "need" else ():
            given = self.scene.patients[slip.patient]
            if demands_of(given) == demands_of(self.team.scene.patients[slip.patient]):
                continue
            if given.injury:
                yield msg('The need is read from "{injury}".', injury=_short(given.injury))
            else:
                yield msg("The need is read from the age.")

    def who(self, name: str) -> str:
        """The patient with this id, to begin a sentence."""
        return person(self.scene.patients[name])

    def left_at(self, name: str) -> str:
        """The clock time of this patient's departure."""
        return self._time(self.trips[name].depart_min, self._logged(name).depart_min)

    def _logged(self, name: str) -> Facts:
        return (self.facts or {}).get(name, Facts())

    def _time(self, minute: float, logged: float | None) -> str:
        """In a log, it is an estimate unless it is the time that was `logged`."""
        if self.facts is None or minute == logged:
            return self.clock(minute)
        return joined(("≈", self.clock(minute)), "\xa0")

    def _class_at(self, name: str, minute: float) -> str:
        return triage_name(self.scene.patient_history[name].at(minute).triage)

    def _overload(self, slips: tuple[Slip, ...]) -> str:
        """Of the example's hospital. Whoever queued longest there is named, slip or not."""
        hospital, label = slips[0].hospital or "", self.scene.label
        here = sorted((slip for slip in slips if slip.hospital == hospital), key=lambda s: s.minute)
        sent = plural_msg(
            "At {time}, {who} was sent to {hospital} while it had no room.",
            "From {time}, {count} patients were sent to {hospital} while it had no room: {who}.",
            len(here),
            time=self.left_at(here[0].patient),
            hospital=label(hospital),
            who=numbers([slip.patient for slip in here]),
        )
        better = slips[0].other or ""
        sooner = msg("Care would have started sooner at {hospital}.", hospital=label(better))
        others = [name for name in by_size(slips, "hospital") if name != hospital]
        if better in others:
            sooner = msg("Care would have started sooner elsewhere.")
        also = msg("Also overloaded: {where}.", where=few([*map(label, others)]))
        return joined((sent, self._longest_queue(hospital), sooner, also if others else ""))

    def _longest_queue(self, hospital: str) -> str:
        trips = [trip for trip in self.trips.values() if trip.hospital == hospital]
        for trip in trips:
            if trip.care_min is None:
                return msg("{who} never got a bed there.", who=self.who(trip.patient))
        longest = max(trips, key=lambda trip: trip.wait_min or 0)
        return plural_msg(
            "{who} queued longest, {count} minute.",
            "{who} queued longest, {count} minutes.",
            round(longest.wait_min or 0),
            who=self.who(longest.patient),
        )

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
            time=self.clock(min(slip.minute for slip in longest)),
            vehicles=few(names),
            minutes=slips[0].minutes,
        )
        others = [name for name in by_size(slips, "vehicle") if name not in names]
        more = msg("Shorter stands: {vehicles}.", vehicles=few(others))
        return joined((stood, more if others else ""))

    def _scale_up(self, slips: tuple[Slip, ...]) -> str:
        names, came = by_size(slips, "vehicle"), self.team.means.first_loads
        never, late = [n for n in names if n not in came], [n for n in names if n in came]
        sentences = [
            msg(
                "From about {time}, patients waited for transport while more ambulances could "
                "have been there.",
                time=self.clock(min(slip.minute for slip in slips)),
            )
        ]
        if never:
            sentences.append(msg("Never used: {vehicles}.", vehicles=few(never)))
        if late:
            first = self.clock(min(came[name] for name in late))
            sentences.append(
                msg("Used only from about {time}: {vehicles}.", time=first, vehicles=few(late))
            )
        return joined(sentences)

    def _overtaken(self, sentence: Message, slip: Slip) -> str:
        first = slip.other or ""
        return sentence.fill(
            who=self.who(slip.patient),
            triage=self._class_at(slip.patient, slip.minute),
            later=self.left_at(slip.patient),
            first=first,
            first_triage=self._class_at(first, slip.minute),
            time=self.left_at(first),
        )

    def _passed_over(self, slip: Slip) -> str:
        sentence = msg(
            "{who} stayed at the scene as a {triage} until {later}, while no. {first} "
            "({first_triage}) left at {time}."
        )
        return self._overtaken(sentence, slip)

    def _not_flown(self, slip: Slip) -> str:
        sentence = msg(
            "{who} stayed at the scene as a {triage} until {later}, while no. {first} "
            "({first_triage}) was flown at {time}."
        )
        return self._overtaken(sentence, slip)

    def _got_worse(self, slip: Slip) -> str:
        since = worse_since(self.scene.patient_history[slip.patient], slip.minute)
        values = {
            "who": self.who(slip.patient),
            "worse": self.clock(slip.minute if since is None else since),
            "later": self.left_at(slip.patient),
        }
        if slip.hospital:
            return msg(
                "{who} got worse at {worse}, but left at {later} for {hospital}, which no longer "
                "suited them.",
                hospital=self.scene.label(slip.hospital),
                **values,
            )
        first = slip.other or ""
        return msg(
            "{who} became a {triage} at {worse}, but stayed until {later}, while no. {first} "
            "({first_triage}) left at {time}.",
            triage=self._class_at(slip.patient, slip.minute),
            first=first,
            first_triage=self._class_at(first, slip.minute),
            time=self.left_at(first),
            **values,
        )

    def _sent(self, slip: Slip) -> dict[str, str]:
        return {
            "who": self.who(slip.patient),
            "time": self.left_at(slip.patient),
            "hospital": self.scene.label(slip.hospital or ""),
            "better": self.scene.label(slip.other or ""),
        }

    def _unsuited(self, slip: Slip) -> str:
        hospital = self.scene.hospitals[slip.hospital or ""]
        demands = demands_of(self.team.scene.patient_history[slip.patient].at(slip.minute))
        return msg(
            "{who} left at {time} for {hospital} (level {level}), but needed {needs}. "
            "{better} was suitable.",
            level=hospital.level,
            needs=named(lacking(hospital, demands) or demands),
            **self._sent(slip),
        )

    def _too_far(self, slip: Slip) -> str:
        return msg(
            "{who} left at {time} for {hospital}, while {better} was nearer and had room.",
            **self._sent(slip),
        )

    def _closed(self, slip: Slip) -> str:
        since = closed_since(self.scene.hospital_history[slip.hospital or ""], slip.minute)
        return msg(
            "{who} left at {time} for {hospital}, which had been closed since {closed}. "
            "{better} was open.",
            closed=self.clock(max(0.0, since or 0.0)),
            **self._sent(slip),
        )

    def _left(self, slip: Slip) -> str:
        sentence = msg(
            "{who} was a {triage} and has no ride to a hospital, though {hospital} had a bed."
        )
        assumed = self.scene.hospitals[slip.other or ""].assumed
        if self.facts is not None and any(code in assumed for code in GUESSED_CAPACITY):
            sentence = msg(
                "{who} was a {triage} and has no ride to a hospital. {hospital} may have had a bed."
            )
        return sentence.fill(
            who=self.who(slip.patient),
            triage=triage_name(self.scene.patients[slip.patient].triage),
            hospital=self.scene.label(slip.other or ""),
        )

    def _wrong_tag(self, slip: Slip) -> str:
        name, patient = slip.patient, self.scene.patients[slip.patient]
        values = {
            "who": self.who(name),
            "tag": triage_name(patient.triage),
            "truth": triage_name(patient.true_triage or ""),
        }
        if name not in self.trips:
            return msg("{who} was tagged {tag} but was {truth}, and has no ride.", **values)
        return msg(
            "{who} was tagged {tag} but was {truth}, and left at {time} for {hospital}.",
            time=self.left_at(name),
            hospital=self.scene.label(self.trips[name].hospital),
            **values,
        )
