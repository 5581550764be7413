"""Vector's 2026 schedule, against a year billed in plain pandas from its published rules."""

import io

import numpy as np
import pandas as pd
import pytest

from pricing_lib import InputError, bill, bill_many, demand_half_hours

from .meter_files import A, B, model_of, warned, write

# A day, then a kWh off peak and at peak. One price means at any time.
SMALL = {
    "ARHLC": (0.9, 0.0457, 0.1504), "ARHLD": (0.9, 0.0393, 0.1440), "ARHLU": (0.9, 0.0466, 0.1513),
    "ARNLC": (0.9, 0.0685), "ARNLU": (0.9, 0.0694), "ARHSC": (1.902, 0, 0.1047), "ARHSD": (1.762, 0, 0.1047),
    "ARHSU": (1.922, 0, 0.1047), "ARNSC": (1.902, 0.0228), "ARNSU": (1.922, 0.0228),
    "ABSH": (2.3928, 0, 0.1047), "ABSN": (2.3928, 0.0228),
}  # fmt: skip
# A kWh, then each day: a kVA of capacity, of demand and of excess, and a kVAr.
COMMERCIAL = {
    "ALVT": (0.0169, 0.0741, 0.1738, 0, 0.353),
    "ALVN": (0.0558, 0.0741, 0, 0, 0),
    "ATXT": (0.0169, 0.0682, 0.1738, 0, 0.353),
    "AHVT": (0.0169, 0.0673, 0.1738, 0.864, 0.353),
}
NIGHT_HOURS = (9.61, 10.57, 11.61, 12.87, 13.81, 14.33, 14.13, 13.29, 12.17, 11.00, 9.93, 9.32)
CAPACITY = 200


@pytest.fixture(scope="module")
def year():
    times = pd.date_range("2026-04-01", "2027-04-01", freq="30min", tz="Pacific/Auckland", inclusive="left")
    random = np.random.default_rng(12)
    kwh = (random.gamma(6, 5, len(times)) * (1 + 0.3 * np.cos(times.month / 2))).round(3)
    # In some months no half hour has more than a third as many kVArh as kWh, and in some they lead.
    kvarh = (kwh * random.uniform(-0.3, np.where(times.month % 3, 0.7, 0.3))).round(3)
    export = random.exponential(2, len(times)).round(3)
    frame = pd.DataFrame({"icp": A, "timestamp": times, "kwh": kwh, "kvarh": kvarh, "export_kwh": export})
    assert set(frame.groupby(times.date).size()) == {46, 48, 50}
    return frame


@pytest.fixture(scope="module")
def files(year, tmp_path_factory):
    folder = tmp_path_factory.mktemp("vector")
    year.to_parquet(folder / "year.parquet")
    return folder / "year.parquet", write(folder / "icps.csv", "icp,capacity_kva", f"{A},{CAPACITY}")


def by_month(frame, code):
    return {
        month: one_month(rows, code) for month, rows in frame.groupby(frame["timestamp"].dt.strftime("%Y-%m"))
    }


def one_month(rows, code):
    when, kwh = rows["timestamp"].dt, rows["kwh"]
    days = when.day.nunique()
    if code in SMALL:
        daily, *energy = SMALL[code]
        if len(energy) == 1:
            return daily * days + energy[0] * kwh.sum()
        mornings = when.month.between(6, 8) & when.hour.between(7, 10)
        peak = mornings | when.month.between(5, 9) & when.hour.between(17, 21)
        credit = 0.0524 * rows["export_kwh"][peak].sum()
        return daily * days + energy[0] * kwh[~peak].sum() + energy[1] * kwh[peak].sum() - credit
    energy, capacity, demand, excess, reactive = COMMERCIAL[code]
    working, kva = (when.day_of_week < 5) & when.hour.between(8, 19), 2 * np.hypot(kwh, rows["kvarh"])
    return energy * kwh.sum() + days * (
        5.16
        + capacity * CAPACITY
        + demand * kva[working].nlargest(10).mean()
        + excess * max(0, kva.max() - CAPACITY)
        + reactive * max(0, 2 * (rows["kvarh"] - kwh / 3)[working].max())
    )


