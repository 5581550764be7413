"""The sections on marginal cost and subsidies drive the model, and are silent without their inputs."""

import pytest

from pricing_lib import calculate, open_page

NO_GROWTH = {"growth/*/peak_kw": 30_000}
COSTLY = {"growth/2028/subtransmission_capex": 2e8}


@pytest.mark.parametrize(
    ("rule", "overrides"),
    [(True, {}), ("energy", {}), (True, COSTLY), (True, NO_GROWTH), ("none", NO_GROWTH)],
)
def test_unchanged_they_change_nothing(run_cells, shown, rule, overrides):
    page = open_page("starter", {"price_rules": {"marginal_cost": rule}}, overrides)
    before = page.model
    for number in ("13", "14"):
        assert run_cells(number, page).model is before, page.changes()
    text = " ".join(output["text/plain"] for output in shown)
    assert text.count("no regulator's rule") == 2
    assert ("no growth in the peak" in text) == (overrides == NO_GROWTH)
    assert ("negative residual" in text) == (overrides == COSTLY)


@pytest.mark.parametrize(
    ("number", "old", "new", "figure_id", "factor"),
    [
        ("13", "spending.cumsum()", "2 * spending.cumsum()", "marginal_cost/total/per_kw", 2),
        ("13", "code_costs[costs.index] *", "3 * code_costs[costs.index] *", "prices/GEN/peak", 3),
        ("14", "avoidable = paid", "avoidable = 2 * paid", "subsidy_range/GEN/avoidable_cost", 2),
        ("14", "capital + yearly", "0 * capital + 0 * yearly", "contributions/rural_home/contribution", 0),
    ],
)
def test_altering_a_step_changes_the_model(run_cells, shown, tmp_path, number, old, new, figure_id, factor):
    page = open_page("starter", "marginal-cost")
    before = page.model[figure_id].value
    run_cells(number, page, old, new)
    assert page.model[figure_id].value == pytest.approx(before * factor, rel=0.002)
    page.keep(tmp_path / "kept.yaml")
    assert calculate("starter", tmp_path / "kept.yaml").figures().equals(page.model.figures())


def test_they_show_nothing_for_a_case_without_the_inputs(run_cells, shown):
    page = open_page("eil-2023")
    for number in ("13", "14"):
        run_cells(number, page)
    assert shown == []
