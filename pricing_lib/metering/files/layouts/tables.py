"""A table as a spreadsheet saves it: its named columns, and its rows that hold no readings."""

from collections.abc import Collection

import numpy as np

from pricing_lib.errors import InputError
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.recognising import Source
from pricing_lib.metering.files.streaming import Shape
from pricing_lib.reading.headings import heading, is_notes
from pricing_lib.reading.icps import is_identifier
from pricing_lib.reading.totals import is_total_label
from pricing_lib.units import power_of_ten


def headed_shape(
    source: Source, findings: Findings, numeric: Collection[str], last_needed: str = ""
) -> Shape:
    """The shape of a table whose header names its columns, in any order."""
    columns, place = source.columns, f"{source}, row {source.top + 1}"
    names = columns.names[: max(at for at, typed in enumerate(source.header) if typed) + 1]
    for column in filter(None, names):
        if names.count(column) > 1:
            raise InputError(f'{place}: the column "{column}" appears twice.')
    powers = {}
    for column, stated, wanted in columns.units:
        if (power := power_of_ten(stated, wanted)) is None:
            raise InputError(f'{place}: the column "{column}" is in {stated}, and should be in {wanted}.')
        if power:
            powers[column] = power
    if columns.unread:
        findings.add(
            "Columns not read", f"{'; '.join(columns.unread)[:200]} in {source}", len(columns.unread)
        )
    # A row may stop before the notes at its end.
    last = max(at for at, typed in enumerate(source.header) if typed and not is_notes(typed))
    return Shape(names, numeric, 1 + (names.index(last_needed) if last_needed else last), powers)


def without_totals(cells: Cells, key: str, source: Source, findings: Findings, dated_by: str = "") -> Cells:
    """Less the rows that are labelled as totals. With `dated_by`, one that has a date there is a reading."""
    if _are_identifiers(cells, key):
        return cells
    is_total = cells.read(key, is_total_label).rows()
    if dated_by and is_total.any():
        is_total &= ~cells.read(dated_by, lambda text: any(map(str.isdigit, text))).rows()
    if is_total.any():
        example = f"{cells.text(key, int(is_total.argmax()))[:40]} in {source}"
        findings.add("Rows of totals, left out", example, int(is_total.sum()))
    return cells.where(~is_total)


def without_spacers(cells: Cells, key: str, other: str, source: Source, findings: Findings) -> Cells:
    """Less empty rows, totals, and the header where files were joined end to end."""
    if _are_identifiers(cells, key):
        return cells
    own, others = (heading(source.header[source.columns.names.index(name)]) for name in (key, other))
    is_suspect = cells.read(key, lambda text: heading(text) in ("", own))
    if any(is_suspect.values):
        is_spacer = is_suspect.rows() & cells.read(other, lambda text: heading(text) in ("", others)).rows()
        for row in np.flatnonzero(is_spacer & ~cells.read(key, bool).rows()).tolist():
            if filled := next(filter(None, (cells.text(name, row) for name in cells.table.schema.names)), ""):
                kind = f"Rows with no {key} and no date, such as totals, left out"
                findings.add(kind, f'"{filled[:40]}" in {source}')
        cells = cells.where(~is_spacer)
    return without_totals(cells, key, source, findings, other) if len(cells) else cells


def _are_identifiers(cells: Cells, key: str) -> bool:
    """Nearly always so, which spares tidying each name."""
    return all(map(is_identifier, map(str, cells.runs(key).values)))
