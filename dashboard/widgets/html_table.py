"""Small tables of text, as HTML."""

from collections.abc import Sequence

from markupsafe import Markup

from dashboard.app.templates import render


def table_html(rows: Sequence[Sequence[str]], style: str = "sb-kpis") -> Markup:
    """The first row and the first column are headings. `style` holds the table's CSS classes."""
    return render("widgets/html_table.html", header=rows[0], rows=rows[1:], style=style)
