"""Fields that several layouts share."""

import re
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from pricing_lib.errors import InputError
from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.files.checked_rows import Cells, Runs, combined
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.readings import Columns, Series
from pricing_lib.metering.files.recognising import Source
from pricing_lib.metering.files.streaming import Shape
from pricing_lib.reading.icps import full_icp
from pricing_lib.reading.sheets import heading

MAX_NAME_LENGTH = 100
_HAS_DIGIT = re.compile(r"\d").search


def choice(meanings: dict[str, bool], expected: str) -> Callable[[str], bool]:
    def interpret(text: str) -> bool:
        if text.upper() not in meanings:
            raise ValueError(f"should be {expected}")
        return meanings[text.upper()]

    return interpret


FLOWS = {"X": False, "I": True}
is_export = choice(FLOWS, "X (consumption) or I (injection)")


def name(text: str) -> str:
    if not text or len(text) > MAX_NAME_LENGTH or not text.isprintable():
        raise ValueError(f"should be an identifier of up to {MAX_NAME_LENGTH} characters")
    return text


def icp(text: str) -> str:
    return full_icp(name(text))


class SeriesNames:
    """Tells each row's series from some columns, whose interpreted values are passed to `make`.

    A file in order of time names every series in every block, so each spelling is worked out once and kept.
    """

    def __init__(self, make: Callable[..., Series], columns: dict[str, Callable[[str], Any]]) -> None:
        self._make, self._columns = make, columns
        self._known: dict[tuple[Any, ...], Series] = {}

    def of(self, cells: Cells) -> Runs[Series]:
        written = combined(*map(cells.runs, self._columns))
        if unknown := [key for key in written.values if key not in self._known]:
            meanings = [
                dict(zip(cells.runs(name).values, cells.read(name, interpret).values, strict=True))
                for name, interpret in self._columns.items()
            ]
            for key in unknown:
                self._known[key] = self._make(
                    *(meaning[cell] for meaning, cell in zip(meanings, key, strict=True))
                )
        return Runs(list(map(self._known.__getitem__, written.values)), written.codes, written.ends)


def energy(cells: Cells) -> Columns:
    """The `kwh` column, and `kvarh` if there is one or `kvah` implies it.

    Where both are given, the meter's own kVAh sets the size and kVArh only the sign.
    """
    kwh = cells.quantities("kwh")
    columns = {"kwh": np.full(len(cells), np.nan) if kwh is None else kwh}
    kvarh, kvah = cells.quantities("kvarh", signed=True), cells.quantities("kvah")
    if kvah is not None:
        stated = np.full(len(cells), np.nan) if kvarh is None else kvarh
        # Less than the kWh is impossible, so such a kVAh is filler.
        implied = np.sqrt(np.maximum(kvah**2 - columns["kwh"] ** 2, 0))
        kvarh = np.where(kvah >= columns["kwh"], np.where(stated < 0, -implied, implied), stated)
    return columns if kvarh is None else {**columns, "kvarh": kvarh}


def with_estimates(columns: Columns, estimated: Array) -> Columns:
    return {**columns, "estimated": estimated} if estimated.any() else columns


def check_date_order(source: Source, order: DateOrder) -> None:
    if order.looks_month_first:
        raise InputError(
            f"{source}: its dates run day after day only if the month comes first. Save them as YYYY-MM-DD."
        )


def clock_slots(cells: Cells, column: str, half_hours: Array, hint: str) -> tuple[Array, Array]:
    """The slots for times on the New Zealand clock, and the rows whose time comes round twice."""
    if not len(half_hours):
        return half_hours, half_hours
    low, high = int(half_hours.min()), int(half_hours.max())
    slots, twice, never = clock.from_clock(np.arange(low, high + 1, dtype=np.int32))
    positions = half_hours - low
    # One look-up for each row carries the slot, or else marks the few rows that need a closer look.
    found = np.where(twice | never, -1, slots).take(positions)
    odd = np.flatnonzero(found < 0)
    if len(skipped := odd[never[positions[odd]]]):
        row = int(skipped[0])
        problem = (
            f'"{cells.text(column, row)}" is in the hour that the clocks skip for daylight saving. {hint}'
        )
        cells.refuse(row, column, problem)
    found[odd] = slots[positions[odd]]
    return found, odd


class RepeatedHour:
    """When daylight saving ends, 02:00 and 02:30 come twice. A series' second mention is the later one."""

    def __init__(self) -> None:
        self._seen: set[tuple[Series, int]] = set()

    def settle(self, series: Series, slot: int) -> int:
        self._seen ^= {(series, slot)}
        return slot if (series, slot) in self._seen else slot + 2


def headed_shape(
    source: Source, texts: Collection[str], numeric: Collection[str], last_needed: str = ""
) -> Shape:
    """The shape of a table whose header names its columns, in any order."""
    header = source.header[: max(at for at, name in enumerate(source.header) if name) + 1]
    names = [name if name in texts or name in numeric else "" for name in header]
    for column in filter(None, names):
        if names.count(column) > 1:
            raise InputError(f'{source}, row {source.top + 1}: the column "{column}" appears twice.')
    return Shape(names, numeric, names.index(last_needed) + 1 if last_needed else len(names))


def without_spacers(cells: Cells, key: str, other: str) -> Cells:
    """Less empty rows, and the header where files were joined end to end."""
    # No spacer has a digit in it, and nearly every name does. That spares tidying each name.
    if all(map(_HAS_DIGIT, map(str, cells.runs(key).values))):
        return cells
    is_suspect = cells.read(key, lambda text: text.casefold() in ("", key))
    if not any(is_suspect.values):
        return cells
    return cells.where(
        ~(is_suspect.rows() & cells.read(other, lambda text: heading(text) in ("", other)).rows())
    )
