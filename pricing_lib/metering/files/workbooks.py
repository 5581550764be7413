"""Streaming the rows of a workbook of readings."""

import re
import warnings
import zipfile
from collections.abc import Generator
from contextlib import ExitStack, closing, suppress
from datetime import datetime, timedelta
from itertools import islice
from pathlib import Path
from typing import Any

from pricing_lib.errors import InputError
from pricing_lib.reading.grids import Cell, cell_text, workbook_cell
from pricing_lib.reading.headings import is_notes

MAX_WORKBOOK_BYTES = 2**30
# Times that were filled down a column drift by fractions of a second, which the spreadsheet does not show.
_DRIFTED = re.compile(r"(?P<date>\d{4}-\d\d-\d\d )?\d\d:\d\d:\d\d\.\d+")


def workbook_records(path: Path) -> Generator[list[str], None, None]:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_WORKBOOK_BYTES:
                raise InputError(f"{path}: unpacks to more than the limit of 1 GB. Save it as CSV.")
        with ExitStack() as opened:
            filled = [sheet for sheet in _sheets(path, opened, False) if any(map(any, sheet.values))]
            filled = [sheet for sheet in filled if not is_notes(sheet.title)] or filled
            if len(filled) > 1:
                raise InputError(
                    f"{path}: has several sheets ({', '.join(sheet.title for sheet in filled)[:200]}). "
                    'Save each sheet of readings as its own file. One called "Notes" may stay.'
                )
            if filled:
                yield from _rows(path, filled[0], opened)
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise InputError(f"{path}: is not a readable xlsx workbook ({error}).") from None


def _sheets(path: Path, opened: ExitStack, stored_values: bool) -> list[Any]:
    import openpyxl  # slow to import, and few meter files are workbooks

    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        workbook = openpyxl.load_workbook(path, read_only=True, data_only=stored_values)
    sheets: list[Any] = opened.enter_context(closing(workbook)).worksheets
    for sheet in sheets:
        sheet.reset_dimensions()
    return sheets


def _rows(path: Path, sheet: Any, opened: ExitStack) -> Generator[list[str], None, None]:
    """A formula's stored value needs a second pass over the sheet, which starts only at the first formula."""
    stored_rows = None
    for line, written in enumerate(sheet.iter_rows(), start=1):
        if stored_rows is None and any(cell.data_type == "f" for cell in written):
            (twin,) = (each for each in _sheets(path, opened, True) if each.title == sheet.title)
            stored_rows = islice(twin.iter_rows(), line - 1, None)
        stored = written if stored_rows is None else next(stored_rows)
        yield list(map(_text, map(workbook_cell, stored, written)))


def _text(cell: Cell) -> str:
    text = cell_text(cell)
    if match := _DRIFTED.fullmatch(text):
        with suppress(ValueError, OverflowError):
            moment = datetime.fromisoformat(text if match["date"] else f"2000-01-01 {text}")
            text = f"{moment + timedelta(seconds=0.5):{'%Y-%m-%d ' * bool(match['date'])}%H:%M:%S}"
    # A workbook cannot tell a date from the midnight that starts it.
    return text.removesuffix(" 00:00:00")
