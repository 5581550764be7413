"""The Electricity Authority's grid export: a row a day for each network at each point of connection."""

from collections.abc import Iterator

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.layouts import fields
from pricing_lib.metering.files.readings import Batch, Series
from pricing_lib.metering.files.recognising import GRID, Source
from pricing_lib.metering.files.streaming import Scanner

_PERIODS = [f"tp{period}" for period in range(1, 51)]
_TEXTS = (
    "poc",
    "nwk_code",
    "generation_type",
    "trader",
    "unit_measure",
    "flow_direction",
    "status",
    "trading_date",
)
_is_kwh = fields.choice({"KWH": True, "": True}, "kWh")
_is_export = fields.choice({**fields.FLOWS, "": False}, "X (offtake) or I (injection)")


def read(source: Source, scanner: Scanner, findings: Findings) -> Iterator[Batch]:
    order = DateOrder()
    shape = fields.headed_shape(source, _TEXTS, _PERIODS, last_needed="tp1")
    names = fields.SeriesNames(
        lambda poc, network, is_export, kind, trader: Series(
            f"{poc}-{network}".strip("-").upper(), is_export, GRID, f"{kind} {trader}".strip()
        ),
        {
            "poc": fields.name,
            "nwk_code": str,
            "flow_direction": _is_export,
            "generation_type": str.upper,
            "trader": str.upper,
        },
    )

    def decode(cells: Cells) -> Batch | None:
        if not len(cells := fields.without_spacers(cells, "poc", "trading_date")):
            return None
        cells.read("unit_measure", _is_kwh)
        series = names.of(cells)
        days = cells.read("trading_date", lambda text: order.read(text).day)
        midnights = days.rows([clock.midnight(day) for day in days.values])
        lengths = days.rows([clock.periods_in(day) for day in days.values])
        kwh = np.full((len(cells), len(_PERIODS)), np.nan)
        for position, name in enumerate(_PERIODS):
            if (values := cells.quantities(name)) is not None:
                kwh[:, position] = values
                cells.require(
                    (position < lengths) | ~(values > 0),
                    name,
                    lambda row: f"{cells.text('trading_date', row)} has only {lengths[row]} trading periods",
                )
        periods = np.arange(len(_PERIODS))
        exists = periods < lengths[:, None]
        columns = {"slot": (midnights[:, None] + periods)[exists].astype(np.int32), "kwh": kwh[exists]}
        interim = cells.read("status", lambda text: text.upper() not in ("F", "")).rows()
        columns = fields.with_estimates(columns, np.repeat(interim, lengths))
        return Batch(series.values, series.codes, np.cumsum(lengths)[series.ends - 1], columns)

    yield from filter(None, scanner.scan(source, shape, decode))
    fields.check_date_order(source, order)
