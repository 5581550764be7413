"""The Power Company 2012, against its printed figures and arithmetic done without the library."""

import shutil
from fnmatch import fnmatch

import pandas as pd
import pytest

from pricing_lib import calculate, reconcile

PROFILE = {
    "coincident_kva": 50,
    "winter_peak_kva": 110,
    "total_mwh": 400,
    "winter_peak_mwh": 40,
    "winter_day_mwh": 120,
    "summer_day_mwh": 180,
    "distance_km": 4,
}
# Customers of 200, 30 and 150 kVA, and where each is supposed to be.
METERED, STANDARD, IRRIGATOR = "800107TP-390", "543645TP-165", "4031015TP-9AA"
AREAS = {METERED: "rural", STANDARD: "urban", IRRIGATOR: "rural"}


CASE = "tpc-2012"


@pytest.fixture(scope="module")
def profiled(case, tmp_path_factory):
    """The case with a made-up profile and location in place of three customers' printed charges."""
    folder = shutil.copytree(case.folder, tmp_path_factory.mktemp("profiled") / "case")
    customers = pd.read_csv(folder / "inputs/individuals.csv", index_col=0, dtype=str)
    for icp, area in AREAS.items():
        for column, value in (PROFILE | {"area": area, "gxp": "Gore", "zone_substation": "Kelso"}).items():
            customers.loc[icp, column] = value
    customers.loc[list(AREAS), customers.columns.str.endswith("_charge")] = ""
    customers.to_csv(folder / "inputs/individuals.csv")
    return calculate(folder)


def paid(model, icp, pool):
    return model[f"individual_pool_charges/{icp}/{pool}"].value


@pytest.mark.parametrize("part", ["transmission", "subtransmission"])
def test_all_48_groups_agree_with_the_printed_rates(model, rows, part):
    figures = {f"group_charges/{code}/{part}" for code in model.table("groups").index}
    verdicts = [row.verdict for row in rows if row.figure in figures and row.basis == "step"]
    assert verdicts == ["agrees"] * 48


def test_each_groups_printed_charges_add_to_what_its_prices_collect(rows):
    verdicts = [row.verdict for row in rows if fnmatch(row.figure, "group_network/*/distribution")]
    assert verdicts == ["agrees"] * 2 * 48  # as the remainder, and against section 7.2


def test_all_48_distribution_charges_are_the_balance_of_the_prices(case, model, rows):
    printed = pd.read_csv(case.folder / "published/group_network.csv", index_col=0)["distribution"]
    errors = (model.table("groups")["distribution_balance"].astype(float) / printed - 1).abs()
    assert errors.count() == 48
    assert errors.median() < 0.0005
    assert [row.verdict for row in rows if row.figure.endswith("/distribution_balance")] == ["agrees"] * 48


def test_a_balance_counts_as_from_prices_and_never_as_from_pools(reconciliation):
    charges = (
        reconciliation.charges().set_index("figure").filter(regex="^group_.*/distribution$", axis="index")
    )
    assert charges["outcome"].mode().tolist() == ["printed_rates"]
    assert charges["outcome"]["group_breakdown/UD20Q/distribution"] == "printed_rates"


def test_a_price_moves_the_balance_and_a_pool_moves_the_allocation(case, model):
    balance, allocated = "groups/UD20Q/distribution_balance", "group_charges/UD20Q/distribution"
    dearer = calculate(case, overrides={"prices/UD20Q/fixed": 1.1007})
    assert dearer[balance].value - model[balance].value == pytest.approx(0.1 * 365 * 10_238)
    assert dearer[allocated].value == model[allocated].value
    costlier = calculate(case, overrides={"pools/transformers/amount": 7_000_000})
    assert costlier[balance].value == model[balance].value
    assert costlier[allocated].value > model[allocated].value


def test_a_higher_return_raises_individual_customers_charges(case, model):
    raised = calculate(case, overrides={"revenue/wacc/value": 0.04})
    charges = [each.table("individual_charges")["total"].astype(float) for each in (model, raised)]
    assert (charges[1] > charges[0]).all()


def test_the_printed_rates_give_the_printed_charges(case):
    groups = pd.read_csv(case.folder / "inputs/groups.csv", index_col=0)
    printed = pd.read_csv(case.folder / "published/group_breakdown.csv", index_col=0)
    demand, peak = groups["demand_kva"], groups["winter_peak_mwh"]
    day = groups["winter_day_mwh"] - peak
    maintenance = groups["weighted_as"].map({"domestic": 1.24, "commercial": 2.49}) * groups["total_mwh"]
    worked = {
        "transmission": (9.06 + 40.73) * demand + (4.50 + 35.43) * peak + (1.42 + 7.46) * day,
        "subtransmission": (62.68 + 7.37) * demand + 30.86 * peak + 9.77 * day + maintenance,
    }
    for part, charges in worked.items():
        # Half a unit of each quantity is worth up to $60, and half a cent of each rate 0.04%.
        assert ((charges - printed[part]).abs() < 60 + 0.0004 * printed[part]).all()


