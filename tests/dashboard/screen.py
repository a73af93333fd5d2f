"""What a drawn page shows, read from the elements that Streamlit would send to the browser."""

import json
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

VOID_TAGS = {"br", "hr", "img", "input", "link", "meta", "col"}
INLINE_TAGS = {"a", "b", "i", "em", "strong", "span", "sub", "sup"}
UNSEEN_TAGS = {"script", "style"}
MARKDOWN = {"markdown", "caption", "error", "warning", "info", "success", "subheader", "toast"}
CHOOSERS = {"selectbox", "radio", "multiselect", "select_slider"}


@dataclass
class Tag:
    """An element of parsed HTML. Its children are tags and strings."""

    name: str
    attributes: dict = field(default_factory=dict)
    children: list = field(default_factory=list)

    def find(self, selector):
        """All tags below this one with a name, such as "tr", or a class, such as ".sb-verdict"."""
        found = []
        for child in self.children:
            if isinstance(child, Tag):
                classes = (child.attributes.get("class") or "").split()
                if selector in (child.name, *(f".{name}" for name in classes)):
                    found.append(child)
                found += child.find(selector)
        return found

    def pieces(self):
        if self.name in UNSEEN_TAGS:
            return []
        inner = []
        for child in self.children:
            inner += child.pieces() if isinstance(child, Tag) else [child]
        return inner if self.name in INLINE_TAGS else [" ", *inner, " "]

    @property
    def text(self):
        return " ".join("".join(self.pieces()).split())

    def row(self, heading):
        """The texts of the other cells, in the first table row whose first cell has this text."""
        for row in self.find("tr"):
            cells = [cell.text for cell in row.children if isinstance(cell, Tag)]
            if cells and heading in cells[0]:
                return cells[1:]
        raise AssertionError(f"No row {heading!r} in: {self.text}")


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Tag("document")]

    def handle_starttag(self, tag, attrs):
        element = Tag(tag, dict(attrs))
        self.open[-1].children.append(element)
        if tag not in VOID_TAGS:
            self.open.append(element)

    def handle_endtag(self, tag):
        if any(element.name == tag for element in self.open):
            while self.open.pop().name != tag:
                pass

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parse_html(html):
    parser = _Parser()
    parser.feed(html.decode() if isinstance(html, bytes) else html)
    parser.close()
    return parser.open[0]


def without_markdown(text):
    """As a reader sees it: no emphasis, colours, icons, link addresses or escapes."""
    text = re.sub(r"(?<!\\):material/\w+:", "", text)
    text = re.sub(r"(?<!\\):[a-z-]+\[((?:\\.|[^\]\\])*)\]", r"\1", text)
    text = re.sub(r"(?<!\\)\[((?:\\.|[^\]\\])*)\]\([^)]*\)", r"\1", text)
    text = re.sub(r"\\(.)|[*`\u2060]", lambda found: found[1] or "", text)
    return " ".join(text.split())


def on_show(node):
    """This node and all below it, without the contents of closed tabs.

    A menu or an expander whose contents are always drawn counts as open.
    """
    yield node
    children = [child for _, child in sorted(getattr(node, "children", {}).items())]
    for index, child in enumerate(children):
        if node.type == "tab_container" and _is_closed(node.proto.tab_container, index):
            yield child
        else:
            yield from on_show(child)


def _is_closed(tabs, index):
    return bool(tabs.id) and index != tabs.default_tab_index


def proto_of(node):
    return node.proto.popover if node.type == "popover" else node.proto


def label_of(node):
    return without_markdown(getattr(proto_of(node), "label", ""))


def options_of(node):
    """Only a radio button's options are Markdown."""
    options = list(node.proto.options)
    return [*map(without_markdown, options)] if node.type == "radio" else options


def headings_of(table):
    """The columns on show in a grid or a data frame, each with its heading."""
    settings = json.loads(table.proto.columns or "{}")
    headings = {}
    for name in table.proto.column_order or table.value.columns:
        column = settings.get(name) or {}
        if not column.get("hidden"):
            own = " ".join(name).strip() if isinstance(name, tuple) else name
            headings[name] = column.get("label") or own
    return headings


def rows_of(table):
    """As values by heading. A column under a group's heading has both, with a space between."""
    headings = headings_of(table)
    rows = table.value.to_dict("records")
    return [{heading: row[name] for name, heading in headings.items()} for row in rows]


def texts_of(node):
    """Each text of one element, with its tooltip and the options that it offers."""
    if node.type == "html":
        return [parse_html(node.proto.body).text]
    if node.type in MARKDOWN:
        return [without_markdown(node.proto.body)]
    if node.type == "text":
        return [node.proto.body]
    if node.type == "code":
        return [node.proto.code_text]
    if node.type == "progress":
        return [without_markdown(node.proto.text)]
    if node.type == "dataframe":
        cells = (cell for row in rows_of(node) for cell in row.values())
        return [*headings_of(node).values(), *(cell for cell in cells if isinstance(cell, str))]
    proto = proto_of(node)
    texts = [label_of(node), without_markdown(getattr(proto, "help", ""))]
    texts.append(getattr(proto, "placeholder", ""))
    return texts + (options_of(node) if node.type in CHOOSERS else [])


def map_layer_of(component):
    """The data that map.js is given to draw."""
    script = json.loads(component.proto.json_args)["feature_group"]
    call = re.search(r"Surgeboard\.\w+\(\w+, ", script)
    return json.JSONDecoder().raw_decode(script, call.end())[0]
