"""EIEP3: a retailer's half-hour readings for a month, by date and trading period."""

from collections.abc import Iterator

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.layouts import fields
from pricing_lib.metering.files.layouts.eiep import Details, header_of
from pricing_lib.metering.files.readings import Batch, Series, register_code
from pricing_lib.metering.files.recognising import EIEP3, Source
from pricing_lib.metering.files.streaming import Scanner, Shape

SHAPE = Shape(
    (
        "record type",
        "icp",
        "stream",
        "reading type",
        "date",
        "period",
        "kwh",
        "kvarh",
        "kvah",
        "flow",
        "stream type",
    ),
    numeric=("period", "kwh", "kvarh", "kvah"),
    shortest=10,
)
_is_estimate = fields.choice({"F": False, "E": True}, "F (final) or E (estimate)")


def read(source: Source, scanner: Scanner, findings: Findings) -> Iterator[Batch]:
    details, order, month = Details(source), DateOrder(), header_of(source)["month"]
    strays = set()
    names = fields.SeriesNames(
        lambda icp, is_export, stream, register: Series(icp, is_export, EIEP3, stream, register),
        {"icp": fields.icp, "flow": fields.is_export, "stream": str.upper, "stream type": register_code},
    )

    def day(text: str) -> tuple[int, int]:
        written = order.read(text)
        if f"{clock.date_of(written.day):%Y%m}" != month:
            if written.swapped and written.swapped > 0 and f"{clock.date_of(written.swapped):%Y%m}" == month:
                raise ValueError(
                    f"is in the header's month, {month}, only if read month first. Save it as DD/MM/YYYY"
                )
            strays.add(written.day)
        return clock.midnight(written.day), clock.periods_in(written.day)

    def decode(cells: Cells) -> Batch | None:
        if not len(cells := details.of(cells)):
            return None
        series = names.of(cells)
        days = cells.read("date", day)
        midnights, lengths = (days.rows(part) for part in np.array(days.values, np.int32).T)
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
        columns = {"slot": midnights + periods.astype(np.int32) - 1, **fields.energy(cells)}
        estimated = cells.read("reading type", _is_estimate).rows()
        return Batch(series.values, series.codes, series.ends, fields.with_estimates(columns, estimated))

    yield from filter(None, scanner.scan(source, SHAPE, decode))
    details.check_count(findings)
    if strays:
        findings.add(
            "Days outside the month in their file's header, kept",
            f"{source} for {month} has {clock.date_of(min(strays))}",
            len(strays),
        )