def test_the_target_is_the_sum_of_the_costs(model):
    transmission = 2_013_918 + 8_177_622 + 1_094_579
    costs = 27_645_000 + 2_400_315 + 4_052_160 + 2_003_459 + transmission
    assert model["revenue/total/target"].value == pytest.approx(costs, abs=500)
    pools = 12_536_880 + 2_400_315 + 20_659_673 + 4_052_160 + 6_607_118 + 2_003_459 + transmission
    assert model["revenue/total/allocated"].value == pytest.approx(pools, abs=0.5)


@pytest.mark.parametrize(
    ("figure", "rise", "dollars"),
    [
        ("revenue/wacc/value", 0.01, 3_202_110),
        ("grid_exit_points/Gore/interconnection_cost", 1000, 1000),
        ("generators/local_generators/payment", 1000, 1000),
    ],
)
def test_a_cost_moves_the_target_and_the_charges_alike(case, model, figure, rise, dollars):
    raised = calculate(case, overrides={figure: model[figure].value + rise})
    for total in ("revenue/total/target", "revenue/total/allocated"):
        assert raised[total].value - model[total].value == pytest.approx(dollars)


def test_a_customer_pays_the_rates_of_its_own_sites(profiled):
    demand = 110 * 0.39
    expected = {
        "connection": 10.70 * demand + 5.26 * 40 + 1.73 * 80,
        "interconnection": 90.66 * 50,
        "subtransmission_supply": 59.37 * demand + 26.50 * 40 + 8.46 * 80,
        "subtransmission_maintenance": 8.28 * demand + 2.74 * 400,
    }
    for pool, dollars in expected.items():
        assert paid(profiled, METERED, pool) == pytest.approx(dollars, rel=0.001)
    by_profile = 39.13 * demand + 33.65 * 40 + 7.36 * 80
    assert paid(profiled, STANDARD, "interconnection") == pytest.approx(by_profile, rel=0.001)


def test_distribution_is_by_distance_and_transformer_size(profiled):
    diversity = 0.75 + 0.20 * 100 / 2400
    expected = {
        (METERED, "rural_distribution_supply"): 0.59 * 200 * diversity * 4,
        (METERED, "rural_distribution_maintenance"): 666 * 4 * 0.7,
        (METERED, "transformers"): 380 * 4.40 + 665,
        (IRRIGATOR, "rural_distribution_maintenance"): 666 * 4,
        (STANDARD, "urban_distribution_supply"): 2.67 * 30 * 0.30 * 4,
        (STANDARD, "urban_distribution_maintenance"): 1611 * 4,
        (STANDARD, "transformers"): 380 * 1.44 + 38,
    }
    assert {key: paid(profiled, *key) for key in expected} == pytest.approx(expected)


def test_each_kind_of_customer_has_its_own_fixed_charge(profiled):
    def fixed_and_total(icp):
        fixed = profiled[f"individual_prices/{icp}/fixed_per_year"].value
        return fixed, profiled[f"individual_charges/{icp}/total"].value

    fixed, total = fixed_and_total(METERED)
    assert fixed == pytest.approx(total / 2)
    fixed, total = fixed_and_total(STANDARD)
    assert fixed == pytest.approx(total - 300 * 83.69)
    fixed, total = fixed_and_total(IRRIGATOR)
    assert fixed == pytest.approx(total)


def test_single_phase_groups_are_discounted_by_area(model):
    for code, pool, kva in [
        ("UD20P", "urban", 1114 * 20 * 0.30 * 0.90),
        ("RD20P", "rural", 1214 * 20 * 0.30 * 0.92),
    ]:
        assert model[f"{pool}_distribution_supply_groups/{code}/diversified_kva"].value == pytest.approx(kva)


def test_a_bill_at_the_meter_uses_the_price_on_sales(model):
    day_share = (37_303 + 46_948) / 116_087
    expected = 365 * 1.0007 + 9872 * day_share * 0.08369
    assert model["typical_bills/standard_home/bill"].value == pytest.approx(expected, abs=0.01)


def test_only_rural_prices_a_point_or_more_above_the_cap_are_errata(rows):
    capped = [row for row in rows if row.printed.id.startswith("rural_prices/") and row.finding]
    verdicts = {row.printed.id.split("/")[1]: row.verdict for row in capped}
    errata = {code for code, verdict in verdicts.items() if verdict == "erratum"}
    assert errata == {"RD08Q", "RS008Q", "RT015Q", "RT030Q"}
    assert (len(verdicts), list(verdicts.values()).count("differs")) == (11, 7)


def test_urban_and_rural_low_users_pay_the_same_distribution_charge(case):
    printed = pd.read_csv(case.folder / "published/group_network.csv", index_col=0).loc[["UDL20P", "RDL20P"]]
    assert (printed["distribution"] / printed["connections"]).round(2).tolist() == [182.35, 182.35]


@pytest.mark.parametrize(
    ("table", "old", "new"),
    [
        ("group_profiles", "UD20Q,21530", "UD20Q,25130"),
        ("customer_breakdown", "1415980.58,0.00", "1415980.58,700000.00"),
        ("customer_breakdown", "7406.89,72.86", "7406.89,27.86"),
        ("rural_prices", "0.1303", "0.1033"),
    ],
)
def test_a_slip_in_a_figure_that_cannot_be_derived_is_caught(copy, edit, table, old, new):
    edit(copy / f"published/{table}.csv", old, new)
    assert reconcile(calculate(copy)).unexplained
