"""A row a day and a column for each trading period: the Electricity Authority's grid export, or the like by ICP."""

from collections.abc import Iterator

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.columns import PERIODS
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.layouts import fields, tables
from pricing_lib.metering.files.readings import Batch, Series, usual_register
from pricing_lib.metering.files.recognising import GRID, Source
from pricing_lib.metering.files.streaming import Scanner
from pricing_lib.reading.headings import match_headings

# With no flow stated, a file that has one of these is of power stations' output.
_GENERATION = ("gen_code", "fuel_code", "tech_code")


def read(source: Source, scanner: Scanner, findings: Findings) -> Iterator[Batch]:
    order, shape = DateOrder(), tables.headed_shape(source, findings, PERIODS, last_needed="tp1")
    is_generation = "flow_direction" not in shape.names and match_headings(source.header, _GENERATION).names
    key = "icp" if "icp" in shape.names else "poc"

    def series_of(name: str, network: str, is_export: bool, register: str, *streams: str) -> Series:
        name = name if key == "icp" else f"{name}-{network}".strip("-").upper()
        series = Series(name, is_export or bool(is_generation), GRID, fields.stream(streams), register)
        return fields.metered(source, findings, series)

    names = fields.SeriesNames(
        series_of,
        {
            key: fields.icp if key == "icp" else fields.name,
            "nwk_code": str,
            "flow_direction": fields.stated_flow(source, "flow_direction"),
            "register": usual_register,
            **dict.fromkeys(sorted(source.columns.streams), str),
        },
    )

    def decode(cells: Cells) -> Batch | None:
        if not len(cells := tables.without_spacers(cells, key, "trading_date", source, findings)):
            return None
        series = names.of(cells)
        days = cells.read("trading_date", lambda text: order.read(text).day)
        midnights = days.rows([clock.midnight(day) for day in days.values])
        lengths = days.rows([clock.periods_in(day) for day in days.values])
        kwh = np.full((len(cells), len(PERIODS)), np.nan)
        for position, name in enumerate(PERIODS):
            if (values := cells.quantities(name)) is not None:
                kwh[:, position] = values
                cells.require(
                    (position < lengths) | ~(values > 0),
                    name,
                    lambda row: f"{cells.text('trading_date', row)} has only {lengths[row]} trading periods",
                )
        kwh = fields.in_kwh(cells, "unit_measure", kwh)
        periods = np.arange(len(PERIODS))
        exists = periods < lengths[:, None]
        columns = {"slot": (midnights[:, None] + periods)[exists].astype(np.int32), "kwh": kwh[exists]}
        interim = cells.read("status", lambda text: text.upper() not in ("F", "FINAL", "")).rows()
        columns = fields.with_estimates(columns, np.repeat(interim, lengths))
        return Batch(series.values, series.codes, np.cumsum(lengths)[series.ends - 1], columns)

    yield from filter(None, scanner.scan(source, shape, decode))
    fields.check_date_order(source, order)
    fields.note_lone_date(source, order, findings)
