"""The cells of a text file or of a workbook's sheets, before anything is known of their meaning."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple, Self

from pricing_lib.errors import InputError
from pricing_lib.reading.text import read_bytes

MAX_BYTES = 128 * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 200
WORKBOOK_ENDINGS = (".xlsx", ".xlsm")
NO_STORED_VALUE = "=formula with no stored value"

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<(?:\w+:)?row (?=[^<>]*\bhidden="(?:1|true)")[^<>]*\br="(\d+)"')
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\ufeff\u200e\u200f"))

# A workbook's numeric cells arrive as floats, and need no decimal mark.
Cell = str | float
Grid = list[list[Cell]]


class Shown(float):
    """A number with the decimals and any unit that a workbook shows. 6.3% holds 0.063, and has three."""

    decimals: int
    is_percentage: bool
    unit: str

    def __new__(cls, value: float, decimals: int = 0, is_percentage: bool = False, unit: str = "") -> Self:
        number = super().__new__(cls, value)
        number.decimals, number.is_percentage, number.unit = decimals, is_percentage, unit
        return number


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def column_letters(position: int) -> str:
    """`A` for 0, and `AA` for 26."""
    before, last = divmod(position, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def _tidy(cell: str) -> str:
    text = (
        cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE).strip()
    )
    if text.startswith('="') and text.endswith('"'):  # how Excel is told to keep leading zeros
        return text[2:-1]
    return text[1:] if re.match(r"'[=+\-@\d]", text) else text


def text_grid(text: str, separator: str, name: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        return _limited(([_tidy(cell) for cell in cells] for cells in reader), name)
    except csv.Error as error:
        raise InputError(
            f"{name}, row {reader.line_num}: a quote is unclosed or misplaced ({error})."
        ) from None


def _limited(rows: Iterable[list[Cell]], name: str) -> Grid:
    grid = []
    for line, cells in enumerate(rows, start=1):
        if any(cell != "" for cell in cells[MAX_COLUMNS:]):
            raise InputError(f"{name}, row {line}: has more than the limit of {MAX_COLUMNS} columns.")
        if line > MAX_ROWS and any(cell != "" for cell in cells):
            raise InputError(f"{name}: has more than the limit of {MAX_ROWS:,} rows.")
        grid.append(cells[:MAX_COLUMNS])
    return grid


class Looks(NamedTuple):
    """The rows and column positions of each merged range, and the rows that are hidden or struck out."""

    merged: list[tuple[range, range]]
    hidden: set[int]
    struck: set[int]


class Workbook:
    """A sheet is read only when it is asked for, so a user's own sheets may be any size and hold anything."""

    def __init__(self, path: Path, name: str) -> None:
        import openpyxl  # slow to import, and most tables are CSV

        self.name = name
        data = read_bytes(path, name, MAX_BYTES)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(f"{name}: has a password, or is in the old xls format. Save it as a plain xlsx.")
        with self._reading():
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(member.file_size for member in archive.infolist()) > 4 * MAX_BYTES:
                    raise InputError(
                        f"{name}: unpacks to more than the limit of {4 * MAX_BYTES // 2**20} MB."
                    )
            self._stored, self._written = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=flag)
                for flag in (True, False)
            )
        self._struck: dict[str, set[int]] = {}
        self.titles: list[str] = [sheet.title for sheet in self._stored.worksheets]

    def grid(self, title: str, keep: Callable[[Iterator[list[Cell]]], Iterable[list[Cell]]] = iter) -> Grid:
        """`keep` may cut the rows short."""
        with self._reading():
            values, formulas = self._stored[title], self._written[title]
            values.reset_dimensions()  # some programs record a wrong size, which would cut the table short
            formulas.reset_dimensions()
            rows = zip(values.iter_rows(), formulas.iter_rows(), strict=True)
            cells = self._cells(rows, self._struck.setdefault(title, set()))
            return _limited(keep(cells), f'{self.name}, sheet "{title}"')

    def _cells(self, rows: Iterable[tuple[Any, Any]], struck: set[int]) -> Iterator[list[Cell]]:
        for line, (stored, written) in enumerate(rows, start=1):
            first = next((cell for cell in stored if cell.value is not None), None)
            if first and first.font.strike:
                struck.add(line)
            yield list(map(workbook_cell, stored, written))

    def looks(self, title: str) -> Looks:
        """For a sheet whose grid has been read. openpyxl tells of these only if it loads every sheet whole."""
        from openpyxl.utils import range_boundaries

        with self._reading(), self._stored[title]._get_source() as source:
            xml = source.read()
            corners: list[Any] = [range_boundaries(cells.decode()) for cells in _MERGED.findall(xml)]
        merged = [(range(top, end + 1), range(left - 1, right)) for left, top, right, end in corners]
        return Looks(merged, set(map(int, _HIDDEN.findall(xml))), self._struck[title])

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about styles and extensions, which are not read
                yield
        except InputError:
            raise
        except Exception as error:  # openpyxl raises many kinds for a damaged file
            raise InputError(f"{self.name}: is not a readable xlsx workbook ({error}).") from None


def workbook_cell(stored: object, written: object) -> Cell:
    """From openpyxl's two views of one cell: its stored value, and what was typed."""
    value = getattr(stored, "value", None)
    if value is None:
        gives_empty_text = getattr(stored, "data_type", "") == "str"
        return NO_STORED_VALUE if getattr(written, "data_type", "") == "f" and not gives_empty_text else ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown = _shown_as(getattr(stored, "number_format", None) or "")
        return Shown(value, *shown) if any(shown) else float(value)
    return _tidy(str(value))


@lru_cache(maxsize=1024)
def _shown_as(number_format: str) -> tuple[int, bool, str]:
    # What is quoted or escaped is only printed, and does not scale the number.
    code = re.sub(r'"[^"]*"|\\.', "", number_format).partition(";")[0]
    zeros = re.search(r"\.(0*)", code)
    # A comma after the digits shows the number in thousands, so a `k` there is not the stored number's unit.
    suffix = re.search(r'[0#]((?: |"[^"]*"|\\.)+)(?:_.)?$', number_format.partition(";")[0])
    unit = re.sub(r'["\\]', "", suffix[1]).strip() if suffix else ""
    return len(zeros[1] if zeros else "") + 2 * ("%" in code), "%" in code, unit
