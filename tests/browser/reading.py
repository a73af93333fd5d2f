"""What a tab holds, read as a user would."""

import json


def saved(tab):
    """The open incident, from its download."""
    return json.loads(tab.download("Incident (JSON)", "Download"))
