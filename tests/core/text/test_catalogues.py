import pytest

from core.text.catalogue import languages
from tools.catalogues import Sentence, fault_in, faults, sentences_in

BEDS = Sentence("{count:,} bed in {name}", "{count:,} beds in {name}")


@pytest.mark.parametrize("language", languages()[1:])
def test_every_sentence_is_translated_with_its_own_placeholders(language):
    assert faults(language) == []


@pytest.mark.parametrize(
    ("forms", "fault"),
    [
        (("{count:,} Bett in {name}", "in {name} {count:,} Betten"), None),
        (("ein Bett in {name}", "{count:,} Betten in {name}"), None),
        ((), "is not translated"),
        (("{count:,} Bett in {name}",), "is not translated"),
        (("{count:,} Bett in {name}", ""), "is not translated"),
        (("{count:,} Bett", "{count:,} Betten in {name}"), "has other placeholders"),
        (("ein Bett in {name}", "Betten in {name}"), "has other placeholders"),
        (("ein Bett in {name}", "{count} Betten in {name}"), "has other placeholders"),
        (("ein Bett in {name}", "{count:,} Betten in {Name}"), "has other placeholders"),
        (("ein Bett in {name}", "{count:,} Betten in {name"), "has other placeholders"),
    ],
)
def test_faults_in_a_translation(forms, fault):
    assert fault_in(BEDS, forms) == fault


def test_sentences_are_found_in_code_and_templates(tmp_path):
    (code := tmp_path / "a.py").write_text('_("From", context="time"); n_("a bed", "beds", 2)')
    (page := tmp_path / "a.html").write_text('<p>{{ _("To {name}", name=name) }}</p>')
    assert {*sentences_in(code)} == {Sentence("From", None, "time"), Sentence("a bed", "beds")}
    assert [*sentences_in(page)] == [Sentence("To {name}")]


def test_a_sentence_that_is_glued_together_is_refused(tmp_path):
    (code := tmp_path / "a.py").write_text('_(f"To {name}")')
    with pytest.raises(ValueError, match="must be written out"):
        list(sentences_in(code))
