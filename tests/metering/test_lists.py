"""Lists of ICPs and of control periods, as people type them."""

import pytest

from pricing_lib import InputError, bill, profile
from pricing_lib.metering.icp_list import IcpList
from pricing_lib.metering.period import period_of
from pricing_lib.reading.icps import full_icp

from .meter_files import A, B, flat, long_csv, model_of, schedule, warned, with_kwh, write


def billed(tmp_path, *lines):
    model = schedule(
        {"fixed": {"basis": "connection"}, "size": {"basis": "capacity"}},
        {"fixed": 2, "size": 0.1},
        attributes={"capacity_kva": 30},
    )
    return bill(
        model,
        long_csv(tmp_path / "a", flat("2023-06-13")),
        icps=write(tmp_path / "icps.csv", *lines),
        quiet=True,
    )


# A heading, a row, the bill, and any warning.
LISTS = {
    "unit in brackets": ("ICP,Code,Capacity (kVA)", f"{A},P,300", 32),
    "no unit": ("icp,code,Capacity", f"{A},P,300", 32),
    "only a unit": ("icp,code,kVA", f"{A},P,300", 32),
    "another unit": ("icp,code,Capacity MVA", f"{A},P,0.3", 32),
    "unit in the cell": ("icp,code,capacity_kva", f"{A},P,300 kVA", 32),
    "other names": ("ICP Number,Price category,Installed capacity (kVA)", f"{A},p,300", 32),
    "misspelt": ("icp,code,Capacty kVA", f"{A},P,300", 5, "Did you mean capacity_kva"),
    "unknown": ("icp,code,Fuse", f"{A},P,300", 5, "Only copied to the output: Fuse"),
    "nominated": ("icp,Category,Nominated capacity (kVA)", f"{A},P,300", 32),
    "zero for unknown": ("icp,code,capacity_kva", f"{A},P,0", 2, "capacity_kva of 0"),
    "notes": ("icp,code,Notes", f"{A},P,new", 5),
    "the registry's heading": ("icp,Distributor Price Category Code", f"{A},P", 5),
    "disconnected": ("icp,code,kVA,Disconnection date", f"{A},P,30,2023-06-01", 5, "Did you mean end_date"),
    "connected": ("icp,code,kVA,Date connected", f"{A},P,30,2023-07-01", 5, "Did you mean start_date"),
    "losses": ("icp,code,kVA,Losses", f"{A},P,30,1.05", 5, "Did you mean loss_factor"),
    "spaced ICP": ("icp,code", "9100000001 xx c17,P", 5),
    "no end": ("icp,code,Start Date,End Date", f"{A},P,13/04/1985,31/12/9999", 5),
    "no end, shortened": ("icp,code,end_date", f"{A},P,31-Dec-99", 5),
    "no end, in words": ("icp,code,from,to", f"{A},P,-,Current", 5),
    "totals row": ("icp,code,capacity_kva", f"{A},P,300\nTotal,,300", 32, "totals"),
}


@pytest.mark.parametrize("given", LISTS.values(), ids=LISTS)
def test_a_list_as_it_is_typed(tmp_path, given):
    header, row, total, *texts = given
    table = billed(tmp_path, header, row)
    assert list(table["total"]) == [pytest.approx(total)]
    assert all(warned(table, text) for text in texts)
    assert len(table.attrs["warnings"]) == len(texts)


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("icp,code,Capacity (kW)", f"{A},P,300", "is in kW, which cannot be converted to kVA"),
        ("icp,code,Capacity,kVA", f"{A},P,3,4", "could each be capacity_kva"),
        ("icp,code", f"{A},P\n9100000001-XX-C17,P", "duplicate of row 2"),
        ("icp,code,start_date", f"{A},P,31/12/9999", "outside the years"),
        ("icp,code,start_date,end_date", f"{A},P,2023-01-01,2023-06-30\n{A},P,2023-06-30,", "its own days"),
        ("icp,Fixed price ($/year)", f"{A},365", "cannot be converted"),
    ],
)
def test_a_list_that_is_refused(tmp_path, header, row, message):
    with pytest.raises(InputError, match=message):
        billed(tmp_path, header, row)


