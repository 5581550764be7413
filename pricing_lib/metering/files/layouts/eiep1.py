"""EIEP1: the quantities that a retailer reports for each ICP and price code in a month."""

from collections.abc import Iterator
from itertools import starmap

import numpy as np
import pandas as pd

from pricing_lib.metering import clock
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells, combined
from pricing_lib.metering.files.dates import parse_moment
from pricing_lib.metering.files.layouts import fields
from pricing_lib.metering.files.layouts.eiep import Details, header_of
from pricing_lib.metering.files.readings import Batch, Series, Volume, is_export_register, usual_register
from pricing_lib.metering.files.recognising import EIEP1, Source
from pricing_lib.metering.files.streaming import Scanner, Shape
from pricing_lib.units import power_of_ten, shifted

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


def lines(source: Source, scanner: Scanner, findings: Findings) -> Iterator[pd.DataFrame]:
    """The file's DET records. `start` and `end` are days, and both are included."""
    details, header = Details(source, findings), header_of(source)
    spelt: dict[str, str] = {}
    month = np.datetime64(f"{header['month'][:4]}-{header['month'][4:]}")
    month_after = (month + np.timedelta64(1, "M")).astype("datetime64[D]").astype(int)

    def decode(cells: Cells) -> pd.DataFrame:
        if not len(cells := details.of(cells)):
            return pd.DataFrame()
        if header["status"] == "X":
            kinds = cells.read(
                "fixed or variable", lambda text: (_is_fixed(text),) if text else (True, False)
            )
            held = combined(cells.read("icp", fields.icp), kinds).values
            source.held |= {(icp, is_fixed) for icp, both in held for is_fixed in both}
        # An ICP that was not billed in the month is listed with no dates or quantity.
        is_billed = cells.read("read status", lambda text: text.upper() != "UB").rows().astype(bool)
        if count := int((~is_billed).sum()):
            findings.add("EIEP1 records marked unbilled, left out", str(source), count)
        if not len(cells := cells.where(is_billed)):
            return pd.DataFrame()
        registers = combined(cells.read("register", usual_register), cells.read("availability", str))
        frame = pd.DataFrame(
            {
                "icp": cells.read("icp", fields.icp).rows(),
                "start": cells.read("start", lambda text: parse_moment(text).day).rows(),
                "end": cells.read("end", lambda text: parse_moment(text).day).rows(),
                "price_code": cells.read(
                    "price code", lambda text: spelt.setdefault(text.upper(), fields.name(text))
                ).rows(),
                "unit": cells.read("unit", str.upper).rows(),
                "status": cells.read("read status", str.upper).rows(),
                "is_fixed": cells.read("fixed or variable", _is_fixed).rows(),
                "is_export": cells.read("flow", _is_export).rows(),
                "register": registers.rows(list(starmap(fields.with_hours, registers.values))),
            }
        )
        frame["is_export"] |= registers.rows([is_export_register(content) for content, _ in registers.values])
        for name in SHAPE.numeric:
            values = cells.quantities(name, signed=True)  # a reversal is negative
            frame[name] = np.nan if values is None else values
        cells.require(frame["quantity"].notna().to_numpy(), "quantity", lambda _: "is blank")
        cells.require((frame["end"] >= frame["start"]).to_numpy(), "end", lambda _: "is before the start")
        if count := int((frame["end"] >= month_after).sum()):
            findings.add(
                "EIEP1 records that end after the month in their file's header, kept", str(source), count
            )
        return frame

    yield from filter(len, scanner.scan(source, SHAPE, decode))
    details.check_header()


def read(source: Source, scanner: Scanner, findings: Findings) -> Iterator[Batch]:
    """The records that are energy."""
    nothing = np.zeros(0, np.int32)
    for frame in lines(source, scanner, findings):
        variable = frame[~frame["is_fixed"]]
        for unit, count in frame["unit"][frame["is_fixed"]].value_counts().items():
            if power_of_ten(unit, "kWh") is not None:
                findings.add("EIEP1 records of energy that are marked fixed, left out", str(source), count)
        powers = {unit: power_of_ten(unit, "kWh") for unit in variable["unit"].unique()}
        for unit, count in variable["unit"].value_counts().items():
            if powers[unit] is None:
                findings.add(
                    "EIEP1 variable records that are not energy, left out",
                    f'"{unit[:20]}" in {source}',
                    count,
                )
        volumes = [
            Volume(
                Series(line.icp, line.is_export, EIEP1, line.price_code, line.register),
                source.number,
                clock.midnight(line.start),
                clock.midnight(line.end + 1),
                shifted(line.quantity, power),
                line.status == "ES",
            )
            for line in variable.itertuples()
            if (power := powers[line.unit]) is not None
        ]
        yield Batch([], nothing, nothing, {"slot": nothing}, volumes)
