"""Reading one table from a CSV file or a workbook."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from pricing_lib.errors import InputError, raise_any
from pricing_lib.reading.headings import Matches, is_heading_for, match_headings
from pricing_lib.reading.headings import heading as heading
from pricing_lib.reading.numbers import Number, decimal_marks_shown, in_unit, parse_number, split_quantity
from pricing_lib.reading.text import read_bytes, read_text

MAX_BYTES = 128 * 2**20
MAX_ROWS = 1_000_000
MAX_COLUMNS = 200
# How far down a header may be, below titles and notes.
MAX_TITLE_ROWS = 50
TABLE_ENDINGS = (".csv", ".xlsx", ".tsv", ".txt")

_SEPARATORS = ",;\t|"
_BLANKS = {"", "-", "–", "n/a", "na", "null", "none"}
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\ufeff\u200e\u200f"))
_NO_STORED_VALUE = "=formula with no stored value"

# A workbook's numeric cells arrive as floats, and need no decimal mark.
_Cell = str | float


@dataclass
class Sheet:
    """A table's cells by row number, as a spreadsheet would count them, and by tidied heading."""

    name: str
    header: list[str]
    rows: dict[int, dict[str, _Cell]]
    separator: str
    # Each column's heading as it was typed.
    typed: dict[str, str] = field(default_factory=dict)
    # For a matched column: the unit that its heading states, and the unit that `numbers` gives.
    stated_units: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def place(self, line: int, column: str) -> str:
        return f'{self.name}, row {line}, column "{column}"'

    def matched(
        self, units: Mapping[str, str], aliases: Mapping[str, str] | None = None
    ) -> tuple["Sheet", Matches]:
        """The sheet with its columns renamed to the known names, each given with the unit wanted or "".

        Other columns stay as they are, and `Matches` lists them by their names in `header`.
        """
        matches = match_headings(self.header, units, aliases)
        raise_any(
            [
                f"{self.name}: the columns {' and '.join(self.typed.get(one, one) for one in headings)} "
                f'are both "{name}". Keep one.'
                for name, headings in matches.repeated.items()
            ]
        )
        names = {column: matches.names.get(column, column) for column in self.header}
        rows = self.rows
        if any(column != name for column, name in names.items()):
            rows = {line: {names[at]: cell for at, cell in row.items()} for line, row in rows.items()}
        sheet = replace(
            self,
            header=list(names.values()),
            rows=rows,
            typed={name: self.typed.get(column, column) for column, name in names.items()},
            stated_units=self.stated_units | {names[column]: unit for column, unit in matches.units.items()},
            units=dict(units),
        )
        return sheet, matches

    def text(self, line: int, column: str) -> str:
        cell = self.rows[line].get(column, "")
        return cell if isinstance(cell, str) else f"{cell:.15g}"

    def is_blank(self, line: int, column: str) -> bool:
        return self.text(line, column).casefold() in _BLANKS

    def numbers(self, columns: Collection[str], problems: list[str]) -> dict[tuple[int, str], Number]:
        """The numbers in these columns by row and column. Blanks are left out; faults join `problems`."""
        cells = {
            (line, column): cell
            for line, row in self.rows.items()
            for column, cell in row.items()
            if column in columns and not self.is_blank(line, column)
        }
        shown = decimal_marks_shown(cell for cell in cells.values() if isinstance(cell, str))
        # A comma-separated file with one `1,5` in it has a typing slip, not another convention.
        mark = "," if list(shown) == [","] and self.separator not in (",", "") else "."
        numbers = {}
        for (line, column), cell in cells.items():
            text = self.text(line, column)
            number, unit = parse_number(text, mark if isinstance(cell, str) else "."), ""
            if number is None and self.units.get(column):
                digits, unit = split_quantity(text)
                number = parse_number(digits, mark)
            if number is None:
                hint = ""
                if isinstance(cell, str) and parse_number(text, ","):
                    hint = " Write decimals with a point, or save every number with decimal commas and semicolons."
                problems.append(f'{self.place(line, column)}: "{text[:80]}" is not a number.{hint}')
            elif not shown and self._is_ambiguous(text):
                problems.append(
                    f'{self.place(line, column)}: "{text}" could have a decimal mark or a thousands mark, and '
                    "nothing else in the file shows which. Save it with commas between columns, or as xlsx."
                )
            else:
                try:
                    numbers[line, column] = self._converted(number, text, unit, column)
                except ValueError as error:
                    problems.append(f'{self.place(line, column)}: "{text}" {error}.')
        return numbers

    def _converted(self, number: Number, text: str, own_unit: str, column: str) -> Number:
        given = own_unit or self.stated_units.get(column, "")
        wanted = self.units.get(column, "")
        if given == "%" and not text.endswith("%"):
            number = in_unit(number, "c", "$")
        return in_unit(number, given, wanted) if given and wanted else number

    def _is_ambiguous(self, text: str) -> bool:
        # Only a semicolon hints at a locale where the point groups thousands.
        doubtful = {",": "", "": "", ";": ",."}.get(self.separator, ",")
        return any(mark in text for mark in doubtful)


