from random import Random

from core.places.register import register
from dashboard.widgets.charts.labels import shortened


def test_a_label_loses_its_end_unless_that_tells_it_from_another():
    labels = ["MST", "Rode Kruis Ziekenhuis", "Gelre Ziekenhuizen Apeldoorn"]
    assert shortened(labels, 18) == ["MST", "Rode Kruis Zieken…", "Gelre Ziekenhuize…"]
    both = shortened([*labels, "Gelre Ziekenhuizen Zutphen"], 18)
    assert both[2:] == ["Gelre Zi…Apeldoorn", "Gelre Ziek…Zutphen"]


def test_labels_that_differ_stay_different_and_short():
    rng = Random(1)
    awkward = ["".join(rng.choices("a …1", k=rng.randrange(6, 14))) for _ in range(400)]
    real = [entry.name for entry in register() if entry.emergency]
    for labels, longest in ((awkward, 8), (real, 18), (real, 32)):
        short = shortened(labels, longest)
        assert len(set(short)) == len(set(labels))
        assert max(map(len, short)) <= longest
