"""The subsidy-free range, bill alignment and capital contributions."""

import pandas as pd
import pytest
from pytest import approx

from pricing_lib import InputError, bill_alignment, calculate, comply

PRICES = "code,fixed,energy\nTOWN,200,0.1\nHUTS,200,0.1\n"


@pytest.fixture
def simeone(paper_case):
    """Simeone and others 2023, appendix C: 750, 850 and 950 kWh a month, and a marginal cost of 5.9c."""
    groups = "code,connections,kwh\nLOW,250,2250000\nMID,500,5100000\nHIGH,250,2850000\n"
    prices = "code,fixed,energy\n" + "".join(
        f"{code},60,{940 / 10_200:.10f}\n" for code in ("LOW", "MID", "HIGH")
    )
    return calculate(paper_case(1_000_000, 0.059 * 8760, groups=groups, prices=prices))


def test_alignment_by_code(simeone):
    assert simeone["alignment_totals/total/residual"].value == approx(398_200, abs=0.01)
    table = simeone.numbers("alignment")[["by_connection", "by_energy"]]
    assert list(table.loc["LOW"]) == approx([-39.79, 7.06], abs=0.005)
    assert list(table.mul([250, 500, 250], axis="index").sum()) == approx([0, 0], abs=1e-6)


def test_alignment_by_customer(simeone, tmp_path):
    """The low user, for a whole year and for a fifth of one."""
    times = pd.date_range("2029-04-01", "2030-04-01", freq="30min", tz="Pacific/Auckland")[:-1]
    year = pd.DataFrame({"icp": "A", "start": times, "kwh": 9000 / len(times)})
    pd.concat([year, year[-73 * 48 :].assign(icp="B")]).to_csv(tmp_path / "meters.csv", index=False)
    table = bill_alignment(simeone, tmp_path / "meters.csv", "LOW", quiet=True).set_index("icp")
    assert list(table.loc["A", ["kwh", "marginal_cost"]]) == approx([9000, 531])
    assert list(table["by_connection"]) == approx([-39.79, -39.79 / 5], abs=0.01)
    assert list(table["by_energy"]) == approx([7.06, 7.06 / 5], abs=0.01)


def test_alignment_by_customer_needs_marginal_costs(tmp_path):
    with pytest.raises(InputError, match="growth and peak_chances"):
        bill_alignment("example", tmp_path)


def test_the_range_is_worked_out_where_it_is_not_stated(paper_case):
    """A pool of $100,000, of which 30% scales with the customers. TOWN is allocated 90% of it."""
    groups = "code,connections,kwh,off_grid_cost_per_icp\nTOWN,90,750000,5000\nHUTS,10,50000,600\n"
    case = paper_case(
        0, pools="pool,amount,avoidable_share\nnetwork,100000,30%\n", groups=groups, prices=PRICES
    )
    model = calculate(case)
    found = model.numbers("subsidy_range")[["avoidable_cost", "standalone_cost"]]
    assert found.to_numpy().ravel() == approx([27_000, 97_000, 3000, 6000])
    assert {one.subject: one.verdict for one in comply(model).of("subsidy_free")} == {
        "TOWN": "pass",
        "HUTS": "fail",
    }


def test_a_stated_cost_stands(paper_case, edit):
    groups = (
        "code,connections,kwh,avoidable_cost,standalone_cost\nTOWN,90,750000,1000,\nHUTS,10,50000,,9000\n"
    )
    case = paper_case(
        0, pools="pool,amount,avoidable_share\nnetwork,100000,30%\n", groups=groups, prices=PRICES
    )
    edit(case / "case.yaml", "kwh: kWh", "kwh: kWh, avoidable_cost: $, standalone_cost: $")
    found = calculate(case).numbers("subsidy_range")[["avoidable_cost", "standalone_cost"]]
    assert found.to_numpy().ravel() == approx([1000, 71_000, 3000, 9000])


@pytest.fixture
def connecting(paper_case):
    def write(rows):
        return paper_case(
            1e5,
            groups="code,connections,kwh\nTOWN,90,750000\nHUTS,10,50000\n",
            prices=PRICES,
            discounts="code,fixed\nTOWN,50\n",
            growth="year,peak_kw,lines_capex\n1,100,0\n2,101,1000\n",
            parameters="parameter,value\ndiscount_rate,10%\nasset_life,1\ngrowth_opex_share,2%\n",
            new_connections=f"connection,code,connections,kwh,peak_kw,capital_cost,line_charges,years\n{rows}\n",
        )

    return write


def test_the_worked_example_in_the_guide(starter):
    found = calculate(starter).numbers("contributions").loc["rural_home"]
    assert list(found[["cost", "revenue", "contribution"]]) == approx([39_712, 18_071, 21_641], abs=0.5)


def test_a_contribution_is_what_line_charges_leave_unpaid(connecting):
    """A kW costs 1,000 × (1.1 + 0.02) a year, and $1 for two years is worth 1/1.1 + 1/1.21 = 1.735537."""
    rows = "far,town,,8000,0.5,10000,,2\nnear,TOWN,,8000,,1000,,2\nstreet,TOWN,3,24000,1.5,30000,,2\nmill,,,,,5000,2200,"
    found = calculate(connecting(rows)).numbers("contributions")
    far = 10_000 + (560 + 200 - 950) * 1.735537
    assert found["line_charges"].to_dict() == approx({"far": 950, "near": 950, "street": 2850, "mill": 2200})
    assert list(found["contribution"]) == approx([far, 0, 3 * far, 5000 - 2100 / 1.1], abs=0.005)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("a,TWON,,8000,,1000,,2", "Did you mean TOWN"),
        ("a,TOWN,,,,1000,,2", 'column "kwh": is empty'),
        ("a,TOWN,,8000,,,,2", 'column "capital_cost": is empty'),
        ("a,,,8000,,1000,,2", "Give a price code, or the line_charges"),
        ("a,TOWN,,8000,,1000,,0", "more than 0"),
        ("a,TOWN,,8000,,1000,,2056", "at most 200"),
        ("a,TOWN,0,8000,,1000,,2", "should be 1 or more"),
    ],
)
def test_a_slip_in_a_new_connection_is_named(connecting, row, message):
    with pytest.raises(InputError, match=message):
        calculate(connecting(row))
