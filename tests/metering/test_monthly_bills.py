"""Bills by month, across changes of code and year, and under many schedules."""

from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pricing_lib import InputError, bill, bill_many, calculate
from pricing_lib.metering.bills import one_pass

from .meter_files import A, B, C, flat, half_hours, long_csv, model_of, schedule, warned, with_kwh, write

ENERGY, DAILY = {"basis": "energy"}, {"basis": "connection"}
MONTHLY_KW = {"basis": "demand", "per": "month", "measured_over": "month"}
CAPACITY_PRICES = {"ARHLU": 0, "ALVT": 0.0741, "AHVT": 0.0673}


def billed(model, path, code=None, **options):
    return bill(model_of(model) if isinstance(model, str) else model, path, code, quiet=True, **options)


def in_year(model, start):
    spec = model.case.spec.model_copy(update={"year_start": date.fromisoformat(start)})
    return replace(model, case=replace(model.case, spec=spec))


@pytest.fixture(scope="module")
def autumn(tmp_path_factory):
    """Three ICPs at 1, 2 and 3 kWh a half hour from 20 March to 8 May 2027. The clocks go back on 4 April."""
    readings = [
        each for size, icp in enumerate((A, B, C), 1) for each in flat("2027-03-20", 50, size, icp, kvarh=1)
    ]
    return long_csv(tmp_path_factory.mktemp("autumn") / "a.csv", readings)


def test_a_monthly_price_is_shared_by_the_days_of_each_month(autumn):
    model = schedule({"rent": {"basis": "connection", "per": "month"}}, {"rent": 31})
    table = billed(model, autumn, "P", monthly=True, only=A)
    assert list(table.columns) == ["icp", "month", "days", "rent", "total"]
    assert table.to_numpy()[:, 1:4].tolist() == [["2027-03", 12, 12], ["2027-04", 30, 31], ["2027-05", 8, 8]]


def test_a_change_of_code_is_billed_by_days(autumn, tmp_path):
    icps = write(tmp_path / "a.csv", "icp,code,start_date,feeder", f"{A},ARNLU,,1", f"{A},ARNSU,2027-04-11,2")
    months = billed("vector-2026", autumn, icps=icps, monthly=True)
    assert list(months["code"]) == ["ARNLU", "ARNLU then ARNSU", "ARNSU"]
    assert list(months["feeder"]) == [1, 2, 2]
    assert months.loc[1, "total"] == pytest.approx(10 * 0.9 + 482 * 0.0694 + 20 * 1.922 + 960 * 0.0228)
    (whole,) = billed("vector-2026", autumn, icps=icps).itertuples()
    assert (whole.code, whole.days, whole.total) == (
        "ARNLU then ARNSU",
        50,
        pytest.approx(months["total"].sum()),
    )


def test_a_months_demand_spans_a_change_of_capacity_but_not_days_that_are_not_billed(tmp_path):
    path = long_csv(tmp_path / "a", with_kwh(flat("2026-06-01", 30, kwh=10), {5: 60, 48 * 14: 500}))
    rows = (f"{A},AHVT,100,2026-06-01,2026-06-10", f"{A},AHVT,110,2026-06-21,")
    icps = write(tmp_path / "a.csv", "icp,code,capacity_kva,start_date,end_date", *rows)
    table = billed("vector-2026", path, icps=icps, quantities=True)
    assert list(table.loc[0, ["days", "CAPY", "DEXA", "24UC"]]) == [20, 2100, 20 * 10 + 10 * 10, 9650]
    assert f"10 ({A} from 2026-06-11" in warned(table, "Days between")


def test_a_new_pricing_year_starts_on_its_own_day(autumn):
    components = {"fixed": DAILY, "energy": ENERGY}
    old = in_year(schedule(components, {"fixed": 1, "energy": 0.1}), "2026-04-15")
    new = in_year(
        schedule(components | {"peak": MONTHLY_KW}, {"fixed": 2, "energy": 0.2, "peak": 30}), "2027-04-15"
    )
    table = billed(old, autumn, "P", then=new, monthly=True, only=[A])
    assert list(table["fixed"]) == [12, 14 + 2 * 16, 16]
    assert list(table["energy"]) == pytest.approx([57.6, 67.4 + 153.6, 76.8])
    assert list(table["peak"]) == pytest.approx([0, 2 * 16, 2 * 30 * 8 / 31])
    with pytest.raises(InputError, match="not after"):
        billed(new, autumn, "P", then=[old])


