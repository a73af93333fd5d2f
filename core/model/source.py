"""The files that a log was read from, kept so that their reading can be corrected later."""

import base64
import zlib
from typing import Self

from core.model.errors import InputError
from core.model.record import Count, Record, Text
from core.text import msg

MOST_UNPACKED_BYTES = 50_000_000


def packed(content: bytes) -> str:
    """Compressed with zlib, as Base64."""
    return base64.b64encode(zlib.compress(content)).decode()


def unpacked(text: str) -> bytes:
    """The reverse of `packed`. Raises `InputError` if the text is not whole."""
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.b64decode(text), MOST_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        content = None
    if content is None or not unpacker.eof:
        raise InputError(msg("The file that was stored with this log is damaged."))
    return content


class SourceFile(Record):
    """`content` is as `packed` gives it."""

    name: Text
    content: str

    @classmethod
    def of(cls, name: str, content: bytes) -> Self:
        return cls(name=name, content=packed(content))


class Source(Record):
    """`mapping` is the reader's, as JSON text.

    The files may hold several exercises with several logs: `exercise` and `log` say which this is,
    from 0. A log that was `added` was read against an incident; any other made its incident.
    `region` names the region that it was read with. `recalled` says that corrections of an earlier
    file were used.
    """

    files: tuple[SourceFile, ...]
    mapping: str
    exercise: Count = 0
    log: Count = 0
    added: bool = False
    region: Text = ""
    recalled: bool = False

    def is_shared_with(self, other: "Source | None") -> bool:
        """Whether both logs came from one reading."""
        return other is not None and other.replace(log=self.log) == self
