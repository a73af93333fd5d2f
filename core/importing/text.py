"""From a file on disk to bytes, text and JSON, with a plain message wherever that fails."""

import codecs
import json
import re
from itertools import accumulate, pairwise
from os import PathLike
from pathlib import Path
from typing import Any

from core.model import InputError
from core.model.errors import quoted
from core.text import msg

MOST_BYTES = 50_000_000
MOST_NESTING = 64
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp1250")
_USUAL = "äöüßéèêëàâáçîïíôóùûúñãõåøæœ°€–—’‘“”„…×\xa0"  # noqa: RUF001
_CENTRAL = "ąćčďęěłńňőřśšťůűýźżž"
_UNREADABLE: dict[type, str] = {
    FileNotFoundError: msg("No such file or directory"),
    PermissionError: msg("Permission denied"),
    IsADirectoryError: msg("Is a directory"),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: str | PathLike[str]) -> bytes:
    try:
        with Path(path).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        cause = _UNREADABLE.get(type(error), error.strerror)
        raise InputError(msg("cannot be read: {cause}", cause=cause), str(path)) from None


def check_size(content: bytes) -> None:
    if len(content) > MOST_BYTES:
        raise InputError(
            msg("the file is larger than the limit of {limit} MB", limit=MOST_BYTES // 1000000)
        )


def decode(content: bytes, encoding: str | None = None) -> str:
    return decode_as(content, encoding)[0]


def decode_as(content: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the name of its code page if that had to be worked out from its letters."""
    check_size(content)
    encoding = encoding or next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:2000]
    if encoding is None and head.count(0) > len(head) / 4:
        width = 32 if head.count(0) > 0.6 * len(head) else 16
        encoding = f"utf-{width}-{'be' if head[0] == 0 else 'le'}"
    try:
        text, page = content.decode(encoding or "utf-8"), None
    except LookupError:
        raise InputError(
            msg("there is no encoding {encoding}", encoding=quoted(encoding))
        ) from None
    except ValueError:
        if encoding:
            raise InputError(
                msg("the file is damaged, or is not {encoding} text", encoding=encoding)
            ) from None
        _refuse_damaged_utf8(content)
        page = _code_page(content[:1_000_000])
        text = content.decode(page, errors="replace")
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(msg("this is not a text file"))
    return text, page


def _refuse_damaged_utf8(content: bytes) -> None:
    """Read as a code page, one stray byte would garble every accent in the file."""
    text = content.decode(errors="replace")
    if len(re.findall("[\xc0-\u017f]", text)) > text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise InputError(
            msg(
                "line {line} has a character that is not UTF-8, as the rest is: retype it",
                line=line,
            )
        )


def _code_page(content: bytes) -> str:
    """General detectors misjudge short Western files, so those code pages are tried first."""
    words = re.findall(rb"[A-Za-z]{0,2}[\x80-\xff]+[A-Za-z]?", content)[:2000]
    if len(re.findall(rb"[A-Za-z\x80-\xff]*[\x80-\xff]{3}", b" ".join(words))) <= len(words) / 3:
        return min(_CODE_PAGES, key=lambda page: sum(_oddness(w, page) for w in words))
    from charset_normalizer import from_bytes

    if (found := from_bytes(content).best()) is None:
        raise InputError(msg("this is not a text file"))
    return found.encoding


def _oddness(word: bytes, page: str) -> float:
    text = word.decode(page, errors="replace")
    signs = sum(not c.isascii() and c.lower() not in _USUAL for c in text)
    foreign = sum(c.lower() in _CENTRAL for c in text)
    pairs = list(pairwise(text))
    capitals = sum(a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairs)
    middles = zip(text, text[1:], text[2:], strict=False)
    capitals += sum(a.isalpha() and b.isupper() and c.islower() for a, b, c in middles)
    inside = bool(re.search(r"\w[“”„–—…°€‘]\w|^[“”„‘]\w|\w[“”„‘]$", text))  # noqa: RUF001
    return signs - 0.6 * foreign + capitals + 0.5 * inside


def check_nesting(text: str) -> None:
    brackets = re.sub(r"[^][{}]+", "", re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", text))
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in brackets)
    if any(depth > MOST_NESTING for depth in depths):
        raise InputError(
            msg("the JSON is nested too deeply; the limit is {limit} levels", limit=MOST_NESTING)
        )


def parse_json(text: str) -> Any:
    if not text.strip():
        raise InputError(msg("the file is empty"))
    check_nesting(text)
    try:
        return json.loads(text, object_pairs_hook=_no_repeats)
    except json.JSONDecodeError as error:
        cause = msg(
            "line {line}, column {column}: this is not valid JSON ({detail})",
            line=error.lineno,
            column=error.colno,
            detail=error.msg,
        )
        raise InputError(cause) from None
    except InputError:
        raise
    except ValueError:
        raise InputError(msg("the JSON holds a number with thousands of digits")) from None


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON's own reading would keep the last of two equal keys and drop the other unseen."""
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                if "id" in found:
                    raise InputError(
                        msg(
                            "the field {key} is given twice in {id}",
                            key=quoted(key),
                            id=quoted(found["id"]),
                        )
                    )
                raise InputError(msg("the field {key} is given twice", key=quoted(key)))
            seen.add(key)
    return found
