"""What the lists lack or have wrong. A site is given by its name in the register.

Where no source is named, the facts are model-labelled and not checked with the hospitals.
"""

from pathlib import Path
from typing import Any

from core.clinical.needs import CHILDREN, NEURO
from core.places.register import RegisteredHospital
from tools.register.sources import csv_rows

NAMES = {
    row["by_rule"]: row["as_people_say"] for row in csv_rows(Path(__file__).parent / "renamed.csv")
}
TOWNS = {"s-Gravenhage": "Den Haag", "Hoogland": "Amersfoort", "Amsterdam Zuidoost": "Amsterdam"}

NO_CASUALTIES = (
    # These had no full-time department in 2019, or have since lost it, and now have none.
    "Amphia Ziekenhuis Breda Langendijk",
    "ETZ TweeSteden Tilburg",
    "HMC-Bronovo Den Haag",
    "Spaarne Gasthuis Haarlem Noord",
    "Tergooi Blaricum",
    "Treant Bethesda Hoogeveen",
    "Treant Refaja Stadskanaal",
    # The list puts Adorf's clinic on top of that of Schöneck.
    "Paracelsus-Klinik Adorf Schöneck",
    # Specialist clinics whose name does not say so.
    "Asklepios Klinik Sankt Augustin",
    "Asklepios Klinik Birkenwerder",
    "Augustinum Klinik München",
    "Hephata-Klinik Schwalmstadt",
    "Institut Jules Bordet Bruxelles",
    "Klinik Amsee Waren",
    "Klinikum Chemnitz Dresdner Straße",
    "Klinikum Westbrandenburg Potsdam",
    "DRK Kamillus Klinik Asbach",
    "Sana Fabricius-Klinik Remscheid",
    "Schön Klinik Bad Aibling",
    "Sophienklinik Hannover",
    "St. Elisabethen-Krankenhaus Lörrach ELI",
    "St. Nikolaus-Hospital Wallerfangen",
    "Waldklinik Bernburg",
    "Werner Wicker Klinik Bad Wildungen",
    "Hardtwaldklinik I Bad Zwesten",
)
FIELDS: dict[str, dict[str, Any]] = {
    # The list has its module for the severely injured at a branch of 93 beds.
    "Klinikum Braunschweig": {"level": 1},
    # The only one of the accident insurers' trauma centres that the list does not mark.
    "BG Klinikum Hamburg": {"level": 1},
    # The list does not mark its children's hospital.
    "Universitätsmedizin Göttingen": {"offers": (NEURO, CHILDREN)},
}
UNLISTED = (
    # It lies under UMC Utrecht, and opens 200 beds within 30 minutes (ntvg.nl).
    RegisteredHospital(
        "Calamiteitenhospitaal", "Utrecht", 52.0872, 5.1815, "NL",
        level=1, beds=200, others=("Major Incident Hospital",), only_in_disasters=True,
    ),
    RegisteredHospital(
        "UZ Leuven", "Leuven", 50.879, 4.673, "BE",
        emergency=True, others=("Universitair Ziekenhuis Leuven Gasthuisberg",),
    ),
)  # fmt: skip

# Level 1 with neurosurgery and care for children. The Dutch levels are from an informal list.
UNIVERSITY_CENTRES = (
    "Amsterdam UMC (AMC)", "Amsterdam UMC (VUmc)", "Erasmus MC", "LUMC Leiden", "Maastricht UMC+",
    "Radboudumc Nijmegen", "UMC Utrecht", "UMCG Groningen",
    "CHU de Liège Sart Tilman", "Hôpital Erasme Bruxelles", "Saint-Luc Bruxelles", "UZ Antwerpen",
    "UZ Brussel", "UZ Gent", "UZ Leuven",
)  # fmt: skip
# Level 1 with neurosurgery.
OTHER_TRAUMA_CENTRES = (
    "ETZ Elisabeth Tilburg", "HMC Westeinde Den Haag", "Isala Zwolle", "MST Enschede",
)  # fmt: skip
# For adults. The Dutch ones are from a news item on their co-operation (uitgeest.nieuws.nl).
BURN_CENTRES = (
    "Maasstad Ziekenhuis Rotterdam", "Martini Ziekenhuis Groningen",
    "Rode Kruis Ziekenhuis Beverwijk",
    "CHU de Liège Sart Tilman", "UZ Gent", "UZ Leuven", "ZNA Stuivenberg Antwerpen",
    "Bergmannsheil Bochum", "BG Klinik Tübingen", "BG Klinikum Bergmannstrost Halle",
    "BG Klinikum Duisburg", "BG Klinikum Hamburg", "BG Unfallklinik Ludwigshafen",
    "BG Unfallklinik Murnau", "Klinikum Dortmund Nord", "Klinikum Nürnberg Süd",
    "Klinikum St. Georg Leipzig", "Krankenhaus Merheim Köln", "Marienhospital Stuttgart",
    "MHH Hannover", "München Klinik Bogenhausen", "Sana Klinikum Offenbach", "UKSH Lübeck",
    "Unfallkrankenhaus Berlin", "Uniklinik Aachen",
)  # fmt: skip

