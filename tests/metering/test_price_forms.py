"""Each form of price in a case with costs: its forecast revenue, solving, workbook, schedule and bills."""

import csv
import re
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from pricing_lib import InputError, bill, calculate, make_meters
from pricing_lib.audit.price_schedule import price_schedule_csv
from pricing_lib.audit.reconciliation import Reconciliation
from pricing_lib.audit.workbook import write_workbook

from .meter_files import A, B, C, flat, long_csv, warned, write

CASE = """
format: 1
network: Every Form
year_start: 2026-04-01
holidays: Auckland
tables:
  groups:
    columns:
      {connections: ICP, share: units, busy_kwh: kWh, quiet_kwh: kWh, capacity_kva: kVA, demand_kva: kVA,
       excess_kva: kVA, reactive_kvar: kVAr, fittings: fittings, lamps_kw: kW}
  pools: {}
  prices: {}
  unmetered_hours: {columns: {night: hours}}
  past_energy: {key: gxp, columns: {amount: $, alpha: MWh, beta: MWh}}
revenue:
  lines: {all_costs: {pools: [network, grid]}}
  target: [all_costs]
pools:
  network: {part: distribution, weights: {share: 1}}
  grid: {part: transmission, weights: {share: 1}}
time_bands:
  busy: {days: working days, hours: 08:00-20:00}
  quiet: {excluding: busy}
price_components:
  rent: {basis: connection, per: month}
  fitting: {basis: count, of: fittings, quantity: fittings}
  lamp: {basis: energy}
  busy: {basis: energy, band: busy, quantity: busy_kwh}
  quiet: {basis: energy, band: quiet, quantity: quiet_kwh}
  demand: {basis: demand, measure: kVA, measured_over: month, per: month, band: busy, quantity: demand_kva}
  excess: {basis: demand, measure: kVA, measured_over: month, above: capacity_kva, quantity: excess_kva}
  reactive:
    {basis: power_factor, measure: kVAr, measured_over: month, rule: largest_excess, allowance: 1/3,
     quantity: reactive_kvar}
unmetered:
  LAMP: {hours: night, quantity: lamps_kw}
retailer_charges:
  transmission: {table: past_energy, amount: amount, pools: transmission}
"""
INPUTS = {
    "groups": (
        "code,connections,share,busy_kwh,quiet_kwh,capacity_kva,demand_kva,excess_kva,reactive_kvar,fittings,lamps_kw",
        "WORKS,10,9,400000,600000,100,800,20,50,,",
        "LAMP,2,1,,,,,,,350,14",
    ),
    "pools": ("pool,amount", "network,200000", "grid,48000"),
    "prices": (
        "code,rent,fitting,lamp,busy,quiet,demand,excess,reactive",
        "WORKS,31,,,0.1,0.02,10,0.8,0.3",
        "LAMP,,0.08,0.03,,,,,",
    ),
    "unmetered_hours": ("month,night", *(f"{month},{14 if month == 6 else 10}" for month in range(1, 13))),
    "past_energy": ("gxp,amount,alpha,beta", "North,3,100,300", "South,1,500,0"),
}
REVENUE = {
    "WORKS/rent": 31 * 10 * 12,
    "WORKS/busy": 40_000,
    "WORKS/quiet": 12_000,
    "WORKS/demand": 10 * 800 * 12,
    "WORKS/excess": 0.8 * 20 * 365,
    "WORKS/reactive": 0.3 * 50 * 365,
    "LAMP/fitting": 0.08 * 350 * 365,
    "LAMP/lamp": 0.03 * 14 * (335 * 10 + 30 * 14),
}
# North has three quarters of the $48,000, and alpha a quarter of North's energy and all of South's.
A_MONTH = {"alpha": (9000 + 12_000) / 12, "beta": 27_000 / 12}


