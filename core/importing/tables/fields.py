"""What each kind of table may hold, and which headers mean it."""

from functools import cache
from typing import Literal, NamedTuple, get_args

from core.clinical.needs import NAMES
from core.importing.tables.specialties import TICKED, tick_headers
from core.model.record import plain
from core.text import Message, msg
from core.text.catalogue import in_every_language

# A table of trips is a "log", also where it holds a plan.
Kind = Literal[
    "stations", "bases", "hospitals", "vehicles", "patients", "travel", "events", "log", "demand"
]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Field(NamedTuple):
    """`form` names its reader in values.py.

    `rules` lists, best first, the sets of concepts (see concepts.py) that make a header mean this
    field. A rule with "?" holds only if the values agree, and gets a note. A header may also have
    the concepts in `beside`, and no other. `headers` are whole headers that no rule covers.
    """

    name: str
    label: Message
    form: str
    rules: str = ""
    beside: str = ""
    headers: str = ""


class Column(NamedTuple):
    """Not `sure` is a reading that the user should see. `rival` is the column that it lost to."""

    header: str
    field: Field | None
    sure: bool = True
    score: float = 0.0
    rival: int | None = None
    key: str = ""


_CLOCK = "time minutes seconds date hour"
_ROOM = "capacity free available count patient number hospital"
_LENGTH = "time minutes seconds duration hour transport origin destination scene hospital"
_TAG = "patient+number patient+tag tag+number patient"

_POSITION = (
    Field("lat", msg("Latitude", context="column"), "degrees", headers="breedtegraad,breedte,breitengrad,breite,noorderbreedte,y"),
    Field("lon", msg("Longitude", context="column"), "degrees", headers="lng,long,lengtegraad,lengte,längengrad,laengengrad,länge,oosterlengte,x"),
    Field("position", msg("Coordinates", context="column"), "text", headers="coördinaten,koordinaten,coordonnées,positie,gps,lat lon,lat long,lat lng,wkt,geometry"),
)  # fmt: skip
_TOWN = Field("town", msg("Town", context="column"), "text", "town", "name", "addr city")
_COUNT = Field(
    "count",
    msg("How many", context="column"),
    "count",
    "count ?total",
    "patient vehicle ambulance total",
)
_ASSUMED = Field("assumed", msg("Assumed", context="column"), "list")
_OPEN = Field("available", msg("Open", context="column"), "flag", "available status")
_TRIAGE = Field(
    "triage",
    msg("Triage", context="column"),
    "triage",
    "triage+team triage ?team ?tag ?status",
    "patient number tag scene",
)
_TRUE_TRIAGE = Field(
    "true_triage",
    msg("True triage", context="column"),
    "triage",
    "triage+true triage+actual ?true ?actual",
    "patient number status true actual",
)
_LEVEL1 = Field(
    "needs_level1",
    msg("Needs level 1", context="column"),
    "flag",
    "level+needs trauma+centre",
    "needs",
    "level 1,niveau 1",
)
_INJURY = Field("injury", msg("Injury", context="column"), "name", "injury", "kind patient name")
_NEEDS = Field(
    "needs",
    msg("Needs", context="column"),
    "specialties",
    "needs+specialty needs specialty",
    "patient capacity specialty",
    "benodigde zorg,zorg nodig,care needed,special needs,Versorgungsbedarf",
)
_DEADLINE = Field(
    "deadline_min",
    msg("Care within", context="column"),
    "deadline",
    "deadline",
    f"{_CLOCK} capacity patient",
    "within,treat within,treatment within,care by,treat by,time limit,behandeling binnen,"
    "behandelen binnen,zorg binnen,?binnen,behandeling voor,Behandlung innerhalb,Behandlung binnen,"
    "Behandlung bis,Versorgung innerhalb,Versorgung binnen,Versorgung bis,innerhalb",
)
_TICKS = tuple(
    Field(field, msg("Tick for {need}", need=NAMES[name]), "flag", headers=tick_headers(name))
    for field, name in TICKED.items()
)
_NOTES = Field("notes", msg("Notes", context="column"), "name", "notes")
_AGE = Field("age", msg("Age", context="column"), "age", "age", "patient")
_DRIVE = "drive ambulance+time ambulance+minutes transport+time transport+duration"
_FLIGHT = "air+time air+minutes air+duration air+drive"