# Each means one site to those who work near it.
ALIASES = {
    "Adrz Goes": ("ADRZ", "Admiraal De Ruyter Ziekenhuis"),
    "Albert Schweitzer Ziekenhuis Dordrecht": ("ASz",),
    "Amsterdam UMC (AMC)": ("AMC",),
    "Amsterdam UMC (VUmc)": ("VUmc",),
    "CWZ Nijmegen": ("CWZ", "Canisius-Wilhelmina Ziekenhuis"),
    "Deventer Ziekenhuis": ("DZ",),
    "Erasmus MC": ("EMC",),
    "Groene Hart Ziekenhuis Gouda": ("GHZ",),
    "Jeroen Bosch Ziekenhuis": ("JBZ",),
    "LUMC Leiden": ("LUMC",),
    "Maastricht UMC+": ("MUMC", "azM"),
    "Máxima Medisch Centrum Veldhoven": ("MMC",),
    "Medisch Centrum Leeuwarden": ("MCL",),
    "MST Enschede": ("MST", "Medisch Spectrum Twente"),
    "Ommelander Ziekenhuis Scheemda": ("OZG",),
    "Radboudumc Nijmegen": ("Radboud",),
    "Rode Kruis Ziekenhuis Beverwijk": ("RKZ",),
    "SKB Winterswijk": ("SKB", "Streekziekenhuis Koningin Beatrix"),
    "UMC Utrecht": ("UMCU",),
    "UMCG Groningen": ("UMCG",),
    "Wilhelmina Ziekenhuis Assen": ("WZA",),
    "Zaans Medisch Centrum Zaandam": ("ZMC",),
    "ZGT Almelo": ("ZGT", "Ziekenhuisgroep Twente"),
    "Ziekenhuis Gelderse Vallei Ede": ("ZGV",),
    "UZ Antwerpen": ("UZA",),
    "UZ Leuven": ("Gasthuisberg",),
    "ZOL Genk": ("ZOL",),
    "BG Klinikum Duisburg": ("BGU Duisburg",),
    "BG Klinikum Hamburg": ("Boberg",),
    "BG Unfallklinik Frankfurt am Main": ("BGU Frankfurt",),
    "BG Unfallklinik Ludwigshafen": ("BGU Ludwigshafen",),
    "BG Unfallklinik Murnau": ("BGU Murnau",),
    "Bundeswehrzentralkrankenhaus Koblenz": ("BwZK",),
    "Carl-Thiem-Klinikum Cottbus": ("CTK",),
    "Charité Benjamin Franklin": ("CBF",),
    "Charité Mitte": ("CCM",),
    "Charité Virchow-Klinikum": ("CVK",),
    "Friedrich-Ebert-Krankenhaus Neumünster": ("FEK",),
    "Helios Dr. Horst-Schmidt-Kliniken Wiesbaden": ("HSK",),
    "Klinikum Links der Weser Bremen": ("LdW",),
    "MHH Hannover": ("MHH", "Medizinische Hochschule Hannover"),
    "UKE Hamburg-Eppendorf": ("UKE",),
    "Unfallkrankenhaus Berlin": ("ukb",),
    "Uniklinik Aachen": ("UKA",),
    "Uniklinik Bonn": ("UKB",),
    "Uniklinik Düsseldorf": ("UKD",),
    "Uniklinik Homburg": ("UKS",),
    "Uniklinik Jena": ("UKJ",),
    "Uniklinik Leipzig": ("UKL",),
    "Uniklinik Mannheim": ("UMM",),
    "Uniklinik Münster": ("UKM",),
    "Uniklinik Regensburg": ("UKR",),
    "Uniklinik Tübingen": ("UKT",),
    "Uniklinik Würzburg": ("UKW",),
    "Universitätsmedizin Göttingen": ("UMG",),
    "Universitätsmedizin Rostock": ("UMR",),
    "Westküstenklinikum Heide": ("WKK",),
}
# Names in daily use for every site of a Dutch group, by a part of the name in the lists.
DUTCH_GROUPS = {
    "Ziekenhuisgroep Twente": ("ZGT",),
    "Academisch Medisch Centrum": ("Amsterdam UMC", "AUMC"),
    "VU Medisch Centrum": ("AUMC",),
    "Admiraal De Ruyter": ("ADRZ",),
    "Albert Schweitzer": ("ASz",),
    "Noordwest": ("NWZ",),
    "Röpcke": ("Saxenburgh Medisch Centrum",),
    "Leeuwarden": ("Frisius",),
    "Tjongerschans": ("Frisius",),
}
