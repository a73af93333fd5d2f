"""What each kind of table may hold, and the headers that mean it in four languages."""

from functools import cache
from typing import Literal, NamedTuple, get_args

from core.model.record import plain

Kind = Literal[
    "stations", "bases", "hospitals", "vehicles", "patients", "travel", "events", "plan", "demand"
]
KINDS: tuple[Kind, ...] = get_args(Kind)


class Field(NamedTuple):
    """`form` names its reader in values.py. Earlier `headers` win; one with "?" gets a note."""

    name: str
    label: str
    form: str
    headers: str = ""


def _each(first: str, second: str) -> str:
    return ",".join(f"{a} {b}" for a in first.split(",") for b in second.split(","))


_HOUR = (
    "per hour,an hour,hour,/h,per h,per hr,hourly,per uur,uur,p/u,/u,pro stunde,je stunde,stunde,"
    "pro std,std,pro h,par heure,heure"
)
_T1 = "t1,p1,sk1,sk i,red,rood,rot,rouge,ua"
_ALL = "total,all,totaal,gesamt,insgesamt,patients,patiënten,patienten,capacity,capaciteit,kapazität,capacité"
_BEDS = "beds,bedden,betten,lits"
_NUMBER = "code,nr,no,number,nummer,numéro,n°,num,kürzel"
_HOSPITAL = "hospital,ziekenhuis,krankenhaus,klinik,hôpital,établissement"
_PATIENT = "patient,casualty,victim,slachtoffer,gewonde,verletzter,victime,blessé"
_VEHICLE = "vehicle,voertuig,fahrzeug,véhicule,roepnummer,call sign,funkrufname,rufname,indicatif"
_NAME = "name,naam,nom,bezeichnung,label"
_TIME = "time,tijd,zeit,uhrzeit,at,om,um,from,vanaf,ab"

_POSITION = (
    Field("lat", "Latitude", "degrees", "breedtegraad,breedte,breitengrad,breite,noorderbreedte,y"),
    Field("lon", "Longitude", "degrees", "lng,long,lengtegraad,lengte,längengrad,laengengrad,länge,oosterlengte,x"),
    Field("position", "Coordinates", "text", "coördinaten,koordinaten,coordonnées,positie,gps,lat lon,lat long,lat lng,wkt,geometry"),
)  # fmt: skip
_TOWN = Field("town", "Town", "text", "city,plaats,plaatsnaam,woonplaats,stad,ort,stadt,ville,commune,addr city")  # fmt: skip
_READY = Field("ready_min", "Ready", "time", f"gereed,klaar,transportgereed,bereit,transportbereit,prêt,{_each('ready,gereed,bereit,available,beschikbaar,verfügbar', _TIME)},time,tijd,tijdstip,zeit,uhrzeit,heure")  # fmt: skip
_COUNT = Field("count", "How many", "count", "aantal,anzahl,nombre,quantity")
_OPEN = "open,status,beschikbaar,geopend,verfügbar,geöffnet,disponible,ouvert,active,actief,aktiv"

