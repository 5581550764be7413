"""Prices from marginal cost collect the target in the way that the rules choose."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from pricing_lib import InputError, calculate, comply, roadmap

# Brown and Faruqui (Brattle, for the AEMC, 2014), tables 10 to 21: $300 of marginal cost for 6,500 kWh.
PER_KW = 300 / 6500 * 8760
USE = {"SMALL": 3000, "MIDDLE": 6500, "LARGE": 10_000}
GROUPS = "code,connections,kwh\nSMALL,20,60000\nMIDDLE,60,390000\nLARGE,20,200000\n"


def priced(case, scope="network", overrides=None, rules=(), **choices):
    return calculate(
        case, {"price_rules": {"marginal_cost": choices, "scope": scope, **dict(rules)}}, overrides
    )


def bills(model):
    return [model[f"code_revenue/{code}/average_bill"].value for code in USE]


def miss(model):
    return abs(model["revenue/total/collected"].value / model["revenue/total/target"].value - 1)


@pytest.fixture
def brattle(paper_case):
    def write(fixed=150, target=100_000):
        prices = "code,fixed,energy\n" + "".join(f"{code},{fixed},0.13076923\n" for code in USE)
        return paper_case(target, PER_KW, groups=GROUPS, prices=prices)

    return write


@pytest.mark.parametrize(
    ("fixed", "printed"),
    [(150, [542.31, 1000, 1457.69]), (250, [596.15, 1000, 1403.85]), (350, [650, 1000, 1350])],
)
def test_brattle_with_the_rest_on_energy(brattle, fixed, printed):
    assert bills(priced(brattle(fixed), residual="energy")) == approx(printed, abs=0.005)


def test_brattle_with_small_users_protected(brattle):
    model = priced(brattle(), protect_below_kwh=5000)
    assert bills(model) == approx([542.31, 1074.04, 1235.58], abs=0.005)
    assert list(model.numbers("prices")["fixed"]) == approx([403.85, 774.04, 774.04], abs=0.005)


def test_by_connection_everyone_pays_the_same_residual(brattle):
    assert list(priced(brattle()).numbers("prices")["fixed"]) == approx([700] * 3, abs=0.001)


def test_a_negative_residual_lowers_the_signals_or_is_a_credit(brattle):
    """Marginal cost comes to $30,000, and the target is $24,000."""
    case = brattle(target=24_000)
    assert list(priced(case).numbers("prices").loc["SMALL"]) == approx([0, 0.8 * 300 / 6500], abs=1e-7)
    credited = priced(case, allow_credit=True).numbers("prices").loc["SMALL"]
    assert list(credited) == approx([-60, 300 / 6500], abs=1e-4)


def test_fixed_prices_give_way_before_the_signals_do(brattle):
    prices = priced(brattle(target=35_000), residual="energy").numbers("prices").loc["LARGE"]
    assert list(prices) == approx([50, 300 / 6500], abs=1e-4)


def test_by_capacity_a_code_without_such_a_price_keeps_its_share(paper_case):
    """At 1c a kWh of marginal cost. The stated prices collect $20,000, $30,000 and $50,000."""
    components = """price_components:
  fixed: {basis: connection, per: year}
  capacity: {basis: capacity, per: year, quantity: kva}
  energy: {basis: energy, quantity: kwh}"""
    groups = "code,connections,kwh,kva\nHOME,10,100000,\nSHOP,10,100000,1000\nMILL,10,100000,3000\n"
    prices = "code,fixed,capacity,energy\nHOME,1000,,0.1\nSHOP,1000,10,0.1\nMILL,1000,10,0.1\n"
    model = priced(paper_case(100_000, 87.6, components, groups=groups, prices=prices), residual="capacity")
    assert list(model.numbers("prices")["fixed"]) == [1900, 1000, 1000]
    assert list(model.numbers("prices")["capacity"].dropna()) == [14.5, 14.5]


LOW_USER = """price_rules: {break_even_kwh: 8000}
price_components:
  fixed: {basis: connection}
  energy: {basis: energy, quantity: kwh, decimals: 6}"""


def test_a_low_user_pays_the_cap_and_breaks_even(paper_case):
    """At $2 a day and 1c, HOME pays $83,000. LOW adds 1.10 × 365 / 8,000 a kWh, and pays $56,925."""
    groups = "code,option,standard_code,connections,kwh\nHOME,,,100,1000000\nLOW,low_user,HOME,100,400000\n"
    prices = "code,fixed,energy\nHOME,1,0.1\nLOW,0.5,0.12\n"
    model = priced(paper_case(139_925, 87.6, LOW_USER, 2026, groups=groups, prices=prices))
    assert model.numbers("prices").to_numpy().tolist() == [[2, 0.01], [0.9, 0.060187]]


def test_a_low_user_with_no_twin_recovers_the_rest_on_energy(paper_case):
    groups = "code,option,standard_code,connections,kwh\nLOW,low_user,none,100,400000\n"
    case = paper_case(52_850, 87.6, LOW_USER, 2026, groups=groups, prices="code,fixed,energy\nLOW,0.9,0.1\n")
    assert priced(case).numbers("prices").to_numpy().tolist() == [[0.9, 0.05]]


def test_starter_collects_its_target_with_its_signals_exact(starter):
    model = calculate(starter, "marginal-cost")
    assert miss(model) < 0.0005 and not comply(model).failures and not model.warnings
    for name in ("peak", "off_peak", "controlled", "peak_export"):
        assert model[f"prices/RES/{name}"].value == round(model[f"marginal_prices/RES/{name}"].value, 4)
    assert not [figure.id for figure in model.ledger.matching("prices/*") if figure.op == "solved"]


@settings(max_examples=20)
@given(
    residual=st.sampled_from(["connection", "capacity", "energy"]),
    scope=st.sampled_from(["network", "group"]),
    capex=st.sampled_from([0, 2e6, 2e7, 2e8]),
    protected=st.sampled_from([None, 6000]),
    allow_credit=st.booleans(),
)
def test_any_choice_collects_the_target_within_the_low_user_rules(
    starter, residual, scope, capex, protected, allow_credit
):
    choices = {"residual": residual, "protect_below_kwh": protected, "allow_credit": allow_credit}
    model = priced(starter, scope, {"growth/2028/subtransmission_capex": capex}, **choices)
    assert miss(model) < 0.0005
    assert all(finding.verdict == "pass" for finding in comply(model).of("low_user_cap", "break_even"))
    if not allow_credit:
        assert (model.numbers("prices").drop(columns="peak_export").fillna(0) >= 0).all().all()
    if protected:
        before = calculate(starter)["code_revenue/LOW/average_bill"].value
        assert model["code_revenue/LOW/average_bill"].value <= before + 0.5


def test_a_cap_on_bills_moves_the_residual_and_keeps_the_signal(starter):
    model = priced(starter, "group", rules={"max_bill_rise": 0.1})
    assert miss(model) < 0.0005
    assert model["solving/RES/moved"].value > 0
    signal, found = (model.numbers(name).loc["GEN"] for name in ("cost_based_prices", "prices"))
    assert found["peak"] - found["off_peak"] == approx(signal["peak"] - signal["off_peak"], abs=0.0003)
    assert model.numbers("typical_bills")["change_share"].max() <= 0.1 + 1e-9


def test_marginal_cost_is_a_destination_for_the_roadmap(copy_case, edit):
    case = copy_case("starter")
    edit(case / "case.yaml", "destination: {fixed_share: 62%,", "destination: {marginal_cost: connection,")
    path = roadmap(case, years=7)
    years, peak = path.frame(), path.prices().query("code == 'RES'")["peak"]
    assert list(years["collected"]) == approx(list(years["target"]), rel=0.0005)
    assert years["largest_bill_rise"].max() <= 0.1 + 1e-9 and years["status"].iloc[-1] == "arrived"
    assert peak.is_monotonic_decreasing and peak.iloc[-1] == approx(111.87 * 0.83 / 2088, abs=5e-5)


def test_a_held_price_stays(starter):
    model = priced(starter, rules={"hold": "*/peak_export, GEN/peak"})
    assert (model["prices/RES/peak_export"].value, model["prices/GEN/peak"].value) == (
        model["starting_prices/RES/peak_export"].value,
        model["starting_prices/GEN/peak"].value,
    )
    assert miss(model) < 0.0005


def test_rules_that_cannot_hold_are_named(brattle):
    with pytest.raises(InputError, match="no other code is left to pay"):
        priced(brattle(target=110_000), protect_below_kwh=20_000)
    with pytest.raises(InputError, match="cannot go with peak_factor"):
        priced(brattle(), rules={"peak_factor": 2})
    with pytest.raises(InputError, match="needs a table growth"):
        calculate("example", "marginal-cost")


@pytest.mark.parametrize("residual", ["connection", "energy"])
def test_a_code_with_no_price_on_use_keeps_its_own_share(paper_case, residual):
    """The stated prices collect $20,000, $79,000 and $1,000, and the target is 10% more."""
    groups = "code,connections,kwh\nHOME,10,100000\nSMELTER,1,\nSIGNS,50,\n"
    prices = "code,fixed,energy\nHOME,1000,0.1\nSMELTER,79000,\nSIGNS,20,\n"
    model = priced(paper_case(110_000, 87.6, groups=groups, prices=prices), residual=residual)
    assert list(model.numbers("code_revenue")["collected"]) == approx([22_000, 86_900, 1100])


@pytest.mark.parametrize(("target", "fixed", "energy"), [(11_000, 1000, 0.04), (500, 0, 0.035)])
def test_the_price_after_its_discount_is_the_signal(paper_case, target, fixed, energy):
    """Marginal cost is 1c a kWh, or $1,000 in all, and 3c a kWh is given back."""
    tables = {"prices": "code,fixed,energy\nHOME,500,0.1\n", "discounts": "code,energy\nHOME,0.03\n"}
    model = priced(paper_case(target, 87.6, groups="code,connections,kwh\nHOME,10,100000\n", **tables))
    assert list(model.numbers("prices").loc["HOME"]) == approx([fixed, energy])


@pytest.mark.parametrize("held", ["SMALL", "LARGE"])
def test_the_others_make_up_for_a_code_that_is_held_whole(brattle, held):
    model = priced(brattle(target=110_000), rules={"hold": f"{held}/*"})
    assert list(model.numbers("prices").loc[held]) == [150, 0.13076923]
    assert miss(model) < 1e-6
