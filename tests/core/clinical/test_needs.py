import pytest

from core.clinical.curves import preset_of, with_preset
from core.clinical.needs import needs_in, suggestions, unmet, waived, with_needs
from tests.incidents import incident


@pytest.mark.parametrize(
    ("text", "needs"),
    [
        ("Severe head injury, GCS 6", {"neuro"}),
        ("schedel-hersenletsel", {"neuro"}),
        ("SHT 3. Grades", {"neuro"}),
        ("Schädel-Hirn-Trauma und Verbrennungen 30%", {"neuro", "burns"}),
        ("brandwonden 2e graads, geen hoofdletsel", {"burns"}),
        ("Beckenfraktur ohne SHT", {"level 1"}),
        ("no head injury but burns", {"burns"}),
        ("licht hoofdletsel", set()),
        ("Gehirnerschütterung", set()),
        ("heartburn; hoofdwond", set()),
        ("kind, onderbeenfractuur", {"children"}),
    ],
)
def test_what_an_injury_suggests(text, needs):
    assert needs_in(text) == needs


def test_suggestions_change_nothing_until_accepted():
    patients = [
        {"triage": "T1", "injury": "head injury"},
        {"triage": "T2", "injury": "head injury", "age": 9},
        {"triage": "T3", "injury": "head injury"},
    ]
    given = incident([{"id": "H"}], patients)
    found = suggestions(given)
    assert found == [("1", ("level 1", "neuro")), ("2", ("children", "neuro"))]
    after = with_needs(given, found[:1])
    assert [(p.needs, p.needs_level1) for p in after.patients[:2]] == [
        (("neuro",), True),
        ((), False),
    ]


def test_waiving_drops_only_what_no_one_hospital_can_add():
    hospitals = [{"id": "A", "level": 1, "offers": ["neuro"]}, {"id": "B", "offers": ["burns"]}]
    patients = [
        {"triage": "T1", "needs_level1": True, "needs": ["neuro", "Burns"]},
        {"triage": "T2", "needs": ["burns"]},
    ]
    given = incident(hospitals, patients)
    assert [(group.waived, group.patients) for group in unmet(given)] == [({"burns"}, ("1",))]
    assert [p.needs for p in waived(given).patients] == [("neuro",), ("burns",)]
    assert unmet(waived(given)) == []


def test_a_preset_is_known_by_its_curves():
    steep = with_preset(incident(), "steep")
    assert (preset_of(incident().settings), preset_of(steep.settings)) == ("standard", "steep")
    assert steep.settings.t2_curve.half_min == 160
