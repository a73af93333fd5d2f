"""Bring the catalogues in line with the source: python -m tools.catalogues [NEW-LANGUAGE]

New sentences get an empty translation, to be filled in; those no longer used are dropped.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from string import Formatter
from typing import NamedTuple

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from core.text.catalogue import LOCALES, languages

ROOT = Path(__file__).parents[1]
_SINGLE, _PLURAL = ("_", "msg"), ("n_", "plural_msg")
# In a template: {{ _("A sentence", name=value) }}.
_IN_TEMPLATE = re.compile(
    r"""\b(?:_|n_)\(\s*"(?:[^"\\]|\\.)*"(?:\s*,\s*(?:context=)?"(?:[^"\\]|\\.)*")?"""
)


class Sentence(NamedTuple):
    code: str
    plural: str | None = None
    context: str | None = None

    @property
    def key(self) -> str | tuple[str, str]:
        return (self.code, self.plural) if self.plural else self.code


def sentences_in(path: Path) -> Iterator[Sentence]:
    text = path.read_text("utf-8")
    if path.suffix != ".py":
        text = "\n".join(f"{call})" for call in _IN_TEMPLATE.findall(text))
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in (*_SINGLE, *_PLURAL):
            first = node.args[: 1 if node.func.id in _SINGLE else 2]  # type: ignore[attr-defined]
            words = [str(one.value) for one in first if isinstance(one, ast.Constant)]
            context = [one.value for one in node.keywords if one.arg == "context"]
            if words and len(words) == len(first):
                yield Sentence(
                    words[0],
                    words[1] if words[1:] else None,
                    ast.literal_eval(context[0]) if context else None,
                )
            elif path.name != "language.py":
                raise ValueError(
                    f"{path}:{node.lineno}: a sentence must be written out in the call"
                )


def sentences(*paths: Path) -> list[Sentence]:
    folders = paths or [ROOT / name for name in ("core", "dashboard", "sample_data")]
    files = (
        file for one in folders for file in (sorted(one.rglob("*")) if one.is_dir() else [one])
    )
    found = (sentences_in(file) for file in files if file.suffix in (".py", ".html"))
    return list(dict.fromkeys(sentence for some in found for sentence in some))


def translations(language: str) -> dict[tuple[str | None, str], tuple[str, ...]]:
    found = {}
    for path in sorted((LOCALES / language).glob("*.po")):
        with path.open("rb") as file:
            for entry in (entry for entry in read_po(file) if entry.id):
                code = entry.id if isinstance(entry.id, str) else entry.id[0]
                forms = (entry.string,) if isinstance(entry.string, str) else entry.string or ()
                found[entry.context, code] = tuple(forms)
    return found


def _gaps(sentence: str) -> set[tuple[str, str | None]]:
    return {(name, spec) for _, name, spec, _ in Formatter().parse(sentence) if name is not None}


def fault_in(sentence: Sentence, forms: tuple[str, ...]) -> str | None:
    if not forms or not all(forms) or (sentence.plural and len(forms) < 2):
        return "is not translated"
    wanted = _gaps(sentence.plural or sentence.code)
    # The form for one may spell its number out.
    fair = [wanted, _gaps(sentence.code), {gap for gap in wanted if gap[0] != "count"}]
    try:
        found = [_gaps(form) for form in forms]
    except ValueError:  # A brace without its partner.
        return "has other placeholders"
    if found[-1] != wanted or any(gaps not in fair for gaps in found):
        return "has other placeholders"
    return None


def faults(language: str) -> list[str]:
    known = translations(language)
    found = ((one, fault_in(one, known.get((one.context, one.code), ()))) for one in sentences())
    return [f"{language}: {one.code!r} {fault}" for one, fault in found if fault]


def write(language: str, entries: dict[Sentence, tuple[str, ...]], name: str = "messages") -> None:
    catalog = Catalog(
        language,
        project="Surgeboard",
        header_comment="# Model-made, and not yet checked by a native speaker.",
        fuzzy=False,
    )
    for sentence, forms in entries.items():
        string = forms or None if sentence.plural else "".join(forms[:1])
        catalog.add(sentence.key, string, context=sentence.context).flags.clear()
    (path := LOCALES / language / f"{name}.po").parent.mkdir(exist_ok=True)
    header = (
        f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; '
        f'charset=utf-8\\n"\n"Plural-Forms: {catalog.plural_forms}\\n"\n\n'
    )
    with path.open("wb") as file:
        file.write(f"{catalog.header_comment}\n{header}".encode())
        write_po(file, catalog, width=100, no_location=True, omit_header=True)


if __name__ == "__main__":
    for language in dict.fromkeys((*languages()[1:], *sys.argv[1:])):
        known = translations(language)
        write(language, {one: known.get((one.context, one.code), ()) for one in sentences()})
        print("\n".join(faults(language)) or f"{language} is complete")
