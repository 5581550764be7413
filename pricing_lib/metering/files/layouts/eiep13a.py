"""EIEP13A: the consumption that a retailer sends to a consumer, with a start and end for each reading."""

from collections.abc import Iterator

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.layouts import fields
from pricing_lib.metering.files.layouts.eiep import Details
from pricing_lib.metering.files.readings import Batch, Series, Volume, register_code
from pricing_lib.metering.files.recognising import EIEP13A, Source
from pricing_lib.metering.files.streaming import Scanner, Shape

_METER = (
    "record type",
    "",
    "icp",
    "response code",
    "adjustment",
    "meter",
    "flow",
    "register",
    "availability",
)
SHAPE = Shape((*_METER, "start", "end", "read status", "kwh", "kvarh"), numeric=("kwh", "kvarh"), shortest=4)
_is_estimate = fields.choice({"RD": False, "ES": True}, "RD (read) or ES (estimate)")
_is_standard_time = fields.choice({"": False, "NZDT": False, "NZST": True}, "blank or NZST")
# Intervals start at 00:00:01, and some end at 00:29:59 or 23:59.
_SLACK_SECONDS = 60


def read(source: Source, scanner: Scanner, findings: Findings) -> Iterator[Batch]:
    details, order, repeated = Details(source), DateOrder(), fields.RepeatedHour()
    names = fields.SeriesNames(
        lambda icp, is_export, meter, content, hours: Series(icp, is_export, EIEP13A, meter, content + hours),
        {
            "icp": fields.icp,
            "flow": fields.is_export,
            "meter": str.upper,
            "register": register_code,
            "availability": lambda text: text.lstrip("0"),
        },
    )

    def half_hour(text: str) -> int:
        written = order.read(text)
        count, beyond = divmod(written.seconds + _SLACK_SECONDS, clock.HALF_HOUR_SECONDS)
        if beyond > 2 * _SLACK_SECONDS or written.offset is not None:
            raise ValueError("should be on the hour or half hour, with no time zone")
        return count

    def decode(cells: Cells) -> Batch | None:
        if not len(cells := details.of(cells)) or not len(cells := _accepted(cells, findings)):
            return None
        series = names.of(cells)
        codes = series.rows(np.arange(len(series.values)))
        starts, ends = (cells.read(name, half_hour).rows().astype(np.int32) for name in ("start", "end"))
        slots, stops, twice = _spans(cells, starts, ends)
        for row in twice.tolist():
            slots[row] = repeated.settle(series.values[codes[row]], int(slots[row]))
        stops[twice] = slots[twice] + 1
        cells.require(stops > slots, "end", lambda row: f'"{cells.text("end", row)}" is not after the start')
        energy, estimated = fields.energy(cells), cells.read("read status", _is_estimate).rows()
        is_long = (stops - slots > 1) & ~np.isnan(energy["kwh"])
        volumes = [
            Volume(series.values[code], source.number, *rest)
            for code, *rest in zip(
                *(part[is_long].tolist() for part in (codes, slots, stops, energy["kwh"], estimated)),
                strict=True,
            )
        ]
        columns = fields.with_estimates({"slot": slots, **energy}, estimated)
        codes = codes[~is_long]
        run_ends = np.flatnonzero(np.diff(codes, append=-1)) + 1
        half_hours = {name: values[~is_long] for name, values in columns.items()}
        return Batch(series.values, codes[run_ends - 1], run_ends, half_hours, volumes)

    yield from filter(None, scanner.scan(source, SHAPE, decode))
    details.check_count(findings)
    fields.check_date_order(source, order)


def _accepted(cells: Cells, findings: Findings) -> Cells:
    is_accepted = cells.read("response code", lambda text: not text.strip("0")).rows()
    for row in np.flatnonzero(~is_accepted).tolist():
        example = f"{cells.text('icp', row)[:40]} has response {cells.text('response code', row)[:10]}"
        findings.add("Requests that the retailer declined, left out", example)
    return cells.where(is_accepted)


def _spans(cells: Cells, starts: Array, ends: Array) -> tuple[Array, Array, Array]:
    """Each row's first slot and the slot after its last, and the half hours in the hour that comes twice."""
    is_standard = cells.read("adjustment", _is_standard_time).rows()
    slots, stops = starts - clock.STANDARD, ends - clock.STANDARD
    on_clock = np.flatnonzero(~is_standard)
    hint = "If the times are standard time all year, the adjustment field should say NZST"
    slots[on_clock], odd = fields.clock_slots(cells.where(~is_standard), "start", starts[on_clock], hint)
    # An interval that ends as the clocks go forward may say 02:00 or 03:00. Both give the same slot.
    stops[on_clock] = clock.from_clock(ends[on_clock])[0]
    twice = on_clock[odd]
    # As the clocks go back, the half hour from 02:30 may end at 03:00 or at 02:00.
    return slots, stops, twice[abs(ends[twice] - starts[twice]) == 1]
