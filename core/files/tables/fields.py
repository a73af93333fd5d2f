"""What each kind of table may hold, and which headers mean it."""

from functools import cache
from typing import Literal, NamedTuple, get_args

from core.model.record import plain

Kind = Literal[
    "stations", "bases", "hospitals", "vehicles", "patients", "travel", "events", "plan", "demand"
]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Field(NamedTuple):
    """`form` names its reader in values.py.

    `rules` lists, best first, the sets of concepts (see concepts.py) that make a header mean this
    field. A rule with "?" holds only if the values agree, and gets a note. A header may also have
    the concepts in `beside`, and no other. `headers` are whole headers that no rule covers.
    """

    name: str
    label: str
    form: str
    rules: str = ""
    beside: str = ""
    headers: str = ""


_CLOCK = "time minutes seconds date hour"
_ROOM = "capacity free available count patient number hospital"
_LENGTH = "time minutes seconds duration hour transport origin destination scene hospital"
_TAG = "patient+number patient+tag tag+number patient"

_POSITION = (
    Field("lat", "Latitude", "degrees", headers="breedtegraad,breedte,breitengrad,breite,noorderbreedte,y"),
    Field("lon", "Longitude", "degrees", headers="lng,long,lengtegraad,lengte,längengrad,laengengrad,länge,oosterlengte,x"),
    Field("position", "Coordinates", "text", headers="coördinaten,koordinaten,coordonnées,positie,gps,lat lon,lat long,lat lng,wkt,geometry"),
)  # fmt: skip
_TOWN = Field("town", "Town", "text", "town", "name", "addr city")
_COUNT = Field("count", "How many", "count", "count ?total", "patient vehicle ambulance total")
_ASSUMED = Field("assumed", "Assumed", "list")
_OPEN = Field("available", "Open", "flag", "available status")
_TRIAGE = Field(
    "triage",
    "Triage",
    "triage",
    "triage+team triage ?team ?tag ?status",
    "patient number tag scene",
)
_TRUE_TRIAGE = Field(
    "true_triage", "True triage", "triage", "triage+true ?true", "patient number status"
)
_LEVEL1 = Field(
    "needs_level1",
    "Needs level 1",
    "flag",
    "level+needs trauma+centre",
    "needs",
    "level 1,niveau 1",
)
_INJURY = Field("injury", "Injury", "name", "injury", "kind patient name")
_NOTES = Field("notes", "Notes", "name", "notes")
_AGE = Field("age", "Age", "age", "age", "patient")
_DRIVE = "drive ambulance+time ambulance+minutes transport+time transport+duration"
_FLIGHT = "air+time air+minutes air+duration air+drive"

