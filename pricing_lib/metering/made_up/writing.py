"""Writing made-up customers' readings as meter files."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from pricing_lib.case.new import new_folder
from pricing_lib.errors import InputError
from pricing_lib.files import csv_text, write_text
from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.made_up.customers import MAIN, Customer, Year, customers
from pricing_lib.model import CaseOrModel, as_model

MAX_CONNECTIONS = 1_000_000
_LABEL = "Made up by linepricing make-meters. No reading here is real."
_CUSTOMERS_A_BLOCK = 16
_CONTROL_DAYS = 25
_PLAIN = pyarrow.csv.WriteOptions(include_header=False, quoting_style="none")


def make_meters(
    case: CaseOrModel, folder: str | Path, connections: int = 200, seed: int = 0, layout: str = "parquet"
) -> Path:
    """Write a new folder of made-up `readings/`, `icps.csv`, `region.csv` and `control_periods.csv`."""
    writers = {"parquet": _write_parquet, "csv": _write_csv, "eiep3": write_eiep3}
    if layout not in writers:
        raise InputError(f"layout {layout}: should be one of {', '.join(writers)}.")
    if not 1 <= connections <= MAX_CONNECTIONS or seed < 0:
        raise InputError(f"connections: should be from 1 to {MAX_CONNECTIONS:,}, and the seed 0 or more.")
    model, listed = as_model(case), list[dict[str, object]]()
    year = Year(model.case.spec.year_start, model.case.spec.year_end, seed)

    def noted() -> Iterator[Customer]:
        for customer in customers(model, year, connections, seed):
            listed.append({"icp": customer.icp, **customer.attributes})
            if customer.channels:
                yield customer

    with new_folder(folder) as scratch:
        (scratch / "readings").mkdir()
        writers[layout](scratch / "readings", year, noted())
        header = list(dict.fromkeys(name for row in listed for name in row))
        write_text(
            scratch / "icps.csv", csv_text(header, ([row.get(name) for name in header] for row in listed))
        )
        write_text(scratch / "region.csv", _region(year, seed))
        write_text(scratch / "control_periods.csv", _control_periods(year))
        write_text(
            scratch / "README.txt",
            f"{_LABEL}\nCase {model.case.name}, {connections} connections, seed {seed}.\n",
        )
    return Path(folder)


def _blocks(customers: Iterable[Customer], half_hours: int) -> Iterator[dict[str, pa.Array]]:
    """Columns for a few customers at a time, with a year's rows for each of their channels."""
    remaining = iter(customers)
    while block := list(islice(remaining, _CUSTOMERS_A_BLOCK)):
        strands = [(each, channel, kwh) for each in block for channel, kwh in each.channels.items()]
        blank, which = np.full(half_hours, np.nan), np.repeat(np.arange(len(strands)), half_hours)
        texts = {
            "icp": [each.icp for each, _, _ in strands],
            "flow": ["I" if channel.is_export else "X" for _, channel, _ in strands],
            "register": [channel.register for _, channel, _ in strands],
        }
        kvarh = [
            each.kvarh if each.kvarh is not None and channel == MAIN else blank
            for each, channel, _ in strands
        ]
        yield {name: pa.array(values).take(which) for name, values in texts.items()} | {
            "kwh": pa.array(np.concatenate([kwh for _, _, kwh in strands])),
            "kvarh": pa.array(np.concatenate(kvarh), from_pandas=True),
        }


