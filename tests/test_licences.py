"""The data's terms travel with the data."""

import re
import zipfile
from email import message_from_bytes
from fnmatch import fnmatch
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from dashboard.widgets.map.standalone import inline_assets

ROOT = Path(__file__).parents[1]
NOTICE = (ROOT / "NOTICE.md").read_text("utf-8")
NOTED_FILES = re.findall(r"^\| `(.+?)` \|", NOTICE, re.M)
NOTED_TERMS = set(re.findall(r"\| `([^`]+)` \|$", NOTICE, re.M))
DATA = [
    path.relative_to(ROOT).as_posix()
    for package in ("core", "dashboard", "sample_data")
    for path in (ROOT / package).rglob("*")
    if path.suffix in (".gz", ".npz") or (package == "sample_data" and path.suffix == ".json")
]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("wheel"))
    (built,) = WheelBuilder(str(ROOT)).build(directory=folder, versions=["standard"])
    with zipfile.ZipFile(built) as archive:
        yield archive


def test_the_notice_names_each_data_file_and_no_other():
    assert [name for name in DATA if not any(fnmatch(name, one) for one in NOTED_FILES)] == []
    assert [one for one in NOTED_FILES if not any(fnmatch(name, one) for name in DATA)] == []


def test_the_wheel_holds_the_data_and_their_terms(wheel):
    names = set(wheel.namelist())
    assert names >= {*DATA, "dashboard/widgets/map/leaflet-licence.txt"}
    texts = {name.partition(".dist-info/licenses/")[2] for name in names}
    assert texts >= {"LICENSE", "NOTICE.md", *(f"LICENSES/{terms}.txt" for terms in NOTED_TERMS)}


def test_the_metadata_say_that_not_all_is_mit(wheel):
    name = next(name for name in wheel.namelist() if name.endswith(".dist-info/METADATA"))
    expression = message_from_bytes(wheel.read(name))["License-Expression"]
    assert set(expression.split(" AND ")) == NOTED_TERMS - {"MIT-ziekenhuizen"} | {"MIT"}


def test_a_file_that_holds_leaflet_holds_its_licence():
    assert "Redistributions of source code must retain" in inline_assets()