_PLACE = (
    Field("id", "Code", "text", "short number", "name station base"),
    Field("name", "Name", "name", "name station base facility", "station base facility ambulance"),
    Field("site", "Site", "text", "location", "name"),
    *_POSITION,
    _TOWN,
    _ASSUMED,
)  # fmt: skip
FIELDS: dict[Kind, tuple[Field, ...]] = {
    "stations": _PLACE,
    "bases": (
        *_PLACE,
        Field("max_vehicles", "Room for ambulances", "limit", "capacity", "vehicle ambulance"),
        Field("vehicles", "Ambulances today", "count", "ambulance vehicle", "count", "today"),
    ),
    "hospitals": (
        Field("id", "Code", "text", "short hospital+number number", "name hospital"),
        Field("name", "Name", "name", "hospital+name name hospital facility ?destination", "facility destination"),
        Field("site", "Site", "text", "location scene+name", "name", "site"),
        *_POSITION,
        _TOWN,
        Field("level", "Level", "level", "level trauma tier", "trauma centre hospital capacity"),
        _OPEN,
        Field("t1_per_hour", "T1 an hour", "limit", "t1+hour t1+mbc t1+hour+beds ?t1", f"{_ROOM} mbc seats"),
        Field("total_per_hour", "All an hour", "limit", "total+hour t1+t2+hour hour total+mbc hour+beds ?mbc ?t1+t2 ?total", f"{_ROOM} mbc seats total t3", "?behandelcapaciteit"),
        Field("t1_beds", "T1 beds", "limit", "t1+beds+free t1+beds", _ROOM),
        Field("beds", "All beds", "limit", "beds+free beds+available beds ?capacity ?seats", f"{_ROOM} total"),
        Field("t2_room", "T2s, added to the total", "limit", "t2", f"{_ROOM} mbc hour beds seats t3"),
        Field("t3_room", "T3s, added to the total", "limit", "t3", f"{_ROOM} mbc hour beds seats"),
        Field("drive_min", "Drive from the scene", "duration", f"{_DRIVE} minutes+scene minutes+origin time+scene ?minutes ?time ?duration ?ambulance", f"{_LENGTH} ambulance"),
        Field("flight_min", "Flight from the scene", "duration", f"{_FLIGHT} ?air", _LENGTH),
        Field("discharges_per_hour", "Discharges an hour", "number", "discharge+hour"),
        Field("helicopters_per_hour", "Landings an hour", "limit", "landing+hour air+hour", "air"),
        Field("helipad", "Has a helipad", "flag", "helipad ?air", "air available"),
        Field("min_patients", "Opens for at least", "count", headers="minimum,minimum patients,mindestens"),
        Field("excludes", "Not together with", "list", headers="niet samen met,nicht zusammen mit,exclut"),
        Field("trauma_rank", "Trauma rank", "count", headers="rank,rang"),
        Field("physicians", "Physicians", "count", "physician", "count", "cap prac"),
        _ASSUMED,
    ),
    "vehicles": (
        Field("id", "Code", "text", "callsign vehicle+number ambulance+number vehicle number short name ambulance", "vehicle ambulance name number"),
        Field("kind", "Kind", "vehicle", "kind ?vehicle", "vehicle transport"),
        Field("base", "Starts at", "text", "base station location ?origin ?town", "station location town origin"),
        Field("ready_min", "Ready", "time", "ready available+origin available+time available+minutes ?time ?available ?origin", f"{_CLOCK} transport available origin destination"),
        Field("on_scene_min", "At the scene", "time", "arrive scene ?drive", f"{_CLOCK} scene ready available origin destination"),
        Field("alerted_min", "Alerted", "time", "alert reported", _CLOCK),
        _OPEN._replace(label="Available"),
        Field("home_hospital", "Home hospital", "text", "base+hospital"),
        Field("only_to", "May go only to", "list", headers="alleen naar,nur nach,seulement vers"),
        Field("seats", "Seats", "count", "seats capacity ?patient", "patient count capacity transport"),
        _COUNT._replace(beside="vehicle ambulance total"),
        _ASSUMED,
    ),
    "patients": (
        Field("id", "Patient", "text", f"{_TAG} number short tag ?running ?name", "number tag name running"),
        _TRIAGE,
        Field("station", "Station", "text", "station section location scene town", "location name patient"),
        _LEVEL1,
        Field("ready_min", "Ready", "time", "ready available+origin available+time time ?available ?triage+time", f"{_CLOCK} transport origin destination available"),
        Field("injured_min", "Injured", "time", "injured injury+time", _CLOCK),
        Field("reported_min", "Reported", "time", "reported", _CLOCK),
        _TRUE_TRIAGE,
        Field("survival", "Starting survival", "share", headers="ps,overleving,overlevingskans,überleben,survie"),
        Field("decline_per_min", "Decline a minute", "share", headers="decline,decline per minute"),
        Field("rts", "RTS", "sign"),
        Field("gcs", "GCS", "gcs", headers="emv,glasgow"),
        Field("systolic", "Systolic", "sign", headers="sbp,blood pressure,bp,rr,bloeddruk,systolisch,blutdruck,tension,pas"),
        Field("breaths", "Breaths", "sign", headers="respiratory rate,resp rate,af,ademfrequentie,atemfrequenz,fr"),
        Field("pulse", "Pulse", "sign", headers="heart rate,hr,hf,pols,hartslag,puls,pouls"),
        Field("spo2", "SpO2", "saturation", headers="saturation,saturatie,sättigung"),
        Field("refill_seconds", "Refill (s)", "sign", headers="capillary refill,crt"),
        Field("radial_pulse", "Radial pulse", "flag"),
        Field("obeys_commands", "Obeys commands", "flag"),
        Field("walking", "Walks", "flag", headers="loopt,lopend,gehfähig,marche"),
        _AGE,
        Field("iss", "ISS", "count"),
        Field("penetrating", "Penetrating", "flag", headers="penetrerend,penetrierend,pénétrant"),
        _INJURY,
        _NOTES,
        *_POSITION,
        _COUNT,
        *(Field(f"T{n}", f"How many T{n}", "count", f"?t{n}", "count patient") for n in range(1, 5)),
        _ASSUMED,
    ),
    "travel": (
        Field("from", "From", "text", "origin start"),
        Field("to", "To", "text", "destination hospital", "hospital name", "à"),
        Field("ambulance_min", "By ambulance", "duration", f"{_DRIVE} ambulance minutes seconds duration time", f"{_LENGTH} ambulance"),
        Field("helicopter_min", "By helicopter", "duration", f"{_FLIGHT} air", _LENGTH),
        _ASSUMED,
    ),
    "events": (
        Field("at_min", "From", "time", "time origin", _CLOCK, "at,om,um"),
        Field("hospital", "Hospital", "text", "hospital"),
        Field("vehicle", "Vehicle", "text", "vehicle callsign"),
        Field("patient", "Patient", "text", "patient"),
        Field("set", "Change", "changes", headers="wijziging,änderung,changement"),
    ),
    "plan": (
        Field("patient", "Patient", "text", f"{_TAG} tag number short ?name ?running", "number tag name running"),
        Field("hospital", "Hospital", "text", "hospital+destination hospital destination facility", "destination name number short transport facility"),
        Field("vehicle", "Vehicle", "text", "callsign vehicle ambulance ?transport", "vehicle ambulance air number name transport"),
        Field("depart_min", "Leaves", "time", "depart transport+start ?origin ?start ?transport+time time ?transport", f"{_CLOCK} scene origin transport station ambulance vehicle destination"),
        Field("arrive_min", "Arrives", "time", "arrive ?transport+end ?hospital ?destination ?handover ?end", f"{_CLOCK} hospital destination"),
        Field("dispatch_min", "Vehicle sent", "time", headers="dispatched"),
        Field("care_not_before_min", "Care not before", "time"),
        Field("physician", "Physician", "text", "physician"),
        Field("ride", "Ride", "text"),
        _TRIAGE,
        _TRUE_TRIAGE,
        Field("station", "Station", "text", "station section", "location name patient"),
        _LEVEL1,
        Field("ready_min", "Ready", "time", "ready ?triage+time", f"{_CLOCK} transport origin destination"),
        Field("kind", "Kind of vehicle", "vehicle", "?kind ?vehicle", "vehicle transport"),
        _INJURY,
        _AGE,
        _NOTES,
    ),
    "demand": (
        Field("id", "Code", "text", "number short name", headers="pc4,postcode,postal code,zip,plz,code postal"),
        *_POSITION,
        _TOWN,
        Field("calls", "Calls", "number", headers="demand,ritten,inzetten,meldingen,oproepen,einsätze,appels"),
        Field("population", "Population", "number", headers="inhabitants,inwoners,bevolking,einwohner,habitants,pop"),
        Field("called_at", "Time of the call", "moment", "time+date time date", "reported alert", "call time,meldtijd"),
        Field("called_on", "Date of the call", "date", "?date", "reported alert"),
        Field("limit_min", "Time limit", "duration", headers="limit,norm,hilfsfrist"),
    ),
}  # fmt: skip

SHEET_NAMES: dict[Kind, str] = {
    "plan": "plan,logboek,protokoll,registratie,transport,log",
    "stations": "stations,gewondennesten,patientenablagen,postes",
    "bases": "bases,posts,ambulance posts,standplaatsen,wachen,rettungswachen",
    "hospitals": "hospitals,ziekenhuizen,krankenhäuser,krankenhaeuser,kliniken,hôpitaux",
    "vehicles": "vehicles,fleet,ambulances,units,voertuigen,eenheden,fahrzeuge,rettungsmittel,véhicules",
    "patients": "patients,casualties,victims,patiënten,slachtoffers,gewonden,verletzte,victimes",
    "travel": "travel,rijtijden,reistijden,fahrzeiten,trajets",
    "events": "events,gebeurtenissen,ereignisse,événements",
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
    return found


def field_named(kind: Kind, name: str) -> Field:
    return next(field for field in FIELDS[kind] if field.name == name)
