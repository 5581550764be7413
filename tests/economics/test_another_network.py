"""The whole chain on the case in rimu/, against the same arithmetic in plain pandas."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from pricing_lib import calculate

CASE, RATE, DAYS = Path(__file__).parent / "rimu", 0.045, 366
ENERGY = {"winter": "winter", "daytime": "day", "overnight": "night", "anytime": "all", "water": "water"}


def read(name):
    return pd.read_csv(CASE / f"inputs/{name}.csv", index_col=0, thousands=",", na_values="-")


@pytest.fixture(scope="module")
def model():
    return calculate(CASE, "marginal-cost")


@pytest.fixture(scope="module")
def per_kw():
    growth = 1000 * read("growth").sort_index().fillna(0)
    peak, factors = growth.pop("Peak demand (MW)"), (1 + RATE) ** -np.arange(len(growth))
    annuity = 1 / sum((1 + RATE) ** -year for year in range(1, 51))
    return ((annuity + 0.02) * (factors @ growth.cumsum()) / (factors @ (peak - peak.iloc[0]))).to_numpy()


@pytest.fixture(scope="module")
def units():
    codes = read("price_codes").fillna(0)
    by_day = {"daily": "connections", "size": "kva", "demand": "peak_kw"}
    return pd.DataFrame(
        {name: 1000 * codes[f"{column}_mwh"] for name, column in (ENERGY | {"injection": "export"}).items()}
        | {name: DAYS * codes[column] for name, column in by_day.items()}
    )


@pytest.fixture(scope="module")
def signals(per_kw):
    winter_hours = 8 * len(pd.bdate_range("2027-05-01", "2027-09-30"))
    shares = {"winter": 0.88 / winter_hours, "daytime": 0.12 / (16 * DAYS - winter_hours), "overnight": 0}
    shares |= {"anytime": 1 / (24 * DAYS), "water": 0, "injection": -0.88 / winter_hours}
    costs = pd.DataFrame(dict.fromkeys(["D1", "D2", "BACH", "F1"], per_kw.sum() * pd.Series(shares))).T
    costs.loc["I1", ["anytime", "demand"]] = 0, per_kw[:2].sum() / DAYS
    return costs.where(read("prices").notna())


def test_costs_of_each_part_and_each_unit(model, per_kw, signals):
    assert list(model.numbers("marginal_cost")["per_kw"]) == approx([*per_kw, per_kw.sum()])
    pd.testing.assert_frame_equal(
        model.numbers("marginal_prices"), signals, check_like=True, check_names=False
    )
    assert not model.warnings


def test_one_daily_price_collects_the_residual(model, signals, units):
    others = (signals.round(4) * units).sum().sum() + (read("prices")["size"] * units["size"]).sum()
    daily = (21_000_000 - others) / units["daily"].sum()
    assert list(model.numbers("prices")["daily"]) == [round(daily, 4)] * 5


def test_alignment(model, signals, units):
    bills, costs = ((prices * units).sum(axis="columns") for prices in (model.numbers("prices"), signals))
    count, kwh, beyond = units["daily"] / DAYS, units[list(ENERGY)].sum(axis="columns"), bills - costs
    for column, basis in (("by_connection", count), ("by_energy", kwh)):
        expected = (beyond - beyond.sum() * basis / basis.sum()) / count
        assert model.numbers("alignment")[column].to_dict() == approx(expected.to_dict())


def test_the_subsidy_free_range(model):
    groups = read("groups")
    demand, count = (groups[column] / groups[column].sum() for column in ("demand_kw", "connections"))
    avoidable = 0.15 * 4e6 * demand + 0.35 * 14e6 * (0.6 * demand + 0.4 * count)
    found = model.numbers("subsidy_range")
    assert list(found["avoidable_cost"]) == approx(list(avoidable))
    assert list(found["standalone_cost"]) == approx(list(avoidable + 21e6 - avoidable.sum()))


def test_a_contribution(model, per_kw, units):
    prices, farms = model.numbers("prices").loc["F1"], units.loc["F1", list(ENERGY)]
    charges = DAYS * (prices["daily"] + 100 * prices["size"]) + 90_000 * (farms * prices).sum() / farms.sum()
    shortfall = 30 * per_kw.sum() + 0.02 * 95_000 - charges
    expected = 95_000 + sum(shortfall / (1 + RATE) ** year for year in range(1, 21))
    assert model["contributions/shed/contribution"].value == approx(expected)
