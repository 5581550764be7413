"""Electricity Invercargill 2018, against its printed figures and arithmetic done without the library."""

import shutil
from statistics import median

import pandas as pd
import pytest

from pricing_lib.model.model import calculate

TARGET = 20_558_728


CASE = "eil-2018"


def printed(case, table):
    return pd.read_csv(case.folder / "published" / f"{table}.csv", index_col=0)


def change(model, changed, figure):
    return changed[figure].value - model[figure].value


def test_building_blocks_give_the_printed_target(model):
    assert model["revenue/return_on_assets/value"].value == pytest.approx(5_441_254, abs=0.5)
    assert model["revenue/tax/value"].value == pytest.approx(2_116_043, abs=0.5)
    assert model["revenue/total/target"].value == pytest.approx(TARGET, abs=1)
    assert model["revenue/total/allocated"].value == pytest.approx(TARGET, abs=1)


def test_the_cost_of_capital_is_not_passed_off_as_published(model):
    assert model["revenue/wacc/value"].kind == "fitted"


def test_group_totals_from_the_pools_match_section_7_8_2(case, model):
    totals = printed(case, "group_line_charges")["total"]
    errors = [abs(model[f"group_charges/{code}/total"].value / total - 1) for code, total in totals.items()]
    assert len(errors) == 24
    assert median(errors) < 0.004
    assert max(errors) < 0.02


def test_interconnection_moves_the_target_by_the_same_dollars(case, model):
    assert model["pools/interconnection/amount"].value == 5_622_640
    raised = calculate(case, overrides={"pools/interconnection/amount": 5_622_640 + 562_264})
    for figure in ("revenue/total/target", "revenue/total/allocated", "all_charges/total/transmission"):
        assert change(model, raised, figure) == pytest.approx(562_264)


@pytest.mark.parametrize(
    ("line", "value", "dollars"),
    [
        ("wacc", 0.0666, 86_369_116 * 0.0036 / 0.72),
        ("maintenance", 1_967_038, 100_000),
        ("administration", 2_587_131, 100_000),
        ("under_recovery", 0, 1_984_743),
        ("quality_incentive", 0, -135_651),
    ],
)
def test_a_building_block_flows_through_to_the_charges(case, model, line, value, dollars):
    changed = calculate(case, overrides={f"revenue/{line}/value": value})
    assert change(model, changed, "revenue/total/target") == pytest.approx(dollars)
    assert change(model, changed, "revenue/total/allocated") == pytest.approx(dollars)


def test_commercial_weighting_applies_to_energy_alone(case):
    weighted = calculate(case, overrides={"parameters/commercial_weighting/value": 1.5})
    assert weighted["groups/NT050P/weighted_mwh"].value == pytest.approx(1.5 * 14_368)
    assert weighted["groups/ND20Q/weighted_mwh"].value == pytest.approx(102_698)
    assert weighted["groups/NT050P/demand_kva"].value == pytest.approx(3_871)


def test_only_day_energy_is_charged(model):
    expected = 8_936 * 365 * 0.8860 + (38_837 + 36_838) * 74.03
    assert model["code_revenue/ND20Q/collected"].value == pytest.approx(expected)


def test_interconnection_is_by_coincident_peak_or_else_by_profile(case, tmp_path):
    folder = shutil.copytree(case.folder, tmp_path / "case")
    customers = pd.read_csv(folder / "inputs/individuals.csv", index_col=0, dtype=str)
    metered, unmetered = "7205085NV-6A2", "7227954NV-421"
    profile = {"coincident_kva": 20, "winter_peak_kva": 109, "winter_peak_mwh": 10, "winter_day_mwh": 30}
    for column, value in profile.items():
        customers.loc[[metered, unmetered], column] = value
    customers.loc[[metered, unmetered], "transmission_charge"] = ""
    customers.to_csv(folder / "inputs/individuals.csv")

    charges = calculate(folder).table("individual_pool_charges")["interconnection"].astype(float)
    assert charges[metered] == pytest.approx(20 * 113.77)
    # While the other profiles are withheld, the rates are close to the groups' printed ones.
    assert charges[unmetered] == pytest.approx(109 * 0.375 * 48.63 + 10 * 41.51 + 20 * 9.18, rel=0.002)


def test_the_printed_transmission_for_each_connection_is_doubled(case):
    table = printed(case, "group_transmission")
    ratios = (table["per_connection"] * table["connections"] / table["total"]).round(2)
    assert ratios[ratios != 2].to_dict() == {"NDL20P": 2.05, "NDL20Q": 2.06}


def test_individual_customers_bear_their_part_of_a_higher_cost_of_capital(case, model):
    raised = calculate(case, overrides={"revenue/wacc/value": 0.073})
    groups, individuals = (
        raised[f"all_charges/{kind}/distribution"].value / model[f"all_charges/{kind}/distribution"].value
        for kind in ("groups", "individuals")
    )
    assert individuals == pytest.approx(groups, abs=0.005) and groups > 1.09
    assert raised.warnings == []


def test_a_pool_edited_in_its_file_says_that_given_charges_follow(copy, edit):
    edit(copy / "inputs/pools.csv", "6911129", "7911129")
    assert "distribution_charge_index" in " ".join(calculate(copy).warnings)


def test_the_dollars_at_stake_in_the_commercial_weighting(case, model, reconciliation):
    weighted = calculate(case, overrides={"parameters/commercial_weighting/value": 1.5})
    homes = [code for code in model.table("groups").index if code.startswith("ND")]
    saving = -sum(change(model, weighted, f"group_charges/{code}/total") for code in homes)
    assert reconciliation.at_stake["E5"] == pytest.approx(saving, abs=0.5)