def _long_tables(customers: Iterable[Customer], times: pa.Array) -> Iterator[pa.Table]:
    for columns in _blocks(customers, len(times)):
        stamps = pa.concat_arrays([times] * (len(columns["kwh"]) // len(times)))
        yield pa.table({"icp": columns["icp"], "timestamp": stamps} | columns, metadata={"origin": _LABEL})


def _write_parquet(folder: Path, year: Year, customers: Iterable[Customer]) -> None:
    times = pa.array(year.slots * clock.HALF_HOUR_SECONDS * 1000, pa.timestamp("ms", clock.ZONE.key))
    tables = _long_tables(customers, times)
    first = next(tables)
    with pq.ParquetWriter(folder / "made-up.parquet", first.schema) as writer:
        writer.write_table(first)
        for table in tables:
            writer.write_table(table)


def _write_csv(folder: Path, year: Year, customers: Iterable[Customer]) -> None:
    times = pa.array([clock.moment(slot).isoformat(timespec="minutes") for slot in year.slots])
    with (folder / "made-up.csv").open("wb") as file:
        for position, table in enumerate(_long_tables(customers, times)):
            if not position:
                file.write(f"{','.join(table.column_names)}\n".encode())
            pyarrow.csv.write_csv(table, file, _PLAIN)


def write_eiep3(folder: Path, year: Year, customers: Iterable[Customer]) -> None:
    """A file for each month."""
    dates = [clock.date_of(day) for day in year.days]
    spelled = pa.array([f"{date:%d/%m/%Y}" for date in dates]).take(year.day_index)
    periods = year.slots - np.array([clock.midnight(int(day)) for day in year.days])[year.day_index] + 1
    months: Array = np.array([date.year * 100 + date.month for date in dates])[year.day_index]

    def header(month: int, count: int) -> bytes:
        run = clock.date_of(year.days[year.day_index[months == month][-1]] + 5)
        return (
            f"HDR,ICPHH,11.0,MADE,MADE,MADE,{run:%d/%m/%Y},12:00:00,MADEUP,{count:012},{month},E,I\n".encode()
        )

    with ExitStack() as stack:
        counts = dict.fromkeys(np.unique(months).tolist(), 0)
        files = {month: stack.enter_context((folder / f"made-up-{month}.txt").open("wb")) for month in counts}
        for month, file in files.items():
            file.write(header(month, 0))
        for columns in _blocks(customers, len(months)):
            rows = len(columns["kwh"])
            times = np.arange(rows) % len(months)
            fields = [pa.repeat("DET", rows), columns["icp"], columns["register"], pa.repeat("F", rows)]
            fields += [spelled.take(times), periods[times], columns["kwh"], columns["kvarh"], pa.nulls(rows)]
            table = pa.table([*fields, columns["flow"], columns["register"]], list("abcdefghijk"))
            for month, file in files.items():
                own = np.flatnonzero(months == month)
                for start in range(int(own[0]), rows, len(months)):
                    pyarrow.csv.write_csv(table.slice(start, len(own)), file, _PLAIN)
                    counts[month] += len(own)
        for month, file in files.items():  # the count is known only now
            file.seek(0)
            file.write(header(month, counts[month]))


def _region(year: Year, seed: int) -> str:
    """One grid exit point, in the Electricity Authority's layout."""
    shares = {"home": 0.5, "business": 0.25, "plant": 0.22, "irrigation": 0.03}
    kwh = sum(year.shapes[name] / year.shapes[name].mean() * share for name, share in shares.items()) * 15_000
    kwh = (kwh * np.random.default_rng([seed, 4]).normal(1, 0.01, len(year.slots))).round()
    header = [
        "POC",
        "Nwk_Code",
        "Unit_Measure",
        "Flow_Direction",
        "Trading_Date",
        *(f"TP{n + 1}" for n in range(50)),
    ]
    rows = (
        ["MUP0331", "MADE", "kWh", "X", clock.date_of(day), *kwh[year.day_index == at].tolist(), *[None] * 4]
        for at, day in enumerate(year.days)
    )
    return csv_text(header, (row[: len(header)] for row in rows))


def _control_periods(year: Year) -> str:
    coldest = map(clock.date_of, np.sort(year.days[np.argsort(year.cold)[-_CONTROL_DAYS:]]))
    return csv_text(["start", "end"], ([f"{date} 17:30", f"{date} 20:00"] for date in coldest))
