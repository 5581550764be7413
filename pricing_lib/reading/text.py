"""Turning a file's bytes into text, whatever saved it."""

import codecs
import re
from pathlib import Path

from pricing_lib.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The name of an error handler for `bytes.decode` and `open`, which reads each stray byte as Windows-1252.
STRAY_BYTES = "linepricing_stray_bytes"
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|[\xe1\xe2][\x80-\xbf]{2}")


def _stray_bytes(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError) or error.encoding not in ("utf-8", "charmap"):
        raise error
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error(STRAY_BYTES, _stray_bytes)


def detect_encoding(start: bytes) -> str:
    """The encoding of a file that begins with these bytes.

    What is neither marked nor UTF-8 is taken for Windows-1252, which Excel writes in New Zealand. A
    statistical detector would guess other code pages from a table's few accents. UTF-8 with
    stray bytes in it is still UTF-8, so decode with `errors=STRAY_BYTES`.
    """
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    head = start[:4096]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "utf-8" if _UTF8_LETTER.search(start) else "cp1252"
    return "utf-8"


def decode(data: bytes) -> str:
    return data.decode(detect_encoding(data), STRAY_BYTES)


def read_bytes(path: Path, name: str, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}.") from None
    if len(data) > max_bytes:
        raise InputError(f"{name}: is larger than the limit of {max_bytes // 2**20} MB.")
    return data


def read_text(path: Path, name: str, max_bytes: int) -> str:
    """The file's text with plain line ends. `name` is how messages refer to it."""
    data = read_bytes(path, name, max_bytes)
    try:
        text = decode(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, row {line}: is not readable text. Save the file as UTF-8.") from None
    if "\0" in text:
        raise InputError(f"{name}: is not a text file. If it is a workbook, give it the ending .xlsx.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
