"""Steps and readings that the tests of regions share."""

from streamlit.dataframe_util import convert_arrow_bytes_to_pandas_df

from core.formats.incidents import parse_exercise


def region_on(tab):
    """As its download holds it."""
    return parse_exercise(tab.download("for a colleague"), "region.xlsx").exercise.incident


def guesses(tab, part):
    """The column "Our guess", which Streamlit gets as the table's style."""
    shown = tab.grid(f"region-{part}").proto.arrow_data.styler.display_values
    return list(convert_arrow_bytes_to_pandas_df(shown)["remark"])


def start_drill(tab):
    """A new one in the region. It ends on Dispatch, with the drill's incident open."""
    tab.go("training")
    tab.select("Incident", "A new one")
    tab.click("Start a drill")
    assert not tab.errors
    tab.go("dispatch")


def row_of(tab, name):
    return [hospital["name"] for hospital in tab.saved()["hospitals"]].index(name)