@pytest.mark.parametrize(
    ("heading", "cell", "dollars"),
    [
        ("variable_price", "9.5", 9.5),
        ("Variable price (c/kWh)", "9.5", 0.095),
        ("Variable price (cents)", "9.5", 0.095),
        ("variable_price", "9.5c/kWh", 0.095),
        ("variable_price", "$0.095", 0.095),
    ],
)
def test_cents_are_converted_or_pointed_out(tmp_path, heading, cell, dollars):
    icps = write(tmp_path / "icps.csv", f"icp,{heading}", f"{A},{cell}")
    table = bill(model_of("example"), long_csv(tmp_path / "a", flat("2023-06-13")), icps=icps, quiet=True)
    assert table.loc[0, "total"] == pytest.approx(32 * dollars)
    assert any("look like cents" in line for line in table.attrs["warnings"]) == (dollars > 1)


@pytest.mark.parametrize(
    ("heading", "cell", "kwh", "dollars", "is_doubted"),
    [
        ("fixed_price", "90", 1, 90, True),
        ("fixed_price", "45000", 100, 45000, True),
        ("Fixed price (c/day)", "90", 1, 0.9, False),
        ("fixed_price", "90c/day", 1, 0.9, False),
        ("fixed_price", "450", 100, 450, False),
        ("fixed_price", "2.5", 0.01, 2.5, False),
    ],
)
def test_a_fixed_price_in_cents_is_known_by_the_customers_size(
    tmp_path, heading, cell, kwh, dollars, is_doubted
):
    icps = write(tmp_path / "icps.csv", f"icp,{heading}", f"{A},{cell}")
    path = long_csv(tmp_path / "a", flat("2023-06-13", kwh=kwh))
    table = bill(model_of("example"), path, icps=icps, quiet=True)
    assert table.loc[0, "total"] == pytest.approx(dollars)
    assert any("(c/day)" in line for line in table.attrs["warnings"]) == is_doubted


def test_prices_beside_a_code_are_not_dropped_in_silence(tmp_path):
    table = billed(tmp_path, "icp,code,fixed_price", f"{A},P,7")
    assert table.loc[0, "total"] == 5
    assert A in warned(table, "billed on the code")


def test_columns_are_copied_under_their_own_headings(tmp_path):
    icps = write(tmp_path / "icps.csv", "icp,Price code,Name", f"{A},P,Ōtautau", f"{B},Q,Caf?")
    icps.write_bytes(icps.read_bytes().replace(b"?", b"\xe9"))
    path = long_csv(tmp_path / "a", [*flat("2023-06-13"), *flat("2023-06-13", icp=B)])
    table = profile(model_of("example"), path, icps=icps, quiet=True)
    assert table[["price_code", "name"]].to_numpy().tolist() == [["P", "Ōtautau"], ["Q", "Café"]]
    assert list(profile(model_of("example"), path, icps=icps, by="Price Code", quiet=True)["icps"]) == [1, 1]


def test_only_a_column_that_could_change_the_bill_is_warned_of(tmp_path):
    icps = write(tmp_path / "icps.csv", "icp,code,capacity_kva,Feeder,Demand kVA", f"{A},ALVT,200,North,150")
    path = long_csv(tmp_path / "a", flat("2026-06-15", kvarh=0))
    (warning,) = bill(model_of("vector-2026"), path, icps=icps, quiet=True).attrs["warnings"]
    assert warning.endswith("To bill on it, call it monthly_working_hours_kva.")


def test_codes_under_another_heading_are_not_passed_over_in_silence(tmp_path):
    icps = write(tmp_path / "icps.csv", "icp,Plan,Feeder", f"{A},ARNLU,North")
    path = long_csv(tmp_path / "a", flat("2026-06-15"))
    (warning,) = bill(model_of("vector-2026"), path, "ARNSU", icps=icps, quiet=True).attrs["warnings"]
    assert warning.endswith('"Plan" is only copied to the output. To bill on it, call it code.')


