"""Finding meter files, and telling each one's layout from its content."""

import csv
import io
import os
import re
from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from pricing_lib.errors import InputError, raise_any
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import tidy
from pricing_lib.metering.files.columns import Columns, grid_columns, long_columns
from pricing_lib.metering.files.workbooks import workbook_records
from pricing_lib.reading.headings import heading, squashed
from pricing_lib.reading.numbers import decimal_marks_shown
from pricing_lib.reading.sheets import MAX_COLUMNS, MAX_TITLE_ROWS
from pricing_lib.reading.text import STRAY_BYTES, detect_encoding

EIEP3, EIEP13A, EIEP1, GRID, LONG = "EIEP3", "EIEP13A", "EIEP1", "grid export", "long table"
PARQUET, WORKBOOK, TEXT = "Parquet", "workbook", "text"
MAX_FILES = 1_000_000
MAX_LINE_CHARACTERS = 2**16

Paths = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

_EIEP_TYPES = {"ICPHH": EIEP3, "ICPCONS": EIEP13A} | dict.fromkeys(
    ("ICPMMRM", "ICPHHAB", "ICPMMAB", "ICPMMNM"), EIEP1
)
_ROWS_BELOW = 50
_HEAD_BYTES = 2**16
_MAY_BE_HEADER = re.compile("icp|poc|gxp|kwh|timestamp|pointofconnection").search
_IS_A_TIME_OR_PERIOD = re.compile(r"\d\d?(:\d\d.*)?").fullmatch
_EXPECTED = "EIEP3, EIEP13A, EIEP1, grid export, or a table with the columns icp, timestamp and kwh"


class NotAMeterFileError(InputError):
    """The file is readable, and has none of the layouts."""


@dataclass
class Source:
    """A meter file, and what its first rows show."""

    path: Path
    container: str
    size: int
    layout: str = ""
    # The HDR record, or the column headings.
    header: list[str] = field(default_factory=list)
    columns: Columns = field(default_factory=Columns)
    # How many rows come before the header, and whether a row of labels follows it.
    top: int = 0
    has_labels: bool = False
    # How many cells the first row of data has.
    width: int = 0
    encoding: str = "utf-8"
    separator: str = ","
    decimal_mark: str = "."
    # Whether its first rows have the word null for an empty field.
    writes_null: bool = False
    number: int = 0
    # Known once it is read: whether a long table gives dates alone, and for a partial replacement in
    # EIEP1, each ICP that it holds records for and whether they are fixed.
    has_only_dates: bool = False
    held: set[tuple[str, bool]] = field(default_factory=set)

    def __str__(self) -> str:
        return str(self.path)

    def records(self) -> Generator[list[str], None, None]:
        """Every row of a text file or workbook. Slow, but it takes any encoding and line ending."""
        if self.container == WORKBOOK:
            yield from workbook_records(self.path)
            return
        errors = "replace" if self.encoding.startswith(("utf-16", "utf-32")) else STRAY_BYTES
        with self.path.open(encoding=self.encoding, errors=errors, newline="") as file:
            reader = csv.reader(
                self._lines(file), delimiter=self.separator, skipinitialspace=True, strict=True
            )
            try:
                yield from reader
            except csv.Error as error:
                raise InputError(
                    f"{self}, row {reader.line_num}: a quote is unclosed or misplaced ({error})."
                ) from None

    def _lines(self, file: io.TextIOBase) -> Iterable[str]:
        while line := file.readline(MAX_LINE_CHARACTERS):
            if len(line) == MAX_LINE_CHARACTERS:
                raise InputError(
                    f"{self}: has a line longer than the limit of {MAX_LINE_CHARACTERS:,} characters."
                )
            yield line.rstrip("\x1a")


def find_sources(paths: Paths, findings: Findings) -> list[Source]:
    """The named files and those in the named folders, each once, in an order that does not vary."""
    named = [Path(paths)] if isinstance(paths, str | os.PathLike) else [Path(path) for path in paths]
    files: dict[Path, tuple[Path, bool]] = {}
    for path in named:
        if path.is_dir():
            for found in islice(_files_in(path), MAX_FILES + 1):
                files.setdefault(found.resolve(), (found, False))
        else:
            files[path.resolve()] = (path, True)
        if len(files) > MAX_FILES:
            raise InputError(f"{path}: holds more than the limit of {MAX_FILES:,} files.")
    sources, problems = list[Source](), list[str]()
    for _, (path, was_named) in sorted(files.items()):
        try:
            sources.append(recognise(path))
            sources[-1].number = len(sources) - 1
        except InputError as error:
            if was_named or not isinstance(error, NotAMeterFileError):
                problems += error.problems
            else:
                findings.add("Files skipped because they are not meter files", str(path))
    raise_any(problems)
    if not sources:
        raise InputError(
            f"{', '.join(map(str, named)) or 'No file was named'}: no meter files. Give {_EXPECTED}."
        )
    return sources


