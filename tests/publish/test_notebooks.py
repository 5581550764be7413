"""The stored outputs are those of a cold run. `make refresh` stores them again."""

import nbformat
import papermill
import pytest
from pytest_notebook.nb_regression import NBRegressionFixture

from pricing_lib import list_cases
from pricing_lib.files import bundled
from pricing_lib.report.builder import SERIES
from pricing_lib.report.kernel import warm_kernel
from pricing_lib.report.outline import arrange
from pricing_lib.report.series import execute

NOTEBOOKS = sorted(bundled("notebooks").glob(SERIES))
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
# A chart's coordinates can differ in the last digit between processors.
CHARTS = "image/svg+xml"


def shown(path):
    outputs = (output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", []))
    return [{kind: data for kind, data in output.data.items() if kind != CHARTS} for output in outputs]


@each_notebook
def test_a_notebook_run_alone_gives_its_stored_outputs(path):
    ignored = ("/metadata/language_info", "/cells/*/metadata/execution", f"/cells/*/outputs/*/data/{CHARTS}")
    result = NBRegressionFixture(diff_ignore=ignored, exec_timeout=300).check(str(path), raise_errors=False)
    assert not result.diff_filtered, result.diff_string[:3000]


@each_notebook
def test_the_builds_warm_kernel_gives_the_same_outputs(built_report, path):
    assert shown(path)
    assert shown(built_report / "notebooks" / path.name) == shown(path)


def test_a_mistyped_parameter_is_an_error():
    with pytest.raises(papermill.PapermillExecutionError, match=r"scenaro: .* Did you mean scenario\?"):
        papermill.execute_notebook(NOTEBOOKS[1], None, {"scenaro": "higher-wacc"}, progress_bar=False)


@pytest.mark.parametrize("case", [name for name in list_cases() if name != "eil-2023"])
def test_each_case_shows_only_the_sections_that_apply(case):
    with warm_kernel() as kernel:
        document = arrange([execute(path, {"case": case}, kernel) for path in NOTEBOOKS])
    prose = "\n".join(cell.source for cell in document.cells if cell.cell_type == "markdown")
    assert "The method in six steps" in prose
    assert ("# Reconciliation" in prose) == (case != "example")
    assert ("by load flow" in prose) == (case == "example")
    assert ("## The cost of capital" in prose) == (case == "ntl-2020")
