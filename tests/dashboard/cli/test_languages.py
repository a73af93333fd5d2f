import pytest


def test_the_usage_line(command):
    assert "Aufruf: surgeboard solve" in command("solve", "--help", "--language", "de")[1]


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("stress crash --runs 0", "muss 1 oder mehr sein"),
        ("stress crash --runs x", "muss eine ganze Zahl sein"),
        ("read x a.csv", "muss einer dieser Werte sein: hospitals, patients"),
        ("read plan a.csv --unit x", "muss einer dieser Werte sein: minutes, seconds"),
        ("stress crash --runs", "--runs braucht einen Wert"),
        ("stress crash --json=1", "--json nimmt keinen Wert"),
        ("stress crash more", "mehr Argumente"),
    ],
)
def test_why_an_argument_is_refused(command, arguments, reason):
    code, _, notes = command("--language", "de", *arguments.split())
    assert code == 2
    assert reason in notes
