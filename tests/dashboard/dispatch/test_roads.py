import json

from tests.incidents import incident_at
from tests.street_maps import BACK_MIN, NORTH, SOUTH, THERE_MIN, write_extract

PLACES = {"N": NORTH, "Texel": (53.054, 4.797), "London": (51.5, -0.1)}


def write_incident(folder):
    path = folder / "incident.json"
    path.write_text(incident_at(SOUTH, **PLACES).model_dump_json(by_alias=True))
    return path


def travel_tab(open_page, folder):
    tab = open_page(str(write_incident(folder)), page="dispatch")
    tab.open_tab("Travel")
    return tab


def sources(tab):
    return list(tab.grid("travel").value["source"])


def drop(tab, content):
    uploader = tab.find("An OpenStreetMap extract", "file_uploader")
    uploader.set_value(("goor.osm.pbf", content, "application/octet-stream"))
    tab._draw(uploader._widget_state)
    tab.wait()


def test_each_time_says_where_it_comes_from(open_page, tmp_path):
    tab = travel_tab(open_page, tmp_path)
    assert sources(tab) == ["Straight line"] * 3
    tab.click("Use the roads")
    assert sources(tab) == ["Main roads", "No road: boat assumed", "Straight line"]
    assert "the straight line counts: S to London" in tab.text
    tab.edit_cell("travel", 0, "By ambulance, given", "12")
    tab.reload()
    tab.open_tab("Travel")
    grid = tab.grid("travel").value
    assert list(grid["ambulance_min"]) == ["12", "", ""]
    assert sources(tab)[0] == "Main roads"


def test_an_extract_is_read_and_then_used(open_page, tmp_path):
    tab, content = travel_tab(open_page, tmp_path), write_extract(tmp_path).read_bytes()
    drop(tab, content[:-5])
    assert "not a whole OpenStreetMap file" in tab.errors
    drop(tab, content)
    tab.click("Use this file's roads")
    assert sources(tab)[0] == "Your OpenStreetMap file"
    assert [leg["ambulance_min"] for leg in tab.saved()["travel"][:2]] == [THERE_MIN, BACK_MIN]


def test_convert_adds_road_times_only_when_asked(command, tmp_path):
    def converted(*options):
        output = tmp_path / "out.json"
        code, _, notes = command("convert", write_incident(tmp_path), output, *options)
        assert code == 0
        return json.loads(output.read_text()).get("travel", []), notes

    assert converted()[0] == []
    legs, notes = converted("--roads", "built-in")
    assert [leg["assumed"] for leg in legs] == [["drives_by_road"], ["no_road"]]
    assert "1 driving time was worked out over the roads." in notes
    assert "S to London" in notes
    assert "by boat is assumed: S to Texel" in notes
    assert converted("--roads", write_extract(tmp_path))[0][0]["ambulance_min"] == THERE_MIN


def test_convert_names_a_damaged_extract_and_writes_nothing(command, tmp_path):
    incident, output = write_incident(tmp_path), tmp_path / "out.json"
    code, _, notes = command("convert", incident, output, "--roads", incident)
    assert code != 0
    assert "incident.json: This is not a whole OpenStreetMap file" in notes
    assert not output.exists()
