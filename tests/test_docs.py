"""The examples and links in the docs."""

import json
import re
from pathlib import Path

import pytest

import core
from core.coverage.placements import cover
from core.coverage.problem import Coverage

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return [
        body for kind, body in re.findall(r"```(\w*)\n(.*?)```", text, re.S) if kind == language
    ]


def test_the_example_files_load():
    (incident,), (problem,) = (blocks(page, "json") for page in ("format.md", "coverage.md"))
    assert core.solve(core.Incident.from_dict(json.loads(incident)), "nearest").outcome.left == ()
    (placed,) = cover(Coverage.from_dict(json.loads(problem)), "mexclp").periods
    assert placed.coverage == pytest.approx(1 - (4.5 * 60 / (2 * 720)) ** 2)


def test_the_python_example_runs(capsys):
    exec(blocks("command-line.md", "python")[0], {})
    assert "to gain" in capsys.readouterr().out


def test_the_example_commands_run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("command-line.md", "")[0].splitlines():
        assert command(*line.split()[1:])[0] == 0, line
    assert "Made-up team" in (tmp_path / "debrief.html").read_text("utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_cited_files_and_modules_exist(page):
    text = page.read_text("utf-8")
    folders = "core|dashboard|tools|tests|benchmarks|sample_data|docs"
    paths = re.findall(rf"(?<![\w/.])(?:{folders})/[\w./*-]*[\w*]", text)
    modules = re.findall(rf"(?:-m |from |`)((?:{folders})\.[a-z_.]*[a-z_])(?=[ `\n])", text)
    paths += [f"{name.replace('.', '/')}*" for name in modules if name[5:] not in core.__all__]
    assert [path for path in paths if not any(ROOT.glob(path))] == []


def test_the_layout_names_every_folder():
    layout = "".join(blocks("development.md", "text"))
    folders = [
        path.parent for name in ("core", "dashboard") for path in ROOT.glob(f"{name}/*/__init__.py")
    ]
    assert [folder.name for folder in folders if f" {folder.name}/" not in layout] == []