def case_in(folder):
    (folder / "inputs").mkdir()
    write(folder / "case.yaml", CASE)
    for name, lines in INPUTS.items():
        write(folder / "inputs" / f"{name}.csv", *lines)
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return case_in(tmp_path_factory.mktemp("forms"))


@pytest.fixture(scope="module")
def model(folder):
    return calculate(folder)


def test_forecast_revenue(model):
    assert {key: model[f"price_revenue/{key}"].value for key in REVENUE} == pytest.approx(REVENUE)
    assert model["revenue/total/collected"].value == pytest.approx(sum(REVENUE.values()) + 48_000)


def test_solved_prices_collect_what_retailers_sums_leave(folder):
    solved = calculate(folder, {"price_rules": {"scope": "group"}}, solve=True)
    collected = {code: solved[f"code_revenue/{code}/collected"].value for code in ("WORKS", "LAMP")}
    # Prices have four decimals, and WORKS has a million kWh.
    assert collected == pytest.approx({"WORKS": 180_000, "LAMP": 20_000}, abs=50)
    assert solved["revenue/total/collected"].value == pytest.approx(248_000, abs=50)
    for key in REVENUE:
        assert solved[f"prices/{key}"].value > solved[f"starting_prices/{key}"].value, key


def test_prices_from_weights(tmp_path, edit):
    folder = case_in(tmp_path)
    edit(folder / "case.yaml", "prices: {}", "price_weights: {}")
    (folder / "inputs/prices.csv").unlink()
    weights = ("WORKS,0.1,,,2,1,0.4,0.05,0.05", "LAMP,,0.5,1,,,,,")
    write(folder / "inputs/price_weights.csv", INPUTS["prices"][0], *weights)
    prices = calculate(folder).tariff.prices
    found = [prices["WORKS"][name].value for name in ("rent", "demand", "excess", "reactive")]
    assert found == [150, 7.5, round(9000 / 20 / 365, 4), round(9000 / 50 / 365, 4)]
    assert prices["LAMP"]["fitting"].value == round(10_000 / 350 / 365, 4)
    assert prices["LAMP"]["lamp"].value == round((20_000 - 0.0783 * 350 * 365) / 14 / 3770, 4)


def test_the_price_schedule_says_how_each_is_charged(model):
    rows = {
        (row["code"], row["component"]): row for row in csv.DictReader(price_schedule_csv(model).splitlines())
    }
    assert {name: row["unit"] for (_, name), row in rows.items()} == {
        "rent": "$/month", "fitting": "$/fitting/day", "lamp": "$/kWh", "busy": "$/kWh", "quiet": "$/kWh",
        "demand": "$/kVA/month", "excess": "$/kVA/day", "reactive": "$/kVAr/day", "transmission": "$/month",
    }  # fmt: skip
    for key, words in {
        ("WORKS", "demand"): "each month's highest demand in the busy band",
        ("WORKS", "excess"): "above the capacity",
        ("WORKS", "reactive"): "1/3 kVAr for each kW",
        ("WORKS", "quiet"): "anniversary day of Auckland",
        ("LAMP", "lamp"): "10 10 10 10 10 14 10",
    }.items():
        assert words in rows[key]["note"]
    assert {name: float(rows[name, "transmission"]["price"]) for name in A_MONTH} == A_MONTH


