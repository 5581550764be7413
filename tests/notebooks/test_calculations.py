"""What a notebook computes is the model's own."""

import ast

import nbformat
import pytest

from pricing_lib import calculate, list_cases, open_page
from pricing_lib.files import bundled

NOTEBOOKS = sorted(bundled("notebooks").glob("*.ipynb"))
SERIES = [path.name[:2] for path in NOTEBOOKS if path.name < "20"]


@pytest.mark.parametrize(
    ("case", "solve"), [*((case, False) for case in list_cases()), ("example", True), ("starter", True)]
)
def test_unchanged_notebooks_give_exactly_the_figures_of_calc(run_cells, case, solve):
    page = open_page(case, solve=solve)
    before = page.model
    for number in SERIES:
        assert run_cells(number, page).model is before, f"{number}: {page.changes()}"
    assert page.model.figures().equals(calculate(case, solve=solve).figures())


@pytest.mark.parametrize(
    ("number", "old", "new", "figure_id", "factor"),
    [
        ("01", "kept * rate / (1 - rate)", "kept * rate", "revenue/tax/value", 0.72),
        ("01", "target = parts.sum()", "target = parts.sum() * 1.02", "revenue/total/target", 1.02),
        ("02", "+ sum(climbs)", "+ 0 * sum(climbs)", "groups/GEN100/diversified_kva", 25 / 35),
        ("03", "rates = weights", "rates = 3 * weights", "group_pool_charges/RES15/connection", 3),
        ("04", "rates = weights", "rates = 3 * weights", "group_charges/RES15/subtransmission", 3),
        ("05", "charges = by_driver", "charges = 2 * by_driver", "group_charges/RES15/distribution", 2),
        ("06", '(lines["rate"] *', '(2 * lines["rate"] *', "all_charges/individuals/overhead", 2),
        ("07", '"total": charges.sum', '"total": 1.1 * charges.sum', "revenue/total/allocated", 1.1),
        (
            "08",
            'revenue = page.figures("prices"',
            'revenue = 2 * page.figures("prices"',
            "code_revenue/RES15/collected",
            2,
        ),
    ],
)
def test_altering_a_notebooks_calculation_changes_the_model(
    run_cells, page, tmp_path, number, old, new, figure_id, factor
):
    before = page.model[figure_id].value
    run_cells(number, page, old, new)
    assert page.model[figure_id].value == pytest.approx(before * factor)
    assert len(page.changes())

    page.keep(tmp_path / "kept.yaml")
    assert calculate("example", tmp_path / "kept.yaml").figures().equals(page.model.figures())


@pytest.mark.parametrize(
    ("number", "old", "new", "figure_id", "factor"),
    [
        ("09", "return units *", "return 2 * units *", "code_bills/LOW_low/bill", 2),
        ("12", "costs = years(", "costs = 1.01 * years(", "roadmap/2027/target", 1.01),
        ("12", "(1 + interest) ** lag", "1", "roadmap/2028/wash_up_due", 1.05**-2),
    ],
)
def test_altering_a_bill_or_the_roadmap_changes_the_model(
    run_cells, tmp_path, number, old, new, figure_id, factor
):
    page = open_page("starter")
    before = page.model[figure_id].value
    run_cells(number, page, old, new)
    assert page.model[figure_id].value == pytest.approx(before * factor)
    years = page.model.numbers("roadmap")
    assert list(years["collected"]) == pytest.approx(list(years["target"]), rel=0.0005)

    page.keep(tmp_path / "kept.yaml")
    assert calculate("starter", tmp_path / "kept.yaml").figures().equals(page.model.figures())


def test_the_notebooks_leave_a_scenarios_formulas_standing(run_cells, shown):
    """One figure of each column is replaced, so a step that skipped over any of them would undo it."""
    usual = calculate("starter")
    results = {
        tuple(one.id.split("/")[::2]): one for one in usual.matching("*") if one.operands and one.value
    }
    formulas = {one.id: repr(one.value * 0.999) for one in results.values()}
    page = open_page("starter", {"formulas": formulas})
    before = page.model
    for number in SERIES:
        assert run_cells(number, page).model is before, f"{number}: {page.changes().tail(2).values}"
    assert any("takes the place of this step" in output["text/plain"] for output in shown)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_uses_only_the_public_face(path):
    code = "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code")
    nodes = list(ast.walk(ast.parse(code)))
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert {name for name in modules if name.startswith("pricing_lib")} <= {
        "pricing_lib",
        "pricing_lib.notebook",
    }
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert not attributes & {"ledger", "allocations", "tariff", "case"}
