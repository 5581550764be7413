"""Readings that each give a start and an end: half hours, hours, days or months, in any mix."""

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells, Runs
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.layouts import fields
from pricing_lib.metering.files.readings import Batch, Columns, Series, Volume
from pricing_lib.metering.files.recognising import Source

# In place of a row's half hours ahead of UTC.
ON_THE_CLOCK = -1
# Intervals start at 00:00:01, and some end at 00:29:59 or 23:59.
_SLACK_SECONDS = 60
_DAY = 48


class Spans:
    """Reads one file's blocks, in order. `last_day` is the one that its header gives, if any."""

    def __init__(
        self, source: Source, findings: Findings, start: str, hint: str, last_day: int | None = None
    ) -> None:
        self.order, self.has_half_hours = DateOrder(), False
        self._source, self._findings, self._start, self._hint = source, findings, start, hint
        self._last_day, self._repeated = last_day, fields.RepeatedHour()
        self._includes_end_date: bool | None = None

    def batch(self, cells: Cells, series: Runs[Series], offsets: Array, columns: Columns) -> Batch:
        """`offsets` is for each row whose times name no zone."""
        codes = series.rows(np.arange(len(series.values)))
        starts, start_has_time, start_has_zone = self._half_hours(cells, self._start)
        ends, end_has_time, end_has_zone = self._half_hours(cells, "end")
        if (is_dated := ~end_has_time & (starts % _DAY == 0) & ~start_has_zone).any():
            dated = (part[is_dated] for part in (codes, starts // _DAY, ends // _DAY, start_has_time))
            ends[is_dated] += _DAY * self._is_end_date_included(*dated)
        offsets = np.where(start_has_time | end_has_time, offsets, ON_THE_CLOCK)
        start_offsets, end_offsets = (np.where(each, 0, offsets) for each in (start_has_zone, end_has_zone))
        slots = (starts - start_offsets).astype(np.int32)
        on_clock = np.flatnonzero(is_on_clock := start_offsets == ON_THE_CLOCK)
        slots[on_clock], odd = fields.clock_slots(
            cells.where(is_on_clock), self._start, starts[on_clock], self._hint
        )
        # An interval that ends as the clocks go forward may say 02:00 or 03:00. Both give the same slot.
        stops = np.where(end_offsets == ON_THE_CLOCK, clock.from_clock(ends)[0], ends - end_offsets)
        for row in on_clock[odd].tolist():
            # As the clocks go back, the half hour from 02:30 may end at 03:00 or at 02:00.
            if length := {1: 1, -1: 1, 2: 2, 0: 2}.get(int(ends[row] - starts[row])):
                slots[row] = self._repeated.settle(series.values[codes[row]], int(slots[row]))
                stops[row] = slots[row] + length
        cells.require(stops > slots, "end", lambda row: f'"{cells.text("end", row)}" is not after the start')
        self.has_half_hours |= bool((stops - slots <= 2).any())
        kwh = columns["kwh"]
        is_long = (stops - slots > 1) & ~np.isnan(kwh)
        estimated = columns.get("estimated", np.zeros(len(kwh), bool))
        parts = (part[is_long].tolist() for part in (codes, slots, stops, kwh, estimated))
        volumes = [
            Volume(series.values[code], self._source.number, *rest)
            for code, *rest in zip(*parts, strict=True)
        ]
        codes = codes[~is_long]
        run_ends = np.flatnonzero(np.diff(codes, append=-1)) + 1
        half_hours = {name: values[~is_long] for name, values in {"slot": slots, **columns}.items()}
        return Batch(series.values, codes[run_ends - 1], run_ends, half_hours, volumes)

    def _half_hours(self, cells: Cells, column: str) -> tuple[Array, Array, Array]:
        """Each row's half hour, whether it gives a time, and whether it names a zone and so is now in UTC."""

        def half_hour(text: str) -> tuple[int, bool, bool]:
            written = self.order.read(text)
            seconds = written.seconds - (written.offset or 0) + _SLACK_SECONDS
            count, beyond = divmod(seconds, clock.HALF_HOUR_SECONDS)
            if beyond > 2 * _SLACK_SECONDS:
                raise ValueError("should be on the hour or half hour")
            return count, written.has_time, written.offset is not None

        times = cells.read(column, half_hour)
        counts, timed, zoned = np.array(times.values, np.int32).T
        return times.rows(counts), times.rows(timed.astype(bool)), times.rows(zoned.astype(bool))

    def _is_end_date_included(self, codes: Array, firsts: Array, ends: Array, start_has_time: Array) -> bool:
        """An end with no time is a last day, or else a midnight whose time a spreadsheet has dropped."""
        if self._includes_end_date is not None:
            return self._includes_end_date
        opening, closing = (codes.astype(np.int64) * clock.END_DAY + days for days in (firsts, ends))
        if (ends == firsts).any():
            is_included = True
        elif np.isin(closing, opening).any():
            is_included = False
        elif np.isin(closing + 1, opening).any():
            is_included = True
        elif self._last_day in (ends.max(), ends.max() - 1):
            is_included = self._last_day == ends.max()
        else:
            is_included = not (start_has_time.any() or (ends - firsts == 1).all())
            taken = "as the last day" if is_included else "as the midnight that starts it"
            self._findings.add(f"Files with an end date and no time, taken {taken}", str(self._source))
        self._includes_end_date = is_included
        return is_included