_PLACE = (
    Field("id", msg("Code", context="column"), "text", "short number", "name station base"),
    Field("name", msg("Name", context="column"), "name", "name station base facility", "station base facility ambulance"),
    Field("site", msg("Site", context="column"), "text", "location", "name"),
    *_POSITION,
    _TOWN,
    _ASSUMED,
)  # fmt: skip
FIELDS: dict[Kind, tuple[Field, ...]] = {
    "stations": _PLACE,
    "bases": (
        *_PLACE,
        Field("max_vehicles", msg("Room for ambulances", context="column"), "limit", "capacity", "vehicle ambulance"),
        Field("vehicles", msg("Ambulances today", context="column"), "count", "ambulance vehicle", "count", "today,nu,huidig,heute,aktuell"),
    ),
    "hospitals": (
        Field("id", msg("Code", context="column"), "text", "short hospital+number number", "name hospital"),
        Field("name", msg("Name", context="column"), "name", "hospital+name name hospital facility ?destination", "facility destination"),
        Field("site", msg("Site", context="column"), "text", "location scene+name", "name", "site"),
        *_POSITION,
        _TOWN,
        Field("level", msg("Level", context="column"), "level", "level trauma tier", "trauma centre hospital capacity", "?Versorgung"),
        _OPEN,
        Field("opens_min", msg("Opens at", context="column"), "time", "available+origin ready+origin available+time available+minutes", "time minutes origin available capacity", "opens,open after,open na,opent,opent om,opent na,gaat open,öffnet,öffnet um,öffnet nach,Vorlaufzeit,opstarttijd"),
        Field("offers", msg("Offers", context="column"), "specialties", "specialty", "hospital available", "?departments,?services,biedt,aanbod,?afdelingen,?voorzieningen,bietet,Angebot,?Abteilungen,Fachbereiche,Schwerpunkte"),
        *_TICKS,
        Field("t1_per_hour", msg("T1 an hour", context="column"), "limit", "t1+hour t1+mbc t1+hour+beds ?t1", f"{_ROOM} mbc seats"),
        Field("total_per_hour", msg("All an hour", context="column"), "limit", "total+hour t1+t2+hour hour total+mbc hour+beds ?mbc ?t1+t2 ?total", f"{_ROOM} mbc seats total t3", "?behandelcapaciteit"),
        Field("t1_beds", msg("T1 beds", context="column"), "limit", "t1+beds+free t1+beds", _ROOM),
        Field("beds", msg("All beds", context="column"), "limit", "beds+free beds+available beds ?capacity ?seats", f"{_ROOM} total"),
        Field("t2_room", msg("T2s, added to the total", context="column"), "limit", "t2", f"{_ROOM} mbc hour beds seats t3"),
        Field("t3_room", msg("T3s, added to the total", context="column"), "limit", "t3", f"{_ROOM} mbc hour beds seats"),
        Field("drive_min", msg("Drive from the scene", context="column"), "duration", f"{_DRIVE} minutes+scene minutes+origin time+scene ?minutes ?time ?duration ?ambulance", f"{_LENGTH} ambulance"),
        Field("flight_min", msg("Flight from the scene", context="column"), "duration", f"{_FLIGHT} ?air", _LENGTH),
        Field("discharges_per_hour", msg("Discharges an hour", context="column"), "number", "discharge+hour"),
        Field("helicopters_per_hour", msg("Landings an hour", context="column"), "limit", "landing+hour air+hour", "air"),
        Field("helipad", msg("Has a helipad", context="column"), "flag", "helipad ?air", "air available"),
        Field("min_patients", msg("Opens for at least", context="column"), "count", headers="minimum,minimum patients,mindestens"),
        Field("excludes", msg("Not together with", context="column"), "list", headers="niet samen met,nicht zusammen mit,exclut"),
        Field("trauma_rank", msg("Trauma rank", context="column"), "count", headers="rank,rang"),
        Field("physicians", msg("Physicians", context="column"), "count", "physician", "count", "cap prac"),
        Field("aliases", msg("Also called", context="column"), "list", headers="other names,also known as,andere namen,ook bekend als,weitere Namen"),
        _ASSUMED,
    ),
    "vehicles": (
        Field("id", msg("Code", context="column"), "text", "callsign vehicle+number ambulance+number vehicle number short name ambulance", "vehicle ambulance name number"),
        Field("kind", msg("Kind", context="column"), "vehicle", "kind ?vehicle", "vehicle transport"),
        Field("base", msg("Starts at", context="column"), "text", "base station location ?origin ?town ?facility", "station location town origin"),
        Field("ready_min", msg("Ready", context="column"), "time", "ready available+origin available+time available+minutes ?time ?available ?origin", f"{_CLOCK} transport available origin destination"),
        Field("on_scene_min", msg("At the scene", context="column"), "time", "arrive scene ?drive", f"{_CLOCK} scene ready available origin destination"),
        Field("alerted_min", msg("Alerted", context="column"), "time", "alert reported", _CLOCK),
        _OPEN._replace(label=msg("Available", context="column")),
        Field("home_hospital", msg("Home hospital", context="column"), "text", "base+hospital"),
        Field("only_to", msg("May go only to", context="column"), "list", headers="alleen naar,nur nach,seulement vers"),
        Field("seats", msg("Seats", context="column"), "count", "seats capacity ?patient", "patient count capacity transport"),
        Field("load_min", msg("Loading a patient", context="column"), "duration", headers="loading,load time,loading time,loading time per patient,laadtijd,laadtijd per patiënt,laden,inladen,inlaadtijd,Ladezeit,Ladezeit pro Patient,Ladezeit je Patient,Beladezeit,Beladen,Einladen"),
        Field("handover_min", msg("Handover", context="column"), "duration", "handover", "time minutes seconds duration hospital", "unloading,lostijd,uitladen,Entladezeit"),
        Field("carries", msg("Carries only", context="column"), "triages", headers="vervoert,transportiert"),
        Field("role", msg("Stays for command", context="column"), "role", headers="command vehicle,commandovoertuig,Führungsfahrzeug"),
        Field("on_call", msg("On call", context="column"), "flag", headers="op afroep,auf Abruf"),
        _COUNT._replace(beside="vehicle ambulance total"),
        _ASSUMED,
    ),
    "patients": (
        Field("id", msg("Patient"), "text", f"{_TAG} number short tag ?running ?name", "number tag name running team"),
        _TRIAGE,
        Field("station", msg("Station", context="column"), "text", "station section location scene town", "location name patient"),
        _LEVEL1,
        _NEEDS,
        *_TICKS,
        _DEADLINE,
        Field("ready_min", msg("Ready", context="column"), "time", "ready available+origin available+time time ?available ?triage+time ?found", f"{_CLOCK} transport origin destination available"),
        Field("injured_min", msg("Injured", context="column"), "time", "injured injury+time", _CLOCK),
        Field("reported_min", msg("Reported", context="column"), "time", "reported", _CLOCK),
        _TRUE_TRIAGE,
        Field("survival", msg("Starting survival", context="column"), "share", headers="ps,overleving,overlevingskans,überleben,survie"),
        Field("decline_per_min", msg("Decline a minute", context="column"), "share", headers="decline,decline per minute"),
        Field("rts", msg("RTS", context="column"), "sign"),
        Field("gcs", msg("GCS", context="column"), "gcs", headers="emv,glasgow"),
        Field("systolic", msg("Systolic", context="column"), "sign", headers="sbp,blood pressure,bp,rr,bloeddruk,systolisch,blutdruck,tension,pas"),
        Field("breaths", msg("Breaths", context="column"), "sign", headers="respiratory rate,resp rate,af,ademfrequentie,atemfrequenz,fr"),
        Field("pulse", msg("Pulse", context="column"), "sign", headers="heart rate,hr,hf,pols,hartslag,puls,pouls"),
        Field("spo2", msg("SpO2", context="column"), "saturation", headers="saturation,saturatie,sättigung"),
        Field("refill_seconds", msg("Refill (s)", context="column"), "sign", headers="capillary refill,crt"),
        Field("radial_pulse", msg("Radial pulse", context="column"), "flag"),
        Field("obeys_commands", msg("Obeys commands", context="column"), "flag"),
        Field("walking", msg("Walks", context="column"), "flag", headers="loopt,lopend,gehfähig,marche"),
        _AGE,
        Field("iss", msg("ISS", context="column"), "count"),
        Field("penetrating", msg("Penetrating", context="column"), "flag", headers="penetrerend,penetrierend,pénétrant"),
        Field("avpu", msg("Response (AVPU)", context="column"), "avpu"),
        Field("breathes_when_opened", msg("Breathes once the airway is open", context="column"), "flag"),
        Field("breathes_after_rescue", msg("Breathes after five rescue breaths", context="column"), "flag"),
        Field("lethal_injury", msg("Lethal injury", context="column"), "flag"),
        Field("unstoppable_bleeding", msg("Unstoppable bleeding", context="column"), "flag"),
        Field("stridor", msg("Stridor", context="column"), "flag"),
        Field("sex", msg("Sex", context="column"), "sex"),
        Field("impression", msg("First impression", context="column"), "text"),
        _INJURY,
        _NOTES,
        *_POSITION,
        _COUNT,
        *(Field(f"T{n}", msg("How many T{number}", number=n), "count", f"?t{n}", "count patient") for n in range(1, 5)),
        _ASSUMED,
    ),
    "travel": (
        Field("from", msg("From", context="column"), "text", "origin start"),
        Field("to", msg("To", context="column"), "text", "destination hospital", "hospital name", "à"),
        Field("ambulance_min", msg("By ambulance", context="column"), "duration", f"{_DRIVE} ambulance minutes seconds duration time", f"{_LENGTH} ambulance"),
        Field("helicopter_min", msg("By helicopter", context="column"), "duration", f"{_FLIGHT} air", _LENGTH),
        _ASSUMED,
    ),
    "events": (
        Field("at_min", msg("From", context="time column"), "time", "time origin", _CLOCK, "at,om,um"),
        Field("hospital", msg("Hospital"), "text", "hospital"),
        Field("vehicle", msg("Vehicle"), "text", "vehicle callsign"),
        Field("patient", msg("Patient"), "text", "patient"),
        Field("set", msg("Change", context="column"), "changes", headers="wijziging,änderung,changement"),
    ),
    "log": (
        Field("patient", msg("Patient"), "text", f"{_TAG} tag number short ?name ?running", "number tag name running"),
        Field("hospital", msg("Hospital"), "text", "hospital+destination hospital destination facility", "destination name number short transport facility team actual"),
        Field("vehicle", msg("Vehicle"), "text", "callsign vehicle ambulance ?transport", "vehicle ambulance air number name transport team actual"),
        Field("depart_min", msg("Leaves"), "time", "depart transport+start ?origin ?start ?transport+time time ?transport", f"{_CLOCK} scene origin transport station ambulance vehicle destination team actual", "?weg,?los,?raus"),
        Field("arrive_min", msg("Arrives"), "time", "arrive ?transport+end ?hospital ?destination ?handover ?end", f"{_CLOCK} hospital destination transport team actual"),
        Field("drive_min", msg("Drive from the scene", context="column"), "duration", "drive+duration transport+duration drive+minutes ?drive ?duration", "time minutes seconds duration drive"),
        Field("on_scene_min", msg("At the scene", context="column"), "time", "arrive+scene vehicle+scene ambulance+scene ?scene", f"{_CLOCK} arrive vehicle ambulance"),
        Field("dispatch_min", msg("Vehicle sent", context="column"), "time", headers="dispatched"),
        Field("care_not_before_min", msg("Care not before", context="column"), "time"),
        Field("physician", msg("Physician", context="column"), "text", "physician"),
        Field("ride", msg("Ride", context="column"), "text"),
        _TRIAGE,
        Field("first_triage", msg("First triage", context="column"), "triage"),
        _TRUE_TRIAGE,
        Field("station", msg("Station", context="column"), "text", "station section", "location name patient"),
        _LEVEL1,
        _NEEDS._replace(rules="needs+specialty needs"),
        *_TICKS,
        # In a log, "binnen" is the arrival.
        _DEADLINE._replace(headers=_DEADLINE.headers.replace("?binnen,", "")),
        Field("ready_min", msg("Ready", context="column"), "time", "ready ?triage+time ?found ?arrive+station", f"{_CLOCK} transport origin destination station"),
        Field("kind", msg("Kind of vehicle", context="column"), "vehicle", "?kind ?vehicle", "vehicle transport"),
        _INJURY,
        _AGE,
        _NOTES,
    ),
    "demand": (
        Field("id", msg("Code", context="column"), "text", "number short name", headers="pc4,postcode,postal code,zip,plz,code postal,call number,call no,incident number,meldingsnummer"),
        *_POSITION,
        _TOWN,
        Field("calls", msg("Calls", context="column"), "number", "calls", "count total date", "demand,appels"),
        Field("population", msg("Population", context="column"), "number", "population", "count total", "habitants,pop"),
        Field("called_at", msg("Time of the call", context="column"), "moment", "time+date time date", "reported alert", "call time,meldtijd,received,received dttm,call received,time received"),
        Field("called_on", msg("Date of the call", context="column"), "date", "?date", "reported alert"),
        Field("limit_min", msg("Time limit", context="column"), "duration", headers="limit,norm,hilfsfrist"),
    ),
}  # fmt: skip

