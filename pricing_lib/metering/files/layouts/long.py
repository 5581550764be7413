"""A plain table with a row for each reading: `icp`, `timestamp` (the half hour's start) and `kwh`."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pyarrow as pa

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.layouts import fields
from pricing_lib.metering.files.readings import Batch, Series, register_code
from pricing_lib.metering.files.recognising import LONG, Source
from pricing_lib.metering.files.streaming import Scanner

# How to read a timestamp that names no zone: half hours ahead of UTC, or None for the clock on the wall.
TIME_ZONES = {"nz": None, "nzst": clock.STANDARD, "utc": 0}

_TEXTS = ("icp", "timestamp", "flow", "stream", "register", "estimated")
_NUMERIC = ("kwh", "kvarh", "kvah", "export_kwh")
_LONG_RUN = 1000
_TICKS_A_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}
_OFF_THE_HALF_HOUR = "is not on the hour or half hour. Readings must be half-hourly, stamped with their start"
_is_export = fields.choice(
    {**fields.FLOWS, "": False, "IMPORT": False, "EXPORT": True}, "X or I, or import or export"
)
_is_estimate = fields.choice(
    dict.fromkeys(("", "0", "FALSE", "NO", "N"), False) | dict.fromkeys(("1", "TRUE", "YES", "Y"), True),
    "true or false",
)


def read(source: Source, scanner: Scanner, findings: Findings, time_zone: str = "nz") -> Iterator[Batch]:
    order, repeated = DateOrder(), fields.RepeatedHour()
    shape = fields.headed_shape(source, _TEXTS, _NUMERIC)
    if unused := [name for name in source.header if name and name not in shape.names]:
        findings.add("Columns not read", f"{', '.join(unused)[:200]} in {source}", len(unused))
    names = fields.SeriesNames(
        lambda icp, is_export, stream, register: Series(icp, is_export, LONG, stream, register),
        {"icp": fields.icp, "flow": _is_export, "stream": str.upper, "register": register_code},
    )

    def decode(cells: Cells) -> tuple[Batch, Array, Array | None] | None:
        if not len(cells := fields.without_spacers(cells, "icp", "timestamp")):
            return None
        series = names.of(cells)
        slots, twice, starts = _times(cells, series.ends, order, TIME_ZONES[time_zone])
        columns = {"slot": slots, **fields.energy(cells)}
        if cells.has("estimated"):
            columns = fields.with_estimates(columns, cells.read("estimated", _is_estimate).rows())
        return (
            Batch(series.values, series.codes, series.ends, columns, starts=starts),
            twice,
            cells.quantities("export_kwh"),
        )

    for batch, twice, export in filter(None, scanner.scan(source, shape, decode)):
        slots = batch.columns["slot"]
        codes = batch.codes[np.searchsorted(batch.ends, twice, side="right")]
        for row, code in zip(twice.tolist(), codes.tolist(), strict=True):
            slots[row] = repeated.settle(batch.series[code], int(slots[row]))
        yield batch
        if export is not None:
            exporting = [series._replace(is_export=True) for series in batch.series]
            yield replace(batch, series=exporting, columns={"slot": slots, "kwh": export})
    fields.check_date_order(source, order)
    if order.is_unsettled:
        findings.add("Files whose one date could be month first, read day first", str(source))


def _times(cells: Cells, ends: Array, order: DateOrder, offset: int | None) -> tuple[Array, Array, list[int]]:
    """What `_slots` gives, and the `starts` of a batch whose runs stop at these `ends`.

    In Parquet, a series' timestamps usually run unbroken. Checking that is quicker than converting them.
    """
    column = cells.table["timestamp"]
    if not pa.types.is_timestamp(column.type) or column.null_count or len(ends) * _LONG_RUN > len(cells):
        return *_slots(cells, order, offset), []
    ticks, step = (
        column.view(pa.int64()).to_numpy(),
        _TICKS_A_SECOND[column.type.unit] * clock.HALF_HOUR_SECONDS,
    )
    slots, twice, starts = np.empty(len(cells), np.int32), [np.zeros(0, np.intp)], []
    offset = 0 if column.type.tz else offset
    for start, end in pairwise([0, *ends.tolist()]):
        first, expected = _unbroken(int(ticks[start]) // step, end - start, step, offset)
        if not (first and (ticks[start:end] == expected).all()):
            first, (slots[start:end], own) = 0, _slots(cells.slice(start, end), order, offset)
            twice.append(own + start)
        starts.append(first)
    return slots, np.concatenate(twice), starts


@lru_cache(8)
def _unbroken(half_hour: int, count: int, step: int, offset: int | None) -> tuple[int, Array | None]:
    """The first slot and the timestamps of an unbroken run that starts as written. 0 if there is any doubt."""
    if not clock.FIRST_DAY * 48 <= half_hour < clock.END_DAY * 48 - count:
        return 0, None
    if offset is not None:
        return half_hour - offset, np.arange(half_hour, half_hour + count, dtype=np.int64) * step
    first = int(clock.from_clock(np.array([half_hour]))[0][0])
    half_hours = clock.to_clock(np.arange(first, first + count, dtype=np.int64))
    ends_in_repeated_hour = clock.from_clock(half_hours[[0, -1]])[1].any()
    return (0, None) if ends_in_repeated_hour else (first, half_hours * step)


def _slots(cells: Cells, order: DateOrder, assumed_offset: int | None) -> tuple[Array, Array]:
    """Each row's slot, and the rows whose clock time comes round twice."""
    column = cells.table["timestamp"]
    if pa.types.is_timestamp(column.type):
        half_hours, has_zone = _stored_half_hours(cells), np.array(column.type.tz is not None)
    else:

        def half_hour(text: str) -> tuple[int, bool]:
            written = order.read(text)
            count, beyond = divmod(written.seconds - (written.offset or 0), clock.HALF_HOUR_SECONDS)
            if beyond:
                raise ValueError(_OFF_THE_HALF_HOUR)
            return count, written.offset is not None

        times = cells.read("timestamp", half_hour)
        counts, zoned = np.array(times.values, np.int32).T
        half_hours, has_zone = times.rows(counts), times.rows(zoned.astype(bool))
    none = np.zeros(0, np.intp)
    if has_zone.all():
        return half_hours, none
    if assumed_offset is not None:
        return np.where(has_zone, half_hours, half_hours - assumed_offset), none
    hint = "If the times are standard time all year, or UTC, say so with --time-zone nzst or --time-zone utc"
    if not has_zone.any():
        return fields.clock_slots(cells, "timestamp", half_hours, hint)
    bare = np.flatnonzero(~has_zone)
    half_hours[bare], twice = fields.clock_slots(cells.where(~has_zone), "timestamp", half_hours[bare], hint)
    return half_hours, bare[twice]


def _stored_half_hours(cells: Cells) -> Array:
    column = cells.table["timestamp"]
    if column.null_count:
        cells.require(column.is_valid().to_numpy(zero_copy_only=False), "timestamp", lambda _: "is blank")
    ticks, step = (
        column.view(pa.int64()).to_numpy(),
        _TICKS_A_SECOND[column.type.unit] * clock.HALF_HOUR_SECONDS,
    )
    half_hours = ticks // step
    first, end = clock.FIRST_DAY * 48, clock.END_DAY * 48
    if half_hours.min() < first or half_hours.max() >= end:
        years = f"is outside the years {clock.FIRST_YEAR} to {clock.LAST_YEAR}"
        cells.require((half_hours >= first) & (half_hours < end), "timestamp", lambda _: years)
    counts = half_hours.astype(np.int32)
    half_hours *= step
    cells.require(half_hours == ticks, "timestamp", lambda row: f"{column[row]} {_OFF_THE_HALF_HOUR}")
    return counts
