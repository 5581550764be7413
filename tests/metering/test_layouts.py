"""Each layout, as people really save it, and what is refused."""

import gzip
from datetime import timedelta
from decimal import Decimal

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from pricing_lib import InputError, profile
from pricing_lib.reading.icps import full_icp, is_valid

from .meter_files import (
    A,
    B,
    eiep3,
    eiep13a,
    flat,
    long_csv,
    model_of,
    wall_clock_csv,
    warned,
    with_kwh,
    write,
)

# 13 June 2023 is a Tuesday, and the reading that stands out is for 08:00.
DAY = with_kwh(flat("2023-06-13", kwh=1.25), {16: 1200.5})


def measured(path, **options):
    return profile(model_of("eil-2023"), path, quiet=True, **options)


def is_the_day(path, **options):
    (row,) = measured(path, **options).to_dict("records")
    return (row["icp"], row["total_kwh"], row["winter_peak_kw"], row["night_kwh"]) == (A, 1259.25, 2401, 20)


def grid(path, readings):
    header = "POC,Nwk_Code,Unit_Measure,Flow_Direction,Trading_Date," + ",".join(
        f"TP{n}" for n in range(1, 51)
    )
    cells = [*(str(each.kwh) for each in readings), *[""] * (50 - len(readings))]
    return write(path, header, f"{A},,kWh,X,{readings[0].local:%Y-%m-%d},{','.join(cells)}")


SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n").encode(),
    "mixed line ends": lambda text: text.replace("\n", "\r\n", 5).encode(),
    "old Mac line ends": lambda text: text.replace("\n", "\r").encode(),
    "title in Windows-1252": lambda text: f"Café readings\n\n{text}".encode("cp1252"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "tabs": lambda text: text.replace(",", "\t").encode(),
    "lower case": lambda text: text.lower().encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "trailing commas": lambda text: text.replace("\n", ",,\n").encode(),
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n").encode(),
    "thousands mark": lambda text: text.replace("1200.5", '"1,200.5"').encode(),
    "quoted": lambda text: "".join(
        '"' + '","'.join(line.split(",")) + '"\n' for line in text.splitlines()
    ).encode(),
}


@pytest.mark.parametrize("layout", [wall_clock_csv, eiep3, eiep13a, grid])
@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_a_file_saved_another_way_gives_the_same_profile(tmp_path, layout, save):
    path = layout(tmp_path / "Ōtautau [1].dat", DAY)
    path.write_bytes(save(path.read_text()))
    assert is_the_day(path)


@pytest.mark.parametrize(
    "time",
    [
        lambda each: f"{each.local:%d/%m/%Y %H:%M}",
        lambda each: f"{each.local:%d-%b-%y %I:%M:%S %p}",
        lambda each: f"{each.utc:%Y-%m-%dT%H:%M:%S}Z",
        lambda each: f"{45090 + each.local.hour / 24 + each.local.minute / 1440:.6f}",
    ],
)
def test_times_spelled_other_ways(tmp_path, time):
    assert is_the_day(long_csv(tmp_path / "a.csv", DAY, time))


@pytest.mark.parametrize(("zone", "hours"), [("nzst", 12), ("utc", 0)])
def test_times_that_ignore_daylight_saving(tmp_path, zone, hours):
    readings = with_kwh(flat("2023-09-24", 2, kwh=0), {46 + 14: 5})
    path = long_csv(
        tmp_path / "a.csv", readings, lambda each: f"{each.utc + timedelta(hours=hours):%Y-%m-%d %H:%M}"
    )
    assert measured(path, time_zone=zone).loc[0, "winter_peak_kwh"] == 5
    with pytest.raises(InputError, match=r"hour that the clocks skip.*--time-zone"):
        measured(path)


def test_a_workbook(tmp_path):
    workbook = openpyxl.Workbook()
    for row in [
        ("ICP", "Timestamp", "kWh"),
        *((A, each.local.replace(tzinfo=None), each.kwh) for each in DAY),
    ]:
        workbook.active.append(row)
    workbook.save(tmp_path / "a.xlsx")
    assert is_the_day(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    "kwh",
    [
        pa.array([each.kwh for each in DAY], pa.float32()),
        pa.array([Decimal(each.kwh) for each in DAY], pa.decimal128(9, 3)),
        pa.array([str(each.kwh) for each in DAY]),
    ],
)
def test_parquet_types(tmp_path, kwh):
    times = pa.array([each.utc for each in DAY], pa.timestamp("ns", "UTC"))
    pq.write_table(
        pa.table({"ICP": pa.array([A] * 48).dictionary_encode(), "timestamp": times, "kWh": kwh}),
        tmp_path / "a",
    )
    assert is_the_day(tmp_path / "a")


@pytest.mark.parametrize("layout", [eiep3, grid, eiep13a, wall_clock_csv])
@pytest.mark.parametrize(("day", "periods", "seven_am"), [("2023-09-24", 46, 12), ("2023-04-02", 50, 16)])
def test_the_days_that_the_clocks_change(tmp_path, layout, day, periods, seven_am):
    row = measured(layout(tmp_path / "a", with_kwh(flat(day), {seven_am - 1: 10, seven_am: 100}))).loc[0]
    assert list(row[["total_kwh", "day_kwh", "missing_half_hours"]]) == [periods + 108, 131, 0]


