"""Executing the disclosure's notebooks with papermill."""

import logging
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from papermill.exceptions import PapermillExecutionError

from pricing_lib.errors import BuildError, InputError
from pricing_lib.report.kernel import WarmKernel

_TIMINGS = ("start_time", "end_time", "duration")
# The build reports a failure itself, in one line.
logging.getLogger("papermill").addHandler(logging.NullHandler())


def execute(path: Path, parameters: Mapping[str, Any], kernel: WarmKernel) -> NotebookNode:
    """The notebook with fresh outputs, and nothing in it that differs from run to run."""
    notebook, started = _read(path), list[int]()
    kernel.clear()
    try:
        executed = papermill.execute_notebook(
            notebook,
            None,
            dict(parameters),
            kernel_name="python3",
            language="python",
            progress_bar=False,
            km=kernel,
            record_timing=False,
            start_timeout=300,
            on_cell_start=lambda cell, cell_index: started.append(cell_index),
        )
    except PapermillExecutionError as error:
        if error.ename == InputError.__name__:
            raise InputError(*error.evalue.splitlines()) from None
        first_line = error.source.strip().partition("\n")[0]
        raise BuildError(
            f"{_place(path, notebook, error.cell_index)} ({first_line}): {error.ename}: {error.evalue}"
        ) from None
    except (DeadKernelError, RuntimeError):
        if kernel.is_alive():
            raise
        raise BuildError(
            f"{_place(path, notebook, max(started, default=0))}: the kernel stopped. It may have run out of memory."
        ) from None
    for position, cell in enumerate(executed.cells):
        if "injected-parameters" in cell.metadata.tags:
            cell.id = f"injected-{position}"
    for part in (executed, *executed.cells):
        for name in (*_TIMINGS, "input_path"):
            part.metadata.papermill.pop(name, None)
    return executed


def _read(path: Path) -> NotebookNode:
    try:
        notebook = nbformat.read(path, as_version=4)
    except (ValueError, nbformat.ValidationError) as error:
        raise InputError(f"{path.name}: is not a notebook: {str(error)[:100]}") from None
    if not any("parameters" in cell.metadata.get("tags", []) for cell in notebook.cells):
        raise InputError(f'{path.name}: has no cell tagged "parameters", so it cannot be given the case.')
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    return notebook


def _place(path: Path, notebook: NotebookNode, index: int) -> str:
    """Cells count from 1, as in the user's file, which lacks the one that papermill adds."""
    added_after = next(
        at for at, cell in enumerate(notebook.cells) if "parameters" in cell.metadata.get("tags", [])
    )
    return f"{path.name}, cell {index if index > added_after else index + 1}"