def read_sheet(path: Path, key: str | None = None, name: str | None = None) -> Sheet:
    """Read the table whose header has the column `key`, or else the one that starts on the first row.

    `name` is how messages refer to the file.
    """
    name = name or str(path)
    if path.suffix.casefold() in (".xlsx", ".xlsm"):
        separator, grid = "", _workbook_grid(path, name, key)
    else:
        separator, grid = _text_grid(read_text(path, name, MAX_BYTES), name, key)
    top = _header_position(grid, key)
    if top is None:
        raise InputError(
            f'{name}: has no header row with the column "{key}".' if key else f"{name}: is empty."
        )
    header = [heading(str(cell)) for cell in grid[top]]
    typed = dict(zip(header, map(str, grid[top]), strict=True))
    names = [column for column in header if column]
    problems = [
        f'{name}, row {top + 1}: the column "{column}" appears twice.'
        for column in names
        if names.count(column) > 1
    ]
    rows = {}
    for line, cells in enumerate(grid[top + 1 :], start=top + 2):
        filled = {position: cell for position, cell in enumerate(cells) if cell != ""}
        if not filled or all(heading(str(cell)) == title for cell, title in zip(cells, header, strict=False)):
            continue
        for position, cell in filled.items():
            if position >= len(header) or not header[position]:
                problems.append(
                    f'{name}, row {line}, column {position + 1}: "{str(cell)[:80]}" is under no heading. '
                    "If it is part of a number or name with a comma in it, put that in quotes."
                )
            elif cell == _NO_STORED_VALUE:
                problems.append(
                    f'{name}, row {line}, column "{header[position]}": the formula has no stored value. '
                    "Open the workbook in a spreadsheet program and save it."
                )
        rows[line] = {header[position]: cell for position, cell in filled.items() if position < len(header)}
    raise_any(problems)
    sheet = Sheet(name, names, rows, separator, typed)
    return sheet.matched({key: ""})[0] if key and key not in names else sheet


def _header_position(grid: Iterable[list[_Cell]], key: str | None) -> int | None:
    """The first row that names the key. A title that is only that word gives way to a fuller row."""
    found = [
        (sum(cell != "" for cell in cells) < 2, position)
        for position, cells in enumerate(islice(grid, MAX_TITLE_ROWS))
        if any(is_heading_for(str(cell), key) if key else cell != "" for cell in cells)
    ]
    return min(found)[1] if found else None


def _tidy(cell: str) -> str:
    text = (
        cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE).strip()
    )
    if text.startswith('="') and text.endswith('"'):  # how Excel is told to keep leading zeros
        return text[2:-1]
    return text[1:] if re.match(r"'[=+\-@\d]", text) else text


def _text_grid(text: str, name: str, key: str | None) -> tuple[str, list[list[_Cell]]]:
    top_lines = text.split("\n", MAX_TITLE_ROWS)[:MAX_TITLE_ROWS]

    def header_width(separator: str) -> int:
        grid: list[list[_Cell]] = [[cell.strip(' "') for cell in line.split(separator)] for line in top_lines]
        top = _header_position(grid, key)
        return 0 if top is None else len(grid[top])

    separator = max(_SEPARATORS, key=header_width)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        grid = _limited(([_tidy(cell) for cell in cells] for cells in reader), name)
    except csv.Error as error:
        raise InputError(
            f"{name}, row {reader.line_num}: a quote is unclosed or misplaced ({error})."
        ) from None
    top = _header_position(grid, key)
    if top is not None and not text.endswith("\n") and any(grid[-1]) and len(grid[-1]) < len(grid[top]):
        raise InputError(f"{name}, row {len(grid)}: the last row stops short. Is the file cut off?")
    return separator, grid


def _limited(rows: Iterable[list[_Cell]], name: str) -> list[list[_Cell]]:
    grid = []
    for line, cells in enumerate(rows, start=1):
        if any(cell != "" for cell in cells[MAX_COLUMNS:]):
            raise InputError(f"{name}, row {line}: has more than the limit of {MAX_COLUMNS} columns.")
        if line > MAX_ROWS and any(cell != "" for cell in cells):
            raise InputError(f"{name}: has more than the limit of {MAX_ROWS:,} rows.")
        grid.append(cells[:MAX_COLUMNS])
    return grid


def _workbook_grid(path: Path, name: str, key: str | None) -> list[list[_Cell]]:
    """The sheet that holds the table: the only one with its header, or the one named as the file is."""
    data = read_bytes(path, name, MAX_BYTES)
    try:
        grids = _workbook_grids(data, name)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise InputError(f"{name}: is not a readable xlsx workbook ({error}).") from None
    holding = {title: grid for title, grid in grids.items() if _header_position(grid, key) is not None}
    named = [grid for title, grid in holding.items() if heading(title) == heading(path.stem)]
    if len(holding) > 1 and not named:
        raise InputError(
            f'{name}: the sheets {", ".join(holding)} could each be the table. Name the right one "{path.stem}".'
        )
    return (named or list(holding.values()) or [[]])[0]


def _workbook_grids(data: bytes, name: str) -> dict[str, list[list[_Cell]]]:
    import openpyxl  # slow to import, and most tables are CSV

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > 4 * MAX_BYTES:
            raise InputError(f"{name}: unpacks to more than the limit of {4 * MAX_BYTES // 2**20} MB.")
    grids = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        stored, written = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=flag) for flag in (True, False)
        )
        for values, formulas in zip(stored.worksheets, written.worksheets, strict=True):
            values.reset_dimensions()  # some programs record a wrong size, which would cut the table short
            formulas.reset_dimensions()
            rows = zip(values.iter_rows(), formulas.iter_rows(), strict=True)
            grids[values.title] = _limited((list(map(_workbook_cell, *pair)) for pair in rows), name)
    return grids


def _workbook_cell(stored: object, written: object) -> _Cell:
    value = getattr(stored, "value", None)
    if value is None:
        gives_empty_text = getattr(stored, "data_type", "") == "str"
        return _NO_STORED_VALUE if getattr(written, "data_type", "") == "f" and not gives_empty_text else ""
    return (
        float(value) if isinstance(value, int | float) and not isinstance(value, bool) else _tidy(str(value))
    )
