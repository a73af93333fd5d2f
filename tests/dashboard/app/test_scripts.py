import re
from pathlib import Path

import dashboard
from dashboard.app.templates import render

FOLDER = Path(dashboard.__file__).parent


def test_a_script_that_a_template_includes_reaches_the_page_as_it_was_linted():
    included = {
        name
        for template in FOLDER.rglob("*.html")
        for name in re.findall(r'include "([^"]+\.js)"', template.read_text("utf-8"))
    }
    assert "app/helpers.js" in included
    for name in included:
        assert render(name).strip() == (FOLDER / name).read_text("utf-8").strip(), name
