import json

import pytest

from tests.incidents import incident

HOSTILE = "<script>alert(1)</script>"


@pytest.fixture
def own_file(tmp_path):
    """No positions and no vehicles: twelve T1s, and nine beds 10 minutes away."""
    path = tmp_path / "own.json"
    parts = incident([{"id": "H"}], ["T1"] * 12).to_dict()
    places = {"stations": [{"id": "S"}], "hospitals": [{"id": "H", "name": HOSTILE, "beds": 9}]}
    path.write_text(json.dumps(parts | places | {"format": 2}), "utf-8")
    return path


def test_size_prints_its_answer_and_curve(command, own_file):
    """An ambulance is there after 15 minutes, and brings patients at minutes 25, 45, 65 and 85."""
    arguments = ("size", own_file, "--find", "ambulances", "--json")
    found = json.loads(command(*arguments, "--target", 0.75)[1])
    assert (found["answer"], found["reason"]) == (3, None)
    curve = {point["count"]: point["share_in_time"] for point in found["curve"]}
    assert (curve[1], curve[2]) == (4 / 12, 8 / 12)

    found = json.loads(command(*arguments)[1])
    assert found["answer"] is None
    assert "The most is 75%. What is short: hospital room (3 late)." in found["reason"]


def test_size_in_words(command, own_file):
    printed = command("size", own_file, "--find", "casualties")[1]
    assert "T1 and T2 patients are the very most with the deadline met for 90%" in printed


def test_the_card_as_json_and_to_print(command, own_file, tmp_path):
    page = tmp_path / "card.html"
    found = json.loads(command("card", own_file, "--runs", 1, "--output", page, "--json")[1])
    assert found["tickets"] == {"T1 level 1": [], "T1": ["H"] * 9, "T2": [], "T3": []}
    solved = json.loads(command("solve", own_file, "--algorithm", "card", "--json")[1])
    assert found["result"] | {"seconds": 0} == solved | {"seconds": 0}
    html = page.read_text("utf-8")
    assert (html.count("<li>"), html.count("&lt;script&gt;"), html.count(HOSTILE)) == (9, 9, 0)


def test_a_sweep_needs_positions(command, own_file):
    code, _, notes = command("sweep", own_file)
    assert code == 2
    assert "Given travel times do not move with the scene" in notes


def test_a_cluster_gives_the_same_sweep_and_card(command):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=1, **options) as cluster:
        tasks = 0
        for arguments, key in (
            (("sweep", "--places", 3), "places"),
            (("card", "--runs", 3), "losses"),
        ):
            here = json.loads(command(*arguments, "crash", "--json")[1])
            shared = command(
                *arguments, "crash", "--json", "--scheduler", cluster.scheduler_address
            )
            assert json.loads(shared[1])[key] == here[key]
            tasks += 3
            assert cluster.scheduler.n_tasks == tasks
