"""Formulas in scenarios, drivers and revenue lines."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pricing_lib import InputError, calculate
from pricing_lib.tracing.formula import Evaluator, FormulaError
from pricing_lib.tracing.formula_writing import FormulaWriter
from pricing_lib.tracing.graph import ancestry

EXAMPLE = calculate("example")
HOMES = EXAMPLE["groups/RES15/connections"].value
GROUPS = EXAMPLE.numbers("groups")


def value_of(text):
    return Evaluator(EXAMPLE.ledger, "groups/RES15/mine").evaluate(text).value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("=2 + 3 * 4", 14),
        ("2 × (3 − 1) ÷ 8", 0.5),
        ("2^3", 8),
        ("1.5e3 + 10 %", 1500.1),
        ("007", 7),
        ("ROUND(2.5, 0) + Max(1, 2)", 5),
        ("{connections} * 8", HOMES * 8),
        ("{ groups / @ / connections }", HOMES),
        ("sum({groups/*/connections})", GROUPS.connections.sum()),
        ("sum({groups/*/connections} * {groups/*/capacity_kva})", GROUPS.connections @ GROUPS.capacity_kva),
        ("if_at_least(5, 5, 1, 2) + clamp(7) + lookup(20, 15, 1, 30, 10)", 12),
    ],
)
def test_a_formula_as_people_type_it(text, expected):
    assert value_of(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        *("", "1 +", "2 3", "2(3)", "(1", "1, 2", "1,000", "1_000", "0x10", "1 // 2", "5 % 2", "1 # note", "1 < 2"),
        *("$5", "connections", "{connections", "{}", "{conections}", "{groups/*/connections}", "sum", "sum()"),
        *("1 / 0", "9^9^9", "(0 - 8)^0.5", "round(1.234)", "max(*1)", "__import__('os')", "{connections}.value"),
        pytest.param("(" * 5000 + "1" + ")" * 5000, id="deep"),
        pytest.param("1+" * 200_000 + "1", id="long"),
    ],
)  # fmt: skip
def test_anything_else_is_refused(text):
    with pytest.raises(FormulaError):
        value_of(text)


PIECES = [*"+-*/^(),%{}.@#= 0123456789eE×", "**", "sum(", "round(", "min(", "lookup(", " where ", "[name]"]
PIECES += ["{connections}", "{groups/*/connections}", "{groups/", "{prices/*/*}", "RES15", "/"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_gives_a_number_or_a_clear_error(text):
    try:
        assert math.isfinite(value_of(text))
    except FormulaError as error:
        assert str(error)[0].islower()


def combined(parts):
    sums = {"+": float.__add__, "-": float.__sub__, "*": float.__mul__}
    return st.builds(
        lambda left, sign, right: (f"({left[0]} {sign} {right[0]})", sums[sign](left[1], right[1])),
        parts,
        st.sampled_from(list(sums)),
        parts,
    )


numbers = st.floats(-1e4, 1e4).map(lambda number: (repr(number), number))


@settings(max_examples=100)
@given(st.recursive(numbers | st.just(("{connections}", float(HOMES))), combined, max_leaves=8))
def test_arithmetic_is_read_rightly_and_written_back_the_same(sample):
    text, expected = sample
    figure = Evaluator(EXAMPLE.ledger, "groups/RES15/mine").evaluate(text)
    assert figure.value == pytest.approx(expected)
    assert value_of(FormulaWriter(EXAMPLE.ledger).text(figure)) == pytest.approx(expected, abs=1e-6)


def test_a_scenarios_formula_replaces_every_row_and_is_traced():
    model = calculate(
        "example", {"formulas": {"group_pool_charges/*/overhead": "100 * {groups/@/connections}"}}
    )
    assert model.numbers("group_pool_charges").overhead.tolist() == (100 * GROUPS.connections).tolist()
    behind = set(ancestry([model["revenue/total/allocated"]]))
    assert model["group_pool_charges/RES15/overhead"] in behind
    assert not behind & set(model.ledger.displaced.values())
    assert any("short" in warning for warning in model.warnings)


def test_a_formula_may_use_a_figure_that_comes_later():
    model = calculate("example", {"formulas": {"prices/RES15/fixed": "{group_charges/RES15/total} / 1e7"}})
    assert model["prices/RES15/fixed"].value == model["group_charges/RES15/total"].value / 1e7


@pytest.mark.parametrize(
    ("formulas", "cause"),
    [
        ({"pools/overhead/amount": "{revenue/total/target} / 10"}, "circular. It needs revenue/total/target"),
        ({"groups/*/total_mwh": "2 * {total_mwh}"}, "uses that figure itself"),
        ({"groups/*/a": "{b}", "groups/*/b": "{a}"}, "circular"),
        ({"group/*/total_mwh": "1"}, "Did you mean groups"),
        ({"groups/RES51/total_mwh": "1"}, "no such row"),
        ({"groups/RES15/total_mhw": "1"}, "Did you mean total_mwh"),
        ({"groups/*/total_mwh": "{conections}"}, "Did you mean groups/RES08/connections"),
        ({"groups/RES15/connections": "0 - 5"}, "negative"),
        ({"total_mwh": "1"}, "table/row/column"),
    ],
)
def test_a_bad_formula_names_its_fault(formulas, cause):
    with pytest.raises(InputError, match=cause):
        calculate("example", {"formulas": formulas})


def test_a_figure_that_nothing_uses_is_named():
    warnings = calculate("example", {"formulas": {"groups/*/total_mhw": "{connections}"}}).warnings
    assert any("no other figure uses total_mhw" in warning for warning in warnings)


def test_a_driver_and_a_revenue_line_of_ones_own(copy_case, edit):
    spec = copy_case("starter") / "case.yaml"
    edit(spec, "drivers:\n", "drivers:\n  root_kw: {unit: ratio, formula: '{demand_kw} ^ 0.5'}\n")
    edit(spec, "weights: {total_mwh: 1}", "weights: {root_kw: 1}")
    edit(spec, "  target: [", "    levy: {formula: '1% * {revenue/network_costs/value}'}\n  target: [levy, ")
    model, usual = calculate(spec), calculate("starter")
    levy = usual["revenue/network_costs/value"].value / 100
    assert model["revenue/total/target"].value == pytest.approx(usual["revenue/total/target"].value + levy)
    roots = model.numbers("groups").demand_kw ** 0.5
    paid = model.numbers("group_pool_charges").pass_through
    assert (paid / paid.sum()).tolist() == pytest.approx((roots / roots.sum()).tolist())
