"""EIEP1: the quantities that a retailer reports for each ICP and price code in a month."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pricing_lib.metering import clock
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.files.layouts import fields
from pricing_lib.metering.files.layouts.eiep import Details
from pricing_lib.metering.files.readings import Batch, Series, Volume, register_code
from pricing_lib.metering.files.recognising import EIEP1, Source
from pricing_lib.metering.files.streaming import Scanner, Shape

SHAPE = Shape(
    (
        *("record type", "icp", "start", "end", "", "unit", "quantity", "read status", "", "", ""),
        *("price code", "", "fixed or variable", "days", "charge", "register", "availability"),
        *("", "", "", "", "", "flow"),
    ),
    numeric=("quantity", "days", "charge"),
    shortest=16,
)
_is_fixed = fields.choice({"F": True, "V": False}, "F (fixed) or V (variable)")
_is_export = fields.choice({**fields.FLOWS, "": False}, "X (consumption), I (injection) or blank")
_EXPORT_REGISTER = "EG"


def lines(source: Source, scanner: Scanner, findings: Findings) -> Iterator[pd.DataFrame]:
    """The file's DET records. `start` and `end` are days, and both are included."""
    details, order = Details(source), DateOrder()

    def decode(cells: Cells) -> pd.DataFrame:
        cells = details.of(cells)
        # An ICP that was not billed in the month is listed with no dates or quantity.
        is_billed = cells.read("read status", lambda text: text.upper() != "UB").rows().astype(bool)
        if count := int((~is_billed).sum()):
            findings.add("EIEP1 records marked unbilled, left out", str(source), count)
        if not len(cells := cells.where(is_billed)):
            return pd.DataFrame()
        frame = pd.DataFrame(
            {
                "icp": cells.read("icp", fields.icp).rows(),
                "start": cells.read("start", lambda text: order.read(text).day).rows(),
                "end": cells.read("end", lambda text: order.read(text).day).rows(),
                "price_code": cells.read("price code", fields.name).rows(),
                "unit": cells.read("unit", str.upper).rows(),
                "status": cells.read("read status", str.upper).rows(),
                "is_fixed": cells.read("fixed or variable", _is_fixed).rows(),
                "is_export": cells.read("flow", _is_export).rows(),
                "register": cells.read("register", register_code).rows(),
            }
        )
        hours = cells.read("availability", lambda text: text.lstrip("0")).rows()
        frame["is_export"] |= frame["register"] == _EXPORT_REGISTER
        frame["register"] += hours
        for name in SHAPE.numeric:
            values = cells.quantities(name, signed=True)  # a reversal is negative
            frame[name] = np.nan if values is None else values
        cells.require(frame["quantity"].notna().to_numpy(), "quantity", lambda _: "is blank")
        cells.require((frame["end"] >= frame["start"]).to_numpy(), "end", lambda _: "is before the start")
        return frame

    yield from filter(len, scanner.scan(source, SHAPE, decode))
    details.check_count(findings)
    fields.check_date_order(source, order)


def read(source: Source, scanner: Scanner, findings: Findings) -> Iterator[Batch]:
    """The records that are energy."""
    nothing = np.zeros(0, np.int32)
    for frame in lines(source, scanner, findings):
        volumes = [
            Volume(
                Series(line.icp, line.is_export, EIEP1, line.price_code, line.register),
                source.number,
                clock.midnight(line.start),
                clock.midnight(line.end + 1),
                line.quantity,
                line.status == "ES",
            )
            for line in frame[(frame["unit"] == "KWH") & ~frame["is_fixed"]].itertuples()
        ]
        yield Batch([], nothing, nothing, {"slot": nothing}, volumes)