def test_the_workbook_has_a_formula_for_each(model, tmp_path):
    write_workbook(model, Reconciliation(), tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    rows = {row[0]: row for row in book["Figures"].values}
    wanted = [f"{table}/{key}" for key in REVENUE for table in ("billed_quantities", "price_revenue")]
    for name in (*wanted, "unmetered_energy/LAMP/kwh", "monthly_retailer_charges/beta/transmission"):
        assert any(str(cell).startswith("=") for cell in rows[name]), name


@pytest.mark.parametrize(
    ("day", "busy"),
    [
        ("2026-04-24", 24),
        ("2026-04-25", 0),  # a Saturday
        ("2026-04-27", 0),  # Anzac Day is observed
        ("2026-07-10", 0),  # Matariki
        ("2027-01-25", 24),  # Wellington's anniversary day
        ("2027-02-01", 0),  # Auckland's
    ],
)
def test_holidays_are_not_working_days(model, tmp_path, day, busy):
    path = long_csv(tmp_path / "a", flat(day, kvarh=0))
    units = bill(model, path, "WORKS", quantities=True, quiet=True).loc[0]
    assert (units["busy"], units["quiet"], units["demand"] > 0) == (busy, 48 - busy, busy > 0)


def test_retailers_pay_their_icps_bills_and_their_shares(model, tmp_path):
    rows = (f"{A},Alpha,LAMP,100,4000", f"{B},alpha,LAMP,50,2000", f"{C},Gamma,LAMP,10,400")
    icps = write(tmp_path / "a.csv", "icp,Trader,code,fittings,watts", *rows)
    options = {"icps": icps, "start": "2026-06-16", "end": "2026-07-31", "by_retailer": True, "quiet": True}
    months = bill(model, None, monthly=True, **options)
    totals = months.set_index([months["retailer"].str.lower(), "month"])["total"]
    assert totals["alpha", "2026-06"] == pytest.approx(15 * (12 + 6 * 14 * 0.03) + A_MONTH["alpha"] / 2)
    assert totals["beta", "2026-07"] == A_MONTH["beta"]
    assert totals["gamma", "2026-07"] == pytest.approx(31 * (0.8 + 0.4 * 10 * 0.03))
    assert "Gamma" in warned(months, "no past energy")
    whole = bill(model, None, **options).set_index("retailer")["total"]
    pd.testing.assert_series_equal(whole, months.groupby("retailer")["total"].sum())


def test_a_sum_that_no_retailer_would_pay_is_refused(tmp_path, edit):
    edit(case_in(tmp_path) / "inputs/past_energy.csv", "South,1,500", "South,1,0")
    with pytest.raises(InputError, match="no retailer would pay"):
        calculate(tmp_path)


@pytest.fixture
def harbour(tmp_path):
    """The schedule that the manual starts with."""
    page = (Path(__file__).parents[2] / "docs/format-prices.md").read_text(encoding="utf-8")
    (tmp_path / "inputs").mkdir()
    for name, block in zip(
        ("case.yaml", "inputs/prices.csv"), re.findall(r"(?s)```\w+\n(.*?)```", page), strict=False
    ):
        write(tmp_path / name, block)
    return tmp_path


def test_the_manuals_schedule_bills_as_it_reads(harbour):
    readings = make_meters(harbour, harbour / "meters", connections=1) / "readings"
    frame = pd.read_parquet(readings)
    when = frame["timestamp"].dt.tz_convert("Pacific/Auckland").dt
    january = frame[when.month == 1].assign(day=when.day, hour=when.hour, weekday=when.day_of_week)
    january = january.groupby(["timestamp", "day", "hour", "weekday"], as_index=False)["kwh"].sum()
    # New Year's Day, the Monday that stands for 2 January, and Wellington's anniversary day.
    peak = january.query("weekday < 5 and day not in (1, 4, 25) and (7 <= hour < 11 or 17 <= hour < 21)")[
        "kwh"
    ]
    months = bill(harbour, readings, "WORKS", monthly=True, quiet=True).set_index("month")
    expected = [
        31 * 8.5,
        0.02 * peak.sum(),
        0.02 * (january["kwh"].sum() - peak.sum()),
        11.4 * 2 * peak.max(),
    ]
    assert list(months.loc["2027-01", "daily":"demand"]) == pytest.approx(expected)


def test_a_failed_rule_with_no_figure_is_told_in_words(harbour, run_command):
    status, _, err = run_command("comply", harbour)
    assert status == 1
    assert "export_credit fails for All codes. No code has a negative export price" in err
