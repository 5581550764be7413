import pytest

from pricing_lib import calculate, comply
from pricing_lib.analysis.reasons import change_since_last_year

CASE = "example"


def test_the_target_is_the_sum_of_its_building_blocks(model):
    own = 98e6 * 0.06 / 0.72 + 3.9e6 + 2.6e6 + 2.2e6
    passed_on = 640e3 + 720e3 + 3.1e6 + 1800 * 45 + 380e3 + 150e3
    assert model["revenue/total/target"].value == pytest.approx(own + passed_on, abs=0.005)


def test_allocated_revenue_is_the_target_to_the_cent(model):
    assert model["revenue/total/allocated"].value == pytest.approx(
        model["revenue/total/target"].value, abs=0.005
    )


def test_nothing_is_fitted_or_passed_off_as_published(model):
    assert set(model.figures()["kind"]) == {"assumed", "computed"}


def test_the_load_flow_matches_the_current_divider_rule(model):
    """On a single ring, the share of a load that goes one way round is the other way's share of the reactance."""
    ring = [
        ("Grid to Central", 1.2, 1, "Central"),
        ("Central to Harbour", 2.4, 1, "Harbour"),
        ("Harbour to Ridge", 4.8, 1, "Ridge"),
        ("Plains to Ridge", 4.0, -1, "Plains"),
        ("Grid to Plains", 3.6, -1, "Grid"),
    ]
    for site in model.table("zone_substations").index:
        joins_at = [end for *_, end in ring].index("Ridge" if site == "Valley" else site)
        clockwise = sum(reactance for _, reactance, *_ in ring[joins_at + 1 :]) / 16
        demand = model[f"zone_substations/{site}/demand_kva"].value
        for position, (line, _, direction, _) in enumerate(ring):
            expected = direction * demand * (clockwise if position <= joins_at else clockwise - 1)
            assert model[f"line_flows/{line}/{site}"].value == pytest.approx(expected)
    assert list(model.ledger.row("line_shares", "Ridge to Valley")) == ["Valley"]


def test_every_individual_customers_prices_collect_its_charge(model):
    for icp, row in model.table("individuals").iterrows():
        prices = model.ledger.row("individual_prices", icp)
        if row["metering"] == "standard":
            bands = ("peak", "shoulder", "night")
            energy = sum(
                model[f"prices/GEN100/{band}"].value * row[f"{band}_mwh"].value * 1000 for band in bands
            )
        else:
            energy = (
                prices["variable"].value * (row["winter_day_mwh"].value + row["summer_day_mwh"].value) * 1000
            )
        assert prices["fixed"].value > 0
        assert prices["fixed"].value * 366 + energy == pytest.approx(
            model[f"individual_charges/{icp}/total"].value
        )


def test_the_rebate_is_shared_in_full_by_energy(model):
    shared = model.ledger.column("rebates", "amount")
    assert sum(amount.value for amount in shared.values()) == pytest.approx(260_000)
    assert shared["RES15"].value / shared["RES08"].value == pytest.approx(22_960 / 2520)


def test_it_answers_every_clause_and_fails_no_test(model):
    assert not set(comply(model).frame()["verdict"]) & {"missing", "fail"}


@pytest.mark.parametrize("previous", [21_000_000, 20_000_000])
def test_the_reasons_for_the_change_start_from_last_years_target(previous):
    change = change_since_last_year(
        calculate("example", overrides={"revenue/previous_target/value": previous})
    )
    assert change.before == previous
    assert previous + sum(change.reasons.values()) == pytest.approx(change.after)
