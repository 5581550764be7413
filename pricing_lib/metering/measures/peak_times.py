"""The half hours at which demand is taken: a region's peaks, and a network's control periods."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from pricing_lib.errors import InputError, raise_any
from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.recognising import Paths
from pricing_lib.metering.loads.from_files import Request, gather
from pricing_lib.metering.loads.load import Load, Total
from pricing_lib.metering.period import Period
from pricing_lib.reading.sheets import read_sheet

MAX_CONTROL_HOURS = 48


@dataclass(frozen=True)
class Events:
    """Half hours, each with the share of it that counts."""

    name: str
    slots: Array
    weights: Array

    def first(self, count: int) -> "Events":
        return replace(self, slots=self.slots[:count], weights=self.weights[:count])


def region_peaks(files: Paths, request: Request, count: int) -> tuple[Events, list[str]]:
    """The half hours of highest total offtake in these meter files, highest first, with any warnings."""

    def add_up(loads: Iterator[Load], _: Findings) -> Total:
        total = Total("the region")
        for load in loads:
            total.add(load)
        return total

    total, findings = gather(replace(request, files=files, periods={}), add_up)
    region = total.load() if total.icps else None
    if region is None or region.kwh is None or region.read().sum() < count:
        raise InputError(f"peaks: these files have fewer than {count} half hours of offtake in the period.")
    # Rounding stops the order of adding from deciding a tie, which the earlier half hour wins.
    highest = np.argsort(np.where(region.read(), -region.kwh.round(6), np.inf), kind="stable")[:count]
    warnings = [f"In the region's files: {line}" for line in findings.warnings()]
    return Events("the region's peaks", highest + region.span[0], np.ones(count)), warnings


def control_periods(path: str | Path, period: Period) -> Events:
    """From a table with a `start` and an `end` for each period, on the New Zealand clock."""
    sheet = read_sheet(Path(path), "start")
    order, problems, spans = DateOrder(), list[str](), []

    def second(line: int, column: str) -> int | None:
        try:
            written = order.read(text := sheet.text(line, column))
        except ValueError as error:
            problems.append(f'{sheet.place(line, column)}: "{text[:80]}" {error}.')
            return None
        if written.offset is not None:
            return written.seconds - written.offset
        half_hour, beyond = divmod(written.seconds, clock.HALF_HOUR_SECONDS)
        return int(clock.from_clock(np.array([half_hour]))[0][0]) * clock.HALF_HOUR_SECONDS + beyond

    for line in sheet.rows:
        start, end = second(line, "start"), second(line, "end")
        if start and end:
            spans.append((start, end, line))
            if not 0 < end - start <= MAX_CONTROL_HOURS * 3600:
                problems.append(
                    f"{sheet.place(line, 'end')}: should be within {MAX_CONTROL_HOURS} hours after the start."
                )
    if order.is_open:
        problems.append(
            f"{sheet.name}: every date could be day first or month first. Save them as YYYY-MM-DD."
        )
    raise_any(problems)
    shares: dict[int, float] = {}
    last_end, (first, after) = 0, period.slots
    for start, end, line in sorted(spans):
        if start < last_end:
            raise InputError(f"{sheet.place(line, 'start')}: is inside another control period.")
        last_end, length = end, clock.HALF_HOUR_SECONDS
        for slot in range(max(first, start // length), min(after, -(-end // length))):
            shares[slot] = (
                shares.get(slot, 0) + (min(end, (slot + 1) * length) - max(start, slot * length)) / length
            )
    if not shares:
        raise InputError(f"{sheet.name}: has no control periods in the days chosen.")
    return Events("the control periods", np.array(list(shares)), np.array(list(shares.values())))