def test_a_total_is_known_by_its_sum(tmp_path):
    icps = IcpList(
        write(tmp_path / "a.csv", "icp,capacity_kva", f"{A},15", f"{B},30", "Total Oil,100", "Network,145")
    )
    assert list(icps.lines) == [A, B, "Total Oil"]
    assert any("row 5 is the sum" in line for line in icps.warnings)


def test_rows_for_one_icp_follow_each_other(tmp_path):
    icps = IcpList(write(tmp_path / "a.csv", "icp,code,start_date", f"{A},NEW,2023-07-15", f"{A},OLD,"))
    assert icps.spells[A] == [(3, period_of(None, "2023-07-14")), (2, period_of("2023-07-15", None))]
    assert icps.text(A, "code") == "NEW"


@pytest.mark.parametrize(
    "written",
    [
        "880323NV-EBD",
        "0000880323 nv ebd",
        "ICP: 0000880323-NV–EBD",
        "OOOO88O323NVEBD",
        "0000880323NV",
        "'0000880323NVEBD ",
    ],
)
def test_an_icp_in_another_spelling(written):
    assert full_icp(written) == "0000880323NVEBD"


@pytest.mark.parametrize("name", ["OOOO88O324NVEBD", "Shop 12", "INV0331-ELIN", "12AB"])
def test_other_names_stay_as_they_are(name):
    assert full_icp(name) == name


def controlled(tmp_path, *lines):
    """Readings are 1 kWh, but 3 from 17:00 and from 23:30."""
    path = long_csv(tmp_path / "a", with_kwh(flat("2023-06-13", 2), {34: 3, 47: 3}))
    return profile(model_of("example"), path, control_periods=write(tmp_path / "c.csv", *lines), quiet=True)


@pytest.mark.parametrize(
    "lines",
    [
        ("Start time,End time", "13/06/2023 17:00,13/06/2023 18:00"),
        ("From,To,Notes", "13 June 2023 5pm,13 June 2023 6:00 p.m.,cold"),
        ("Date,Start,End", "13/06/2023,17:00,18:00"),
        ("Date,Start,End", "13/06/2023,23:30,00:30"),
        ("Start date,Start time,End date,End time", "13/06/2023,23:30,14/06/2023,00:30"),
        ("start,end", "2023-06-13 17:00,18:00"),
        ("start,end", "2023-06-13 23:00,2023-06-13 24:00"),
        ("start,end", "2023-06-13T05:00Z,2023-06-13T06:00Z"),
        ("start,end,hours", "2023-06-13 17:00,2023-06-13 18:00,1", "Total,,1"),
    ],
)
def test_control_periods_as_they_are_typed(tmp_path, lines):
    assert controlled(tmp_path, *lines).loc[0, "control_period_kw"] == 4


@pytest.mark.parametrize("row", ["13/06/2023,13/06/2023 18:00", "13/06/2023 17:00,14/06/2023 18:00"])
def test_a_control_period_that_lost_its_time_or_day_is_doubted(tmp_path, row):
    assert "row 2" in warned(controlled(tmp_path, "start,end", row), "over 12 hours")


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (("start,end", "13/06/2023,14/06/2023"), "has no time of day"),
        (("start,minutes", "13/06/2023 17:00,60"), 'no column "end"'),
        (("start,end", "13/06/2023 17:00,"), 'row 2, column "end": is blank'),
        (("date,start,end", "13/06/2023,5:00,6:00pm"), "needs am or pm"),
        (("date,start,end", "13/06/2023,1700,1800"), "not a time such as 17:30"),
        (("date,start,end", "14/06/2023,13/06/2023 17:00,13/06/2023 18:00"), "not on the row's date"),
        (("start,end", "17:00,18:00"), "is not a date"),
        (("date,start,end", "13/06/2023,17:00,6:00"), "after the start"),
        (("start,end", "06/07/2023 17:00,06/07/2023 18:00"), "day first or month first"),
        (("start,end", *["13/06/2023 17:00,13/06/2023 18:00"] * 2), "inside another"),
    ],
)
def test_control_periods_that_are_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        controlled(tmp_path, *lines)
