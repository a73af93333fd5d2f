import pytest

from core import Incident
from core.formats.incident_json import record_json

GUESSED = {"t1_per_hour": 2, "total_per_hour": 4, "assumed": ["capacity_invented"]}
MADE_UP = {"kind": "ambulance", "base": "B1", "assumed": ["vehicle_invented"]}
TWENTE = Incident.from_dict(
    {
        "format": 3,
        "name": "Twente",
        "assumed": ["times_assumed"],
        "hospitals": [
            {"id": "H1", "name": "ZGT Almelo", "lat": 52.3364, "lon": 6.6403, **GUESSED},
            {
                "id": "H2",
                "name": "Medisch Spectrum Twente",
                "aliases": ["Het Spectrum", "De Glazen Toren", "MST Enschede"],
                "level": 1,
                "lat": 52.2163,
                "lon": 6.8920,
                **GUESSED,
            },
        ],
        "bases": [
            {
                "id": "B1",
                "name": "Post Goor",
                "lat": 52.24,
                "lon": 6.58,
                "assumed": ["post_invented"],
            }
        ],
        "vehicles": [{"id": f"05-10{number}", **MADE_UP} for number in (1, 2, 3)],
    }
)


@pytest.fixture
def tab(open_page):
    """On the Region page, with a small region in use."""
    tab = open_page("crash", page="region")
    tab.upload(("twente.json", record_json(TWENTE).encode()))
    return tab
