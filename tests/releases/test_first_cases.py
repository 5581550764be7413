"""People have copied the first release's cases and scenarios."""

import json

import pytest

from pricing_lib import calculate, reconcile

CASES = ("eil-2018", "eil-2023", "example", "ntl-2020", "ojv-2019", "tpc-2012")


@pytest.mark.parametrize("solve", [False, True])
@pytest.mark.parametrize("case", CASES)
def test_a_case_gives_the_same_figures(first_release, case, solve):
    then = json.loads((first_release / f"figures/{case}{'-solved' * solve}.json").read_text())
    model = calculate(first_release / "data" / case, solve=solve)
    assert {name: model[name].value for name in then} == pytest.approx(then, rel=1e-11, abs=1e-7)


@pytest.mark.parametrize("case", CASES)
def test_a_case_keeps_the_causes_of_its_differences(first_release, case):
    assert not reconcile(first_release / "data" / case).unexplained


def test_each_scenario_still_applies(first_release):
    case = first_release / "data/example"
    prices = calculate(case).numbers("prices")
    scenarios = sorted((first_release / "data/scenarios").glob("*.yaml"))
    assert len(scenarios) == 3
    for scenario in scenarios:
        assert not calculate(case, scenario).numbers("prices").equals(prices)