def _files_in(folder: Path) -> Iterable[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (Path(parent, name) for name in names if not name.startswith((".", "~$")))


def recognise(path: Path) -> Source:
    try:
        if path.exists() and not path.is_file():
            raise NotAMeterFileError(f"{path}: is not an ordinary file. Save the readings to one first.")
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
        size = path.stat().st_size
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    if head.startswith(b"PAR1"):
        source = Source(path, PARQUET, size)
        _find_header(source, [_parquet_columns(path)])
    elif head.startswith(b"PK\3\4") and path.suffix.casefold() in (".xlsx", ".xlsm"):
        source = Source(path, WORKBOOK, size)
        with closing(source.records()) as records:
            _find_header(source, list(islice(records, MAX_TITLE_ROWS + _ROWS_BELOW)))
    elif head.startswith((b"PK\3\4", b"\x1f\x8b")):
        raise InputError(f"{path}: is compressed. Unpack it first.")
    elif head.startswith(b"\xd0\xcf\x11\xe0"):
        raise NotAMeterFileError(
            f"{path}: is an old or password-protected Office file. Save it as xlsx or CSV."
        )
    else:
        source = _text_source(path, head, size)
    if not source.layout:
        raise NotAMeterFileError(
            f"{path}: is not a meter file. Give {_EXPECTED}, with its header in the first {MAX_TITLE_ROWS} rows."
            if size
            else f"{path}: is empty."
        )
    if max(len(source.header), source.width) > MAX_COLUMNS:
        raise InputError(f"{path}: has more than the limit of {MAX_COLUMNS} columns.")
    return source


def _parquet_columns(path: Path) -> list[str]:
    try:
        return pq.read_schema(path).names
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"{path}: is not a readable Parquet file ({error}). Is it cut off?") from None


def _text_source(path: Path, head: bytes, size: int) -> Source:
    source = Source(path, TEXT, size, encoding=detect_encoding(head), writes_null=b"null" in head.lower())
    text = head.decode(source.encoding, "replace").replace("\0", "")
    lines = list(io.StringIO(text, newline=None))[: None if size == len(head) else -1]
    for source.separator in ",;\t|":
        rows = [
            next(csv.reader([line], delimiter=source.separator, skipinitialspace=True), [])
            for line in lines[: MAX_TITLE_ROWS + _ROWS_BELOW]
        ]
        _find_header(source, rows)
        if source.layout:
            break
    if source.layout and source.separator != ",":
        cells = (
            tidy(cell) for line in lines[source.top + 1 :] for cell in line.strip().split(source.separator)
        )
        shown = list(decimal_marks_shown(cells))
        source.decimal_mark = shown[0] if len(shown) == 1 else ""
    return source


def _find_header(source: Source, rows: list[list[str]]) -> None:
    """A row that is nearly a header may be a title or labels, so its fault counts only if no header follows."""
    faults = []
    for top, row in enumerate(rows[:MAX_TITLE_ROWS]):
        cells, place = [tidy(cell) for cell in row], f"{source}, row {top + 1}"
        kind = cells[0].upper() if len(cells) > 1 else ""
        if kind == "HDR":
            source.layout = _EIEP_TYPES.get(cells[1].upper(), "")
            known = ", ".join(_EIEP_TYPES)
            faults.append(InputError(f'{place}: the EIEP file type "{cells[1][:40]}" is not one of {known}.'))
        elif kind == "DET" and len(cells) > 8 and not _is_labels(cells):
            raise (faults or [InputError(f"{place}: has a DET record with no HDR record above it.")])[-1]
        elif 1 < len(cells) <= 5 * MAX_COLUMNS and _MAY_BE_HEADER(squashed(" ".join(cells))):
            long = long_columns(tuple(cells))
            is_above_hdr = any(tidy(each[0]).upper() == "HDR" for each in rows[top + 1 : top + 4] if each)
            # Matching fifty trading periods is slow, so it waits for a sign of the first.
            grid = grid_columns(tuple(cells)) if "1" in "".join(cells) else Columns()
            if not grid.lacks("trading_date", "tp1") and len(grid.lacks("poc", "icp")) < 2:
                if "tp0" in map(squashed, cells):
                    raise InputError(f"{place}: has a column TP0, but the half hour from midnight is TP1.")
                source.layout, source.columns = GRID, grid
            elif not (missing := long.long_table_lacks) and not is_above_hdr:
                source.layout, source.columns = LONG, long
            elif sum(map(bool, map(_IS_A_TIME_OR_PERIOD, cells))) >= 24:
                problem = "seems to have a column for each time of day. If they are half hours, head them TP1 to TP50"
                faults.append(InputError(f"{place}: {problem}, counting from midnight."))
            elif len(missing) == 1:
                # In a folder, a list of ICPs with their dates is no fault.
                is_sure = "kwh" in long.names or "timestamp" in map(heading, cells)
                problem = f'{place}: has no column "{missing[0]}". A long table needs icp, timestamp and kwh.'
                if missing == ["timestamp"]:
                    problem += (
                        " A timestamp is the half hour's start. For UTC or NZST, also give --time-zone."
                    )
                faults.append((InputError if is_sure else NotAMeterFileError)(problem))
        if source.layout:
            below = [row for row in rows[top + 1 :] if row]
            source.header, source.top = cells, top
            source.has_labels = kind == "HDR" and bool(below) and _is_labels(below[0])
            source.width = next(map(len, below[source.has_labels :]), 0)
            return
    if faults:
        raise faults[0]


def _is_labels(row: list[str]) -> bool:
    """Whether it names the fields of an EIEP record. Every true record has a date or a response code."""
    return any("icp" in cell.casefold() for cell in row) and not any(tidy(cell)[:1].isdigit() for cell in row)