_PLACE = (
    Field("id", "Code", "text", _NUMBER),
    Field("name", "Name", "name", f"{_NAME},station,standplaats,post,base,gewondennest,patientenablage,wache,rettungswache,poste"),
    Field("site", "Site", "text", "locatie,location,standort,lieu"),
    *_POSITION,
    _TOWN,
)  # fmt: skip
FIELDS: dict[Kind, tuple[Field, ...]] = {
    "stations": _PLACE,
    "bases": (
        *_PLACE,
        Field("max_vehicles", "Room for ambulances", "limit", "max,maximum,capacity,capaciteit,kapazität"),
        Field("vehicles", "Ambulances today", "count", "ambulances,voertuigen,fahrzeuge,véhicules,today"),
    ),
    "hospitals": (
        Field("id", "Code", "text", f"{_NUMBER},{_each(_HOSPITAL, 'id,code')}"),
        Field("name", "Name", "name", f"{_NAME},{_each(_HOSPITAL, 'name,naam')},naam ziekenhuis,{_HOSPITAL}"),
        Field("site", "Site", "text", "site name,locatie,location,standort,lieu"),
        *_POSITION,
        _TOWN,
        Field("level", "Level", "level", "trauma level,traumalevel,niveau,stufe,versorgungsstufe,trauma"),
        Field("available", "Open", "flag", _OPEN),
        Field("t1_per_hour", "T1 an hour", "limit", f"{_each(_T1, _HOUR)},?t1"),
        Field("total_per_hour", "All an hour", "limit", f"{_each(_ALL, _HOUR)},per hour,per uur,pro stunde,par heure,?behandelcapaciteit,?mbc"),
        Field("t1_beds", "T1 beds", "limit", f"{_each(_T1, _BEDS)},{_each(_BEDS, _T1)}"),
        Field("beds", "All beds", "limit", f"{_BEDS},{_each('total,free,aantal,vrije,anzahl,freie,nombre de', _BEDS)},cap beds,bettenzahl,?capacity,?capaciteit,?kapazität,?capacité"),
        Field("discharges_per_hour", "Discharges an hour", "number", _each("discharges,ontslagen,entlassungen,sorties", _HOUR)),
        Field("helicopters_per_hour", "Landings an hour", "limit", _each("helicopters,landings,landingen,landungen,atterrissages", _HOUR)),
        Field("helipad", "Has a helipad", "flag", "helideck,helihaven,landeplatz,hubschrauberlandeplatz,hélistation"),
        Field("min_patients", "Opens for at least", "count", "minimum,minimum patients,mindestens"),
        Field("excludes", "Not together with", "list", "niet samen met,nicht zusammen mit,exclut"),
        Field("trauma_rank", "Trauma rank", "count", "rank,rang"),
        Field("physicians", "Physicians", "count", "doctors,artsen,ärzte,aerzte,médecins,cap prac"),
    ),
    "vehicles": (
        Field("id", "Code", "text", f"{_VEHICLE},{_each(_VEHICLE, 'id')},{_NUMBER},{_NAME},ambulance"),
        Field("kind", "Kind", "vehicle", "type,soort,typ,art,vehicle type,voertuigtype,fahrzeugtyp"),
        Field("base", "Starts at", "text", "post,standplaats,basis,wache,standort,station,location,locatie"),
        _READY,
        Field("available", "Available", "flag", _OPEN),
        Field("home_hospital", "Home hospital", "text", "thuisziekenhuis,heimatklinik"),
        Field("only_to", "May go only to", "list", "alleen naar,nur nach,seulement vers"),
        _COUNT,
    ),
    "patients": (
        Field("id", "Patient", "text", f"{_each(_PATIENT, 'id,nr,no,nummer,number')},{_PATIENT},{_NUMBER}"),
        Field("triage", "Triage", "triage", "sk,sichtungskategorie,sichtung,triageklasse,triage class,triage category,triagecode,category,categorie,kategorie,priority,prioriteit,priorität,priorité,prio,urgentie,urgence,tri,tag,colour,color,kleur,farbe,couleur,class,klasse"),
        Field("station", "Station", "text", "patientenablage,gewondennest,first aid station,location,locatie,vindplaats,standort,fundort,ablage,pma,poste,lieu,scene,site,place,plaats,ort"),
        Field("needs_level1", "Needs level 1", "flag", "level 1,level 1 nodig,level 1 needed,niveau 1,traumacentrum,traumazentrum"),
        _READY,
        Field("injured_min", "Injured", "time", "injured at,time of injury,letseltijd,unfallzeit"),
        Field("reported_min", "Reported", "time", "reported at,gemeld,gemeldet,signalé"),
        Field("true_triage", "True triage", "triage", "real triage,actual triage,werkelijke triage,echte triage,tatsächliche sk,triage réel"),
        Field("survival", "Starting survival", "share", "ps,overleving,overlevingskans,überleben,survie"),
        Field("decline_per_min", "Decline a minute", "share", "decline,decline per minute"),
        Field("rts", "RTS", "number"),
        Field("gcs", "GCS", "count", "emv,glasgow"),
        Field("systolic", "Systolic", "pressure", "sbp,blood pressure,bp,bloeddruk,systolisch,blutdruck,tension,pas"),
        Field("breaths", "Breaths", "number", "respiratory rate,resp rate,af,ademfrequentie,atemfrequenz,fr"),
        Field("pulse", "Pulse", "number", "heart rate,hr,hf,pols,hartslag,puls,pouls"),
        Field("spo2", "SpO2", "number", "saturation,saturatie,sättigung"),
        Field("refill_seconds", "Refill (s)", "number", "capillary refill,crt"),
        Field("radial_pulse", "Radial pulse", "flag"),
        Field("obeys_commands", "Obeys commands", "flag"),
        Field("walking", "Walks", "flag", "loopt,lopend,gehfähig,marche"),
        Field("age", "Age", "number", "leeftijd,alter"),
        Field("iss", "ISS", "count"),
        Field("penetrating", "Penetrating", "flag", "penetrerend,penetrierend,pénétrant"),
        Field("notes", "Notes", "name", "note,remarks,comments,injury,opmerkingen,opmerking,letsel,bemerkungen,bemerkung,remarques"),
        *_POSITION,
        _COUNT,
    ),
    "travel": (
        Field("from", "From", "text", "origin,source,van,herkomst,von,start,de,depuis,origine"),
        Field("to", "To", "text", "destination,naar,bestemming,nach,ziel,à,vers"),
        Field("ambulance_min", "By ambulance", "duration", "ambulance,minutes,minuten,min,seconds,seconden,sekunden,secondes,travel time,driving time,time,duration,rijtijd,reistijd,tijd,duur,fahrzeit,dauer,zeit,durée,temps,temps de trajet"),
        Field("helicopter_min", "By helicopter", "duration", "helicopter,heli,helikopter,hubschrauber,hélicoptère,flight time,vliegtijd,flugzeit"),
    ),
    "events": (
        Field("at_min", "From", "time", _TIME),
        Field("hospital", "Hospital", "text", _HOSPITAL),
        Field("vehicle", "Vehicle", "text", _VEHICLE),
        Field("patient", "Patient", "text", _PATIENT),
        Field("set", "Change", "changes", "wijziging,änderung,changement"),
    ),
    "plan": (
        Field("patient", "Patient", "text", f"{_each(_PATIENT, 'id,nr,no,nummer,number')},{_PATIENT},id,{_NUMBER}"),
        Field("hospital", "Hospital", "text", f"{_each(_HOSPITAL, 'id')},{_HOSPITAL},destination,bestemming,zielklinik,zielkrankenhaus,ziel,to,naar"),
        Field("vehicle", "Vehicle", "text", f"{_VEHICLE},{_each(_VEHICLE, 'id')},ambulance,rettungsmittel"),
        Field("depart_min", "Leaves", "time", "departure,departure time,depart,departed,left,vertrek,vertrektijd,abfahrt,abfahrtszeit,heure de départ,time,tijd,tijdstip,zeit,uhrzeit,heure"),
        Field("arrive_min", "Arrives", "time", "arrival,arrival time,arrived,aankomst,aankomsttijd,ankunft,ankunftszeit,arrivée,heure d'arrivée"),
        Field("dispatch_min", "Vehicle sent", "time", "dispatched"),
        Field("care_not_before_min", "Care not before", "time"),
        Field("physician", "Physician", "text", "doctor,arts,arzt,médecin"),
    ),
    "demand": (
        Field("id", "Code", "text", f"pc4,postcode,postal code,zip,plz,code postal,{_NUMBER},{_NAME}"),
        *_POSITION,
        _TOWN,
        Field("calls", "Calls", "number", "demand,ritten,inzetten,meldingen,oproepen,einsätze,appels"),
        Field("population", "Population", "number", "inhabitants,inwoners,bevolking,einwohner,habitants,pop"),
        Field("called_at", "Time of the call", "moment", "time,date,datetime,timestamp,date time,call time,tijd,tijdstip,datum,meldtijd,zeit,zeitpunkt,heure"),
        Field("limit_min", "Time limit", "duration", "limit,norm,hilfsfrist"),
    ),
}  # fmt: skip

SHEET_NAMES: dict[Kind, str] = {
    "stations": "stations,gewondennesten,patientenablagen,postes",
    "bases": "bases,posts,ambulance posts,standplaatsen,wachen,rettungswachen",
    "hospitals": "hospitals,ziekenhuizen,krankenhäuser,krankenhaeuser,kliniken,hôpitaux",
    "vehicles": "vehicles,fleet,voertuigen,fahrzeuge,véhicules",
    "patients": "patients,casualties,victims,patiënten,slachtoffers,gewonden,verletzte,victimes",
    "travel": "travel,rijtijden,reistijden,fahrzeiten,trajets",
    "events": "events,gebeurtenissen,ereignisse,événements",
    "plan": "plan,logboek,protokoll",
    "demand": "demand,calls,population",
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
