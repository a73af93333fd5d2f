"""A post for the incidents that tests build by hand."""


def with_post(given):
    """A new ambulance sets off from it at minute 2, and is at the scene at minute 15."""
    leg = {"from": "P", "to": "S", "ambulance_min": 13}
    return given.replace(bases=[{"id": "P"}], travel=[*given.travel, leg])
