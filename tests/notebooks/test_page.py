"""Changing a case from a cell, and keeping the change."""

import pandas as pd
import pytest
import yaml
from matplotlib.figure import Figure as Chart

from pricing_lib import InputError, calculate, explain, open_page

OVERHEAD = "pools/overhead/amount"


def text_of(shown):
    return " ".join(output["text/html"] for output in shown)


def test_an_assumption_flows_to_every_later_figure_and_shows_what_moved(page, shown):
    before = page.model["revenue/total/target"].value - page.model[OVERHEAD].value
    page.assume({OVERHEAD: "$3,000,000"})
    assert page.model["revenue/total/target"].value == pytest.approx(before + 3_000_000)
    assert page.model.figures().equals(calculate("example", overrides={OVERHEAD: 3e6}).figures())
    assert f"{before + 3_000_000:,.0f}" in text_of(shown)
    assert page.scenario and len(page.changes()) == 1


def test_a_driver_of_ones_own_shares_the_pools(page):
    groups = page.figures("groups")
    before = page.model["group_charges/RES15/total"].value
    page.use("groups", {"demand_kva": groups["connections"] * 8})
    assert page.model["groups/RES15/demand_kva"].value == 8 * groups.loc["RES15", "connections"].value
    assert page.model["group_charges/RES15/total"].value != pytest.approx(before)
    assert "connections" in str(explain(page.model, "groups/RES15/demand_kva")).casefold()


def test_a_new_column_can_be_weighted_as_a_driver(page):
    page.use("groups", {"root_size": page.figures("groups")["connections"] ** 0.5})
    page.use("individuals", {"root_size": dict.fromkeys(page.figures("individuals").index, 1)})
    weights = {one.id: 0 for one in page.model.matching("weights/overhead/*")}
    page.assume(weights | {"weights/overhead/root_size": 1})
    roots = page.model.numbers("groups")["connections"] ** 0.5
    paid = page.model.numbers("group_pool_charges")["overhead"]
    assert (paid / paid.sum()).tolist() == pytest.approx((roots / roots.sum()).tolist())


def test_a_formula_that_leaves_a_pool_short_says_so(page, capsys):
    totals, pools = page.figures("group_totals"), page.figures("pools")
    weights = page.figures("weights", rows=["overhead"])
    page.use(
        "group_rates",
        weights * pools.loc["overhead", "groups"] / 4 / totals.loc[["overhead"], weights.columns],
    )
    assert f"is ${0.75 * pools.loc['overhead', 'groups'].value:,.0f} short" in capsys.readouterr().err


def test_what_is_kept_gives_the_same_figures_under_calc(run_command, tmp_path, shown):
    page = open_page("example", "higher-wacc", {OVERHEAD: 2_500_000}, solve=True)
    page.use("groups", {"demand_kva": page.figures("groups")["connections"] * 8})
    page.keep(tmp_path / "mine.yaml")
    assert list(yaml.safe_load((tmp_path / "mine.yaml").read_text())["formulas"]) == ["groups/*/demand_kva"]
    assert calculate("example", tmp_path / "mine.yaml").figures().equals(page.model.figures())
    assert open_page("example", tmp_path / "mine.yaml").model.figures().equals(page.model.figures())
    assert run_command("calc", "example", "--scenario", tmp_path / "mine.yaml")[0] == 0


def test_keep_never_overwrites_another_file(page, tmp_path):
    (tmp_path / "mine.yaml").write_text("name: Mine")
    page.assume({OVERHEAD: 1e6})
    with pytest.raises(InputError, match="already exists"):
        page.keep(tmp_path / "mine.yaml")
    assert (tmp_path / "mine.yaml").read_text() == "name: Mine"
    page.keep(tmp_path / "mine.yaml", overwrite=True)
    assert calculate("example", tmp_path / "mine.yaml")[OVERHEAD].value == 1e6


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda page: page.assume({"pools/overheads/amount": 1}), f"Did you mean {OVERHEAD}"),
        (lambda page: page.assume({"revenue/total/target": 1}), "is a result"),
        (lambda page: page.assume({OVERHEAD: "lots"}), "not a number"),
        (lambda page: page.assume([OVERHEAD, 1]), "ids with values"),
        (lambda page: page.use("group_rate", page.figures("group_rates") * 2), "Did you mean group_rates"),
        (lambda page: page.use("group_rates", page.figures("group_rates").T), "swapped"),
        (lambda page: page.use("group_rates", page.figures("group_rates") * 2), "circular"),
        (lambda page: page.use("groups", {"total_mwh": page.figures("group_charges")["total"]}), "circular"),
        (lambda page: page.use("groups", {"connections": pd.Series({"RES15": None})}), "is empty"),
        (lambda page: page.use("groups", 3), "needs a frame"),
    ],
)
def test_a_bad_change_is_refused_and_leaves_the_model(page, change, cause):
    before = page.model
    with pytest.raises(InputError, match=cause):
        change(page)
    assert page.model is before


def test_a_figure_read_before_a_change_is_not_used_after_it(page):
    groups = page.figures("groups")
    page.assume({"groups/RES15/connections": 5000})
    with pytest.raises(InputError, match="read before a change"):
        page.use("groups", {"total_mwh": groups["connections"] * 8})


def test_tables_plot_and_save_as_plain_numbers(page, tmp_path):
    totals = page.model.numbers("group_charges").total
    assert totals.dtype == float and totals.describe()["max"] == totals.max()
    for series in (totals, page.model.table("group_charges").total):
        axes = series.plot.bar(ax=Chart().subplots())
        assert [bar.get_height() for bar in axes.patches] == totals.tolist()
    page.model.numbers("groups").to_excel(tmp_path / "groups.xlsx")
    assert pd.read_excel(tmp_path / "groups.xlsx").name.tolist() == page.model.table("groups").name.tolist()


def test_an_id_copied_from_the_pdf_is_the_same_id(page):
    copied = OVERHEAD.replace("/", "/\N{ZERO WIDTH SPACE}")
    page.assume({copied: 3_000_000})
    assert page.model[OVERHEAD].value == page.model[copied].value == 3_000_000
    assert "3,000,000" in str(explain(page.model, copied))
