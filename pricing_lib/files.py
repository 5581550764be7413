"""Finding the files that travel with the package, and writing outputs safely."""

import csv
import io
import os
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from hashlib import sha256
from pathlib import Path

_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
# Seconds between tries. On Windows, a virus scanner or indexer holds a new file for a moment.
_WAITS = (0.05, 0.1, 0.2, 0.4, 0.75, 1.5)


def bundled(name: str) -> Path:
    """The `data` or `notebooks` folder: inside an installed package, or beside a checkout's."""
    package = Path(__file__).resolve().parent
    installed = package / "_bundled" / name
    return installed if installed.is_dir() else package.parent / name


def patiently(move: Callable[[Path], object], target: Path) -> None:
    """Call a path's `rename` or `replace`, and try again for three seconds while access is denied."""
    for wait in _WAITS:
        try:
            move(target)
            return
        except PermissionError:
            time.sleep(wait)
    move(target)


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder with the permissions of `parent`. What leaves a `TemporaryDirectory` stays private."""
    scratch = parent / f".{secrets.token_hex(4)}"
    scratch.mkdir()
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `path` only if the block finishes."""
    scratch = path.with_name(f".{secrets.token_hex(4)}.{path.name}")
    try:
        yield scratch
        patiently(scratch.replace, path)
    finally:
        scratch.unlink(missing_ok=True)


def file_hash(path: Path) -> str:
    return sha256(path.read_bytes()).hexdigest()


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 atomically, with the same line ends on every system.

    A CSV file starts with a byte-order mark, without which Excel takes it for Windows-1252.
    """
    encoding = "utf-8-sig" if path.suffix.casefold() == ".csv" else "utf-8"
    with replacing(path) as scratch, scratch.open("w", encoding=encoding, newline="\n") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())


def csv_cell(value: object) -> str:
    """Plain numbers, blanks for what is missing, and text that a spreadsheet cannot take for a formula."""
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        return (
            format(value + 0.0, ".15g")
            if abs(value) >= 1e-4
            else f"{value + 0.0:.18f}".rstrip("0").rstrip(".")
        )
    text = str(value)
    looks_like_formula = text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{text}" if looks_like_formula and not _PLAIN_NUMBER.fullmatch(text) else text


def csv_text(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(csv_cell, header))
    writer.writerows(map(csv_cell, row) for row in rows)
    return buffer.getvalue()