def test_every_metered_code_for_a_year_with_both_clock_changes(year, files):
    model, (readings, icps) = model_of("vector-2026"), files
    assert {*SMALL, *COMMERCIAL, "ABSU"} == set(model.tariff.prices)
    schedules = {code: (model, code) for code in (*SMALL, *COMMERCIAL)}
    monthly = bill_many(schedules, readings, icps=icps, monthly=True, quiet=True).set_index("schedule")
    yearly = bill_many(schedules, readings, icps=icps, quiet=True).set_index("schedule")
    for code in schedules:
        expected = by_month(year, code)
        assert dict(monthly.loc[code, ["month", "total"]].to_numpy()) == pytest.approx(expected, abs=1e-6)
        assert yearly.loc[code, "total"] == pytest.approx(sum(expected.values()), abs=1e-6)
    for charge in ("DEXA", "PWRF"):  # each is met in some months and not in others
        assert 0 < (monthly.loc["AHVT", charge] > 0).sum() < 12


def test_the_command_bills_part_months(year, files, run_command):
    options = (
        "--icps",
        files[1],
        "--code",
        "ahvt",
        "--from",
        "2026-09-10",
        "--to",
        "2026-11-05",
        "--monthly",
    )
    status, out, _ = run_command("bill", "vector-2026", files[0], *options)
    table, days = pd.read_csv(io.StringIO(out)), year["timestamp"].dt.strftime("%Y-%m-%d")
    assert (status, list(table["days"])) == (0, [21, 31, 5])
    expected = by_month(year[days.between("2026-09-10", "2026-11-05")], "AHVT")
    assert dict(zip(table["month"], table["total"], strict=True)) == pytest.approx(expected, abs=1e-4)


def test_the_half_hours_shown_are_those_that_were_billed(year, files):
    model, options = model_of("vector-2026"), {"icps": files[1], "quiet": True}
    shown = demand_half_hours(model, files[0], A, "AHVT", **options).set_index("component")
    units = bill(model, files[0], "AHVT", monthly=True, quantities=True, **options).set_index("month")
    assert shown.index.value_counts().to_dict() == {"DAMD": 120, "DEXA": 12, "PWRF": 12}
    for name in ("DAMD", "PWRF"):
        means = shown.loc[name].groupby("month")["demand"].mean()
        assert list(means) == pytest.approx(list(units[name] / units["days"]))
    highest = year.loc[np.hypot(year["kwh"], year["kvarh"]).idxmax(), "timestamp"]
    assert highest in set(shown.loc["DEXA", "timestamp"])
    with pytest.raises(InputError, match="no readings"):
        demand_half_hours(model, files[0], B, "AHVT", **options)


def test_street_lights_need_no_meter_files(tmp_path, run_command):
    icps = write(tmp_path / "lights.csv", "ICP,Code,Fittings,Watts", f'{B},ABSU,350,"14,000"')
    status, out, err = run_command("bill", "vector-2026", "--icps", icps, "--monthly")
    months = pd.period_range("2026-04", periods=12, freq="M")
    expected = [
        each.days_in_month * (350 * 0.0824 + 14 * NIGHT_HOURS[each.month - 1] * 0.0273) for each in months
    ]
    assert (status, err) == (0, "")
    assert list(pd.read_csv(io.StringIO(out))["total"]) == pytest.approx(expected)
    assert model_of("vector-2026")["typical_bills/street_lights/bill"].value == pytest.approx(sum(expected))


@pytest.mark.parametrize(("columns", "lacking"), [("watts", "fittings"), ("fittings", "watts")])
def test_street_lights_are_never_guessed(tmp_path, columns, lacking):
    with pytest.raises(InputError, match=f'Give a column "{lacking}"'):
        bill(
            model_of("vector-2026"),
            None,
            icps=write(tmp_path / "a.csv", f"icp,code,{columns}", f"{B},ABSU,350"),
        )


def test_one_lamps_watts_given_for_them_all_is_doubted(tmp_path):
    icps = write(tmp_path / "a.csv", "icp,code,fittings,watts", f"{B},ABSU,350,40")
    assert B in warned(bill(model_of("vector-2026"), None, icps=icps, quiet=True), "all of them together")


def test_the_two_codes_meet_at_8000_kwh():
    bills = model_of("vector-2026").ledger.column("typical_bills", "bill")
    assert (bills["low_user_home"].value, bills["standard_home"].value) == pytest.approx((883.70, 883.93))