def test_a_row_that_turns_irregular_late_in_a_file_loses_none_before_it(tmp_path, monkeypatch):
    monkeypatch.setattr("pricing_lib.metering.files.streaming.BLOCK_CELLS", 2**14)
    path = long_csv(tmp_path / "a.csv", flat("2023-01-01", 200, kwh=2.5))
    path.write_text(path.read_text() + f"\n,,,\n{A},2023-07-20 00:00,$7,,X,\n")
    table = measured(path)
    assert table.loc[0, "total_kwh"] == (200 * 48 + 2) * 2.5 + 7
    assert not [line for line in table.attrs["warnings"] if "more than once" in line]


def test_a_point_among_decimal_commas_is_a_thousands_mark(tmp_path):
    path = write(
        tmp_path / "a.csv", "icp;timestamp;kwh", f"{A};2023-06-13 08:00;0,5", f"{A};2023-06-13 08:30;1.234"
    )
    assert measured(path).loc[0, "total_kwh"] == 1234.5
    write(path, "icp;timestamp;kwh", f"{A};2023-06-13 08:30;1,234")
    with pytest.raises(InputError, match="could have a decimal comma or a thousands mark"):
        measured(path)


@pytest.mark.parametrize("layout", [long_csv, eiep3])
def test_one_icp_cannot_fill_the_memory(tmp_path, monkeypatch, layout):
    monkeypatch.setattr("pricing_lib.metering.files.readings.MAX_ICP_READINGS", 100)
    with pytest.raises(InputError, match="share this identifier"):
        measured(layout(tmp_path / "a", DAY * 3))


def test_export_and_reactive_columns(tmp_path):
    path = write(
        tmp_path / "a.csv", "icp,timestamp,kwh,export_kwh,kvah,colour", f"{A},2023-06-13 08:00,3,2,5,red"
    )
    table = measured(path)
    assert list(table.loc[0, ["total_kwh", "export_kwh", "anytime_kva", "power_factor"]]) == [3, 2, 10, 0.6]
    assert "colour" in warned(table, "Columns not read")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (f"{A},2023-06-13 08:00,7.6S", r'row 3, column "kwh": "7.6S" is not a number'),
        (f"{A},2023-06-13 08:00,-1", r'row 3, column "kwh": -1 is negative'),
        (f"{A},2023-06-13 08:00,inf", r'row 3, column "kwh".* too large'),
        (f"{A},2023-06-13 08:15,1", r'row 3, column "timestamp".*not on the hour or half hour'),
        (f"{A},06/13/2023 08:00,1", r"row 3.*month before the day"),
        (f"{A},2023-02-29 08:00,1", r"row 3.*not a day in the calendar"),
        (f"{A},,1", r'row 3, column "timestamp": is blank'),
        (",2023-06-13 08:00,1", r'row 3, column "icp": is blank'),
        (f"{A},2023-06-13 08:00,1,5", r"row 3.*beyond the last column"),
        (f"{A},2023-06-1", r"row 3.*cut off"),
        (f'{A},"2023-06-13 08:00,1', r"row 3: a quote is unclosed"),
    ],
)
def test_a_bad_row_is_named(tmp_path, row, message):
    with pytest.raises(InputError, match=rf"a\.csv, {message}"):
        measured(write(tmp_path / "a.csv", "icp,timestamp,kwh", f"{A},2023-06-13 07:30,1", row))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("13/06/2023,48,", "13/06/2023,49,", "row 49.*trading periods 1 to 48, not 49"),
        (",X,\n", ",Q,\n", r'row 2, column "flow"'),
        (",E,I", ",G,I", "is gas"),
        (",E,I", ",E,Z", "should be I"),
        ("ICPHH", "PLINT", "file type"),
        ("13/06/2023", "06/12/2023", "only if read month first"),
        ("HDR,ICPHH", "DET,ICPHH", "no HDR record"),
    ],
)
def test_a_bad_eiep3_file_is_named(tmp_path, old, new, message):
    path = eiep3(tmp_path / "a.txt", DAY)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        measured(path)


def test_dates_that_run_month_first_are_refused(tmp_path):
    path = long_csv(tmp_path / "a.csv", flat("2023-06-01", 5), lambda each: f"{each.local:%m/%d/%Y %H:%M}")
    with pytest.raises(InputError, match="only if the month comes first"):
        measured(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"a,b\n1,2\n", "is not a meter file"),
        (b"icp,timestamp,energy\nA,2023-06-13,1\n", 'no column "kwh"'),
        (b"icp,timestamp,kwh\n", "no readings"),
        (b"PAR1 and then nothing", "Parquet"),
        (gzip.compress(b"icp"), "compressed"),
        (b"icp,timestamp,kwh\n" + b"9" * 3_000_000, "longer than the limit"),
    ],
    ids=range(7),
)
def test_a_file_that_holds_no_readings_is_refused(tmp_path, content, message):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=message):
        measured(tmp_path / "a")


def test_a_folder_of_mixed_layouts(tmp_path):
    (tmp_path / "inner").mkdir()
    eiep3(tmp_path / "inner" / "a.txt", DAY)
    named_twice = long_csv(tmp_path / "b.csv", flat("2023-06-13", icp=B))
    write(tmp_path / "notes.txt", "Sent on Tuesday")
    table = measured([tmp_path, named_twice])
    assert list(table["total_kwh"]) == [1259.25, 48]
    assert "notes.txt" in warned(table, "skipped")


def test_identifiers():
    assert full_icp("880323nv-ebd") == "0000880323NVEBD"
    assert is_valid("0000880323NVEBD")
    assert not is_valid("0000880332NVEBD")