def test_a_code_that_a_later_year_lacks_is_refused(autumn):
    with pytest.raises(InputError, match=f"code that example does not have: 3 .{A} on ARNLU"):
        billed("vector-2026", autumn, "ARNLU", then=model_of("example"))


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    st.integers(0, 48),
    st.integers(1, 49),
    st.lists(st.sampled_from(list(CAPACITY_PRICES)), min_size=2, max_size=2),
)
def test_the_months_add_up_to_the_bill(autumn, skipped, change, codes):
    start, later = (date(2027, 3, 20) + timedelta(days) for days in (skipped, change))
    rows = (f"{A},{codes[0]},2,", f"{A},{codes[1]},1,{later}", f"{B},{codes[1]},3,")
    icps = write(autumn.with_name("icps.csv"), "icp,code,capacity_kva,start_date", *rows)
    whole, months = (
        billed("vector-2026", autumn, icps=icps, start=start, monthly=each) for each in (False, True)
    )
    columns = ["days", *model_of("vector-2026").tariff.components, "total"]
    assert whole.loc[0, "CAPY"] == pytest.approx(
        sum(CAPACITY_PRICES[codes[day >= change]] * (1 if day >= change else 2) for day in range(skipped, 50))
    )
    assert not months.duplicated(["icp", "month"]).any()
    np.testing.assert_allclose(months.groupby("icp")[columns].sum(), whole[columns])


def test_a_volume_read_in_mid_month_is_shared_by_days(tmp_path):
    path = write(tmp_path / "a.csv", "icp,timestamp,end,kwh", f"{A},2026-09-16 00:00,2026-10-11 00:00,500")
    table = billed("vector-2026", path, "ARNLU", monthly=True, quantities=True)
    assert list(table["24UC"]) == [300, 200]
    assert A in warned(table, "shared by days")


def test_many_schedules_give_what_each_gives_alone(autumn, tmp_path, monkeypatch):
    icps = write(tmp_path / "a.csv", "icp,code,capacity_kva", f"{A},RES15,3", f"{B},GEN30,3", f"{C},GEN30,3")
    cases = {"now": model_of("example"), "solved": calculate("example", "more-fixed")}
    cases |= {"vector": (model_of("vector-2026"), "AHVT"), "starter": (model_of("eil-2023"), "ND20P")}
    monkeypatch.setattr(one_pass, "_BLOCK_ROWS", 4)
    together = bill_many(cases, autumn, icps=icps, monthly=True, quiet=True)
    assert list(together["capacity_kva"]) == [3] * 36
    monkeypatch.undo()
    for name, case in cases.items():
        model, code = case if isinstance(case, tuple) else (case, None)
        own = write(tmp_path / "b.csv", "icp,capacity_kva", f"{A},3", f"{B},3", f"{C},3") if code else icps
        alone = billed(model, autumn, code, icps=own, monthly=True)
        rows = together.loc[together["schedule"] == name, alone.columns].reset_index(drop=True)
        pd.testing.assert_frame_equal(rows, alone)


def test_two_schedules_compared_month_by_month(autumn):
    table = billed("vector-2026", autumn, "ARNSU", against_code="ARNLU", monthly=True, only=A)
    assert table.loc[0, "change"] == pytest.approx(12 * (1.922 - 0.9) + 576 * (0.0228 - 0.0694))


def test_an_icp_that_is_nowhere_is_named(autumn):
    with pytest.raises(InputError, match="only: nobody is in neither"):
        billed("vector-2026", autumn, "ARNLU", only=[A, "nobody"])


