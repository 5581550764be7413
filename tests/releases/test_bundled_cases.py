"""People's scripts and scenarios name the bundled cases' figures by the ids of the first release."""

import json
from functools import cache
from itertools import product

import pytest

from pricing_lib import calculate, load_case
from pricing_lib.tracing import Ledger

CASES = ("eil-2018", "eil-2023", "example", "ntl-2020", "ojv-2019", "tpc-2012")
# These lacked a cost of capital or a price for peak times then, too.
REFUSED = {("eil-2018", "stronger-peak"), ("eil-2023", "higher-wacc"), ("tpc-2012", "stronger-peak")}
APPLIED = sorted(set(product(CASES, ("higher-wacc", "more-fixed", "stronger-peak"))) - REFUSED)
model_of = cache(calculate)


@pytest.mark.parametrize("solve", [False, True])
@pytest.mark.parametrize("case", CASES)
def test_every_figure_keeps_its_id(first_release, case, solve):
    then = json.loads((first_release / f"figures/{case}{'-solved' * solve}.json").read_text())
    model = calculate(model_of(case).case, solve=True) if solve else model_of(case)
    assert [name for name in then if name not in model] == []


@pytest.mark.parametrize("case", CASES)
def test_every_input_can_still_be_set(first_release, case):
    today = model_of(case)
    inputs = [figure.id for figure in Ledger(load_case(first_release / "data" / case).tables)]
    again = calculate(today.case, overrides={name: today[name].value for name in inputs})
    assert all(again[name].kind == "assumed" for name in inputs)
    assert again["revenue/total/allocated"].value == pytest.approx(today["revenue/total/allocated"].value)


@pytest.mark.parametrize(("case", "scenario"), APPLIED)
def test_a_scenario_applies_wherever_it_did(first_release, case, scenario):
    today = model_of(case)
    changed = calculate(today.case, first_release / f"data/scenarios/{scenario}.yaml")
    assert not changed.numbers("prices").equals(today.numbers("prices"))
