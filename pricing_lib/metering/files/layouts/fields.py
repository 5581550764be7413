"""Fields that several layouts share."""

import re
from collections.abc import Callable, Collection, Iterable
from typing import Any

import numpy as np

from pricing_lib.errors import InputError
from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells, Runs, combined, scaled
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.readings import Columns, Series, is_export_register
from pricing_lib.metering.files.recognising import LONG, Source
from pricing_lib.metering.files.streaming import Shape
from pricing_lib.reading.headings import heading, is_notes
from pricing_lib.reading.icps import full_icp
from pricing_lib.reading.totals import is_total_label
from pricing_lib.units import power_of_ten

MAX_NAME_LENGTH = 100
# An ICP or a point of connection, and so no total's label or repeated heading.
is_identifier = re.compile(r"(?:\d+[A-Z]{2}-?[0-9A-F]{3}|[A-Z]{3}\d{4}(?:-\w+)?)$").match


def choice(meanings: dict[str, bool], expected: str) -> Callable[[str], bool]:
    def interpret(text: str) -> bool:
        if text.upper() not in meanings:
            raise ValueError(f"should be {expected}")
        return meanings[text.upper()]

    return interpret


FLOWS = {"X": False, "I": True}
is_export = choice(FLOWS, "X (consumption) or I (injection)")
stated_flow = choice(
    FLOWS
    | dict.fromkeys(("", "IMPORT", "IMPORTED", "CONSUMPTION", "OFFTAKE", "LOAD"), False)
    | dict.fromkeys(("EXPORT", "EXPORTED", "INJECTION", "GENERATION"), True),
    "X or I, or import or export",
)


def metered(source: Source, findings: Findings, series: Series) -> Series:
    """The series, as export if its register is for generation. Some files give every row the flow X."""
    if series.is_export or not is_export_register(series.register):
        return series
    if source.layout != LONG or "flow" in source.columns.names:
        findings.add("Generation registers with no flow I, taken as export", f"{series} in {source}")
    return series._replace(is_export=True)


def with_hours(register: str, hours: str) -> str:
    """`CN` and `16` as `CN16`. Some files give the hours in both fields."""
    return register if register[:1].isalpha() and register[-1].isdigit() else register + hours.lstrip("0")


def stream(parts: Iterable[str]) -> str:
    """One name from the columns that tell series apart."""
    return "/".join(parts).strip("/").upper()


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


def in_kwh(cells: Cells, unit_column: str, values: Array) -> Array:
    """A value or several for each row, from the unit that the row states."""

    def power(unit: str) -> int:
        if (found := power_of_ten(unit or "kWh", "kWh")) is None:
            raise ValueError("should be kWh, Wh or MWh")
        if found and cells.powers:
            raise ValueError("is a unit, and the headings give one too. Keep one of them")
        return found

    powers = cells.read(unit_column, power)
    return scaled(values.T, powers.rows()).T if any(powers.values) else values


def period_slots(cells: Cells, day: Callable[[str], int]) -> Array:
    """From the columns `date` and `period`."""
    days = cells.read("date", day)
    midnights, lengths = (
        days.rows(np.array(list(map(each, days.values)), np.int32))
        for each in (clock.midnight, clock.periods_in)
    )
    periods = cells.numbers("period")
    if periods is None:
        cells.refuse(0, "period", "is blank")
    cells.require(
        (periods >= 1) & (periods <= lengths) & (periods == np.floor(periods)),
        "period",
        lambda row: (
            f"{cells.text('date', row)} has trading periods 1 to {lengths[row]}, not "
            + ("a blank" if np.isnan(periods[row]) else f"{periods[row]:g}")
        ),
    )
    return midnights + periods.astype(np.int32) - 1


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
