"""Writing each file of a report."""

import json
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any

import nbformat
import pandas as pd

from pricing_lib import __version__
from pricing_lib.audit.price_schedule import price_schedule_csv
from pricing_lib.audit.reconciliation import reconcile
from pricing_lib.audit.workbook import write_workbook
from pricing_lib.case.folder import case_hashes
from pricing_lib.case.scenario import find_scenario
from pricing_lib.errors import BuildError
from pricing_lib.files import csv_text, file_hash, write_text
from pricing_lib.model import Model
from pricing_lib.report.click_through import click_through_html
from pricing_lib.report.cover import cover_of
from pricing_lib.report.folder import MANIFEST, file_hashes
from pricing_lib.report.kernel import WarmKernel
from pricing_lib.report.outline import arrange
from pricing_lib.report.pdf import DisclosurePdfExporter
from pricing_lib.report.series import execute
from pricing_lib.report.web import DisclosureHtmlExporter

_PACKAGES = (
    "matplotlib",
    "nbconvert",
    "numpy",
    "pandas",
    "papermill",
    "pypandoc_binary",
    "scipy",
    "typst",
    "xlsxwriter",
)


def write_outputs(
    model: Model,
    parameters: Mapping[str, Any],
    series: Sequence[Path],
    kernel: WarmKernel,
    folder: Path,
    tell: Callable[[str], None],
) -> None:
    inputs = case_hashes(model.case.folder)
    (folder / "notebooks").mkdir()
    notebooks = []
    with ThreadPoolExecutor(1) as meanwhile:  # this process would otherwise only wait for the kernel
        audit = meanwhile.submit(_write_audit_files, model, folder)
        for position, path in enumerate(series, start=1):
            tell(f"[{position}/{len(series)}] {path.stem}")
            notebooks.append(execute(path, parameters, kernel))
            write_text(folder / "notebooks" / path.name, nbformat.writes(notebooks[-1]))
    if case_hashes(model.case.folder) != inputs:
        raise BuildError(f"{model.case.name}: its files changed during the build. Build it again.")

    tell("typesetting")
    document = arrange(notebooks)
    resources = {"cover": cover_of(model.case), "click_through": audit.result()}
    (folder / "disclosure.pdf").write_bytes(
        DisclosurePdfExporter().from_notebook_node(document, resources)[0]
    )
    write_text(
        folder / "disclosure.html", DisclosureHtmlExporter().from_notebook_node(document, resources)[0]
    )
    manifest = _manifest(model, parameters, series) | {"inputs": inputs, "outputs": file_hashes(folder)}
    write_text(folder / MANIFEST, json.dumps(manifest, indent=2, ensure_ascii=False) + "\n")


def _write_audit_files(model: Model, folder: Path) -> str:
    """Write what needs no notebook, and return the HTML page's click-through."""

    def write_frame(name: str, frame: pd.DataFrame) -> None:
        write_text(folder / name, csv_text(list(frame.columns), frame.itertuples(index=False, name=None)))

    reconciliation = reconcile(model)
    write_frame("figures.csv", model.figures())
    write_frame("reconciliation.csv", reconciliation.frame())
    write_text(folder / "price_schedule.csv", price_schedule_csv(model))
    write_workbook(model, reconciliation, folder / "model.xlsx")
    return click_through_html(model, reconciliation)


def _manifest(model: Model, parameters: Mapping[str, Any], series: Sequence[Path]) -> dict[str, Any]:
    def hashes(paths: Sequence[Path]) -> dict[str, str]:
        return {path.name: file_hash(path) for path in paths}

    scenario = parameters["scenario"]
    return {
        "case": model.case.name,
        "scenario": hashes([find_scenario(scenario)]) if scenario and isinstance(scenario, str) else scenario,
        "overrides": parameters["overrides"],
        "solve": parameters["solve"],
        "versions": {"linepricing": __version__, "python": python_version()}
        | {package: version(package) for package in _PACKAGES},
        "notebooks": hashes(series),
    }
