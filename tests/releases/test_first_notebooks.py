"""People have copied the first release's notebooks."""

import pandas as pd
import papermill
import pytest
from pypdf import PdfReader

from pricing_lib import build, calculate


@pytest.mark.parametrize("case", ["example", "ntl-2020"])
def test_they_still_build(first_release, tmp_path, case):
    folder = first_release / "data" / case
    report = build(folder, tmp_path, notebooks=first_release / "notebooks")
    target = calculate(folder)["revenue/total/target"]
    assert pd.read_csv(report / "figures.csv", index_col=0).value[target.id] == pytest.approx(target.value)
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(report / "disclosure.pdf").pages]
    assert any("Summary of findings" in page and str(target) in page for page in pages[:3])
    assert len(list((report / "notebooks").iterdir())) == 12


@pytest.mark.parametrize("name", ["20_what_if", "21_meter_data"])
def test_the_workbenches_still_run(first_release, tmp_path, name):
    path = first_release / f"notebooks/{name}.ipynb"
    executed = papermill.execute_notebook(path, None, cwd=tmp_path, progress_bar=False)
    assert any(cell.get("outputs") for cell in executed.cells)