SHEET_NAMES: dict[Kind, str] = {
    "log": "plan,logboek,protokoll,registratie,transport,log",
    "stations": "stations,gewondennesten,patientenablagen,postes",
    "bases": "bases,posts,ambulance posts,standplaatsen,wachen,rettungswachen",
    "hospitals": "hospitals,ziekenhuizen,krankenhäuser,krankenhaeuser,kliniken,hôpitaux",
    "vehicles": "vehicles,fleet,ambulances,units,voertuigen,eenheden,fahrzeuge,rettungsmittel,véhicules",
    "patients": "patients,casualties,victims,patiënten,slachtoffers,gewonden,verletzte,victimes",
    "travel": "travel,rijtijden,reistijden,fahrzeiten,trajets",
    "events": "events,gebeurtenissen,ereignisse,événements",
}


# What Surgeboard calls the sheets of its own workbook.
SHEET_TITLES: dict[Kind, Message] = {
    "stations": msg("Stations", context="sheet"),
    "bases": msg("Bases", context="sheet"),
    "hospitals": msg("Hospitals", context="sheet"),
    "vehicles": msg("Vehicles", context="sheet"),
    "patients": msg("Patients", context="sheet"),
    "travel": msg("Travel", context="sheet"),
    "events": msg("Events", context="sheet"),
}


@cache
def headers_of(kind: Kind) -> dict[str, tuple[Field, int, bool]]:
    """By plain header: its field, its rank among that field's headers, and whether it is sure."""
    found: dict[str, tuple[Field, int, bool]] = {}
    for field in FIELDS[kind]:
        bare = field.name.removesuffix("_min")
        for rank, header in enumerate([field.name, field.label, bare, *field.headers.split(",")]):
            if header:
                found.setdefault(plain(header), (field, rank, not header.startswith("?")))
    for field in FIELDS[kind]:
        for header in in_every_language(field.label):
            found.setdefault(plain(header), (field, 1, True))
    return found


def field_named(kind: Kind, name: str) -> Field:
    return next(field for field in FIELDS[kind] if field.name == name)