def test_monthly_maximum_demand_charges_match_pysam(tmp_path):
    rates = pytest.importorskip("PySAM.Utilityrate5")
    times = pd.DatetimeIndex(half_hours("2026-01-01", 365)).tz_convert("Pacific/Auckland")
    kwh = np.random.default_rng(3).gamma(4, 6, len(times)).round(3)
    pd.DataFrame({"icp": A, "timestamp": times, "kwh": kwh}).to_parquet(tmp_path / "a.parquet")
    components = {"flat": MONTHLY_KW, "evening": MONTHLY_KW | {"band": "evening"}}
    model = schedule(components, {"flat": 12.5, "evening": 7.25}, {"evening": {"hours": "17:00-21:00"}})
    ours = billed(model, tmp_path / "a.parquet", "P", monthly=True)

    # PySAM has no clock changes, so April's repeated half hours keep the higher of their two demands.
    kw = np.zeros(len(times))
    np.maximum.at(kw, (times.day_of_year - 1) * 48 + times.hour * 2 + times.minute // 30, 2 * kwh)
    theirs, always, periods = (
        rates.new(),
        [[1] * 24] * 12,
        [[1 + (17 <= hour < 21) for hour in range(24)]] * 12,
    )
    theirs.Lifetime.assign({"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0})
    theirs.SystemOutput.assign({"gen": [0.0] * len(kw), "degradation": [0]})
    theirs.Load.load = kw.tolist()
    theirs.ElectricityRates.assign(
        {
            "en_electricity_rates": 1, "rate_escalation": [0], "ur_metering_option": 0, "ur_dc_enable": 1,
            "ur_ec_sched_weekday": always, "ur_ec_sched_weekend": always, "ur_ec_tou_mat": [[1, 1, 1e38, 0, 0, 0]],
            "ur_dc_sched_weekday": periods, "ur_dc_sched_weekend": periods,
            "ur_dc_tou_mat": [[1, 1, 1e38, 0], [2, 1, 1e38, 7.25]],
            "ur_dc_flat_mat": [[month, 1, 1e38, 12.5] for month in range(12)],
        }
    )  # fmt: skip
    theirs.execute(0)
    assert list(ours["flat"]) == pytest.approx(theirs.Outputs.charge_wo_sys_dc_fixed_ym[1], rel=1e-9)
    assert list(ours["evening"]) == pytest.approx(theirs.Outputs.charge_wo_sys_dc_tou_ym[1], rel=1e-9)


def test_hourly_readings_serve_prices_that_need_nothing_finer(tmp_path):
    path = long_csv(tmp_path / "a", flat("2026-06-15", 2, kvarh=1)[::2])
    assert billed("vector-2026", path, "ARHSU").loc[0, "total"] == pytest.approx(2 * 1.922 + 18 * 0.1047)
    icps = write(tmp_path / "a.csv", "icp,code,capacity_kva", f"{A},ALVT,100")
    with pytest.raises(InputError, match=r'(?s)hourly readings.*"DAMD".*hourly readings.*"PWRF"'):
        billed("vector-2026", path, icps=icps)
    model = schedule({"peak": ENERGY | {"band": "peak"}}, {"peak": 1}, {"peak": {"hours": "07:30-09:00"}})
    with pytest.raises(InputError, match="Hourly readings that span more than one price"):
        billed(model, path, "P")


@pytest.mark.parametrize("registers", ["CN16, CN20", "CN16 CN20", "cn-16 or CN 20", ["CN16/CN20"], "CN"])
def test_registers_listed_in_any_way(tmp_path, registers):
    path = long_csv(
        tmp_path / "a",
        [each for name in ("UN24", "CN16", "CN20") for each in flat("2027-06-14", register=name)],
    )
    model = schedule(
        {"main": ENERGY, "controlled": ENERGY | {"registers": registers}}, {"main": 1, "controlled": 0.25}
    )
    table = billed(model, path, "P")
    assert (list(table.loc[0, ["main", "controlled"]]), table.attrs["warnings"]) == ([48, 24], [])


def test_a_band_in_words_is_billed_whole(tmp_path):
    band = {"months": "May to Sep", "days": "Mon to Fri", "hours": "07:00 to 11:00"}
    model = schedule({"peak": ENERGY | {"band": "peak"}}, {"peak": 0.5}, {"peak": band})
    assert billed(model, long_csv(tmp_path / "a", flat("2027-06-14", 7)), "P").loc[0, "total"] == 5 * 8 * 0.5


def test_a_register_that_matches_no_price_is_named(tmp_path):
    path = long_csv(
        tmp_path / "a", [*flat("2027-06-14", register="UN24"), *flat("2027-06-14", register="CN20")]
    )
    model = schedule(
        {"main": ENERGY, "controlled": ENERGY | {"registers": "CN16"}}, {"main": 1, "controlled": 0.5}
    )
    assert f"1 ({A} has CN20)" in warned(billed(model, path, "P"), "not CN16, billed as the main meter")
