"""Small tables of text, as HTML."""

from collections.abc import Sequence

from dashboard.app.text.style import as_html


def table_html(rows: Sequence[Sequence[str]], style: str = "sb-kpis") -> str:
    """The first row and the first column are headings."""
    head = "".join(f"<th>{as_html(cell)}</th>" for cell in rows[0])
    body = "".join(
        f"<tr><th>{as_html(first)}</th>{''.join(f'<td>{as_html(cell)}</td>' for cell in rest)}</tr>"
        for first, *rest in rows[1:]
    )
    return f'<table class="{style}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'
