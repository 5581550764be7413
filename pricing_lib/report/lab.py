"""Opening the notebooks in JupyterLab."""

import ast
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import nbformat

from pricing_lib.files import bundled, replacing, write_text


def notebooks_folder(folder: Path | None, case: Path | None = None) -> Path:
    """A checkout's own notebooks, or copies in `folder`. A copy that is already there is left as it is."""
    originals = bundled("notebooks")
    if folder is None and (originals.parent / "pyproject.toml").is_file():
        if case is None:
            return originals
        folder = Path(f"notebooks-{case.name}")
    folder = folder or Path("notebooks")
    folder.mkdir(parents=True, exist_ok=True)
    for original in sorted(originals.glob("*.ipynb")):
        if not (folder / original.name).exists():
            with replacing(folder / original.name) as scratch:
                shutil.copyfile(original, scratch)
    return folder


def set_case(folder: Path, case: Path) -> Iterator[str]:
    """Name `case` in each notebook's parameters, where its reader can see it. Yields a line on what was done."""
    name = case.name if case.parent == bundled("data") else case.as_posix()
    with suppress(ValueError):  # Windows has no relative path to another drive
        if name != case.name:
            name = Path(os.path.relpath(case, folder.resolve())).as_posix()
    changed = 0
    for path in sorted(folder.glob("[0-9][0-9]*.ipynb")):
        try:
            changed += _set_case(path, name)
        except (ValueError, SyntaxError, LookupError, nbformat.ValidationError):
            yield f'Warning: {path} has no parameters cell that sets "case", so it is left as it is.'
    if changed:
        yield f'{folder}: set case = "{name}" in {changed} notebooks, and cleared their outputs. Run one to see it.'


def _set_case(path: Path, name: str) -> bool:
    notebook = nbformat.read(path, as_version=4)
    cell = [cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", [])][0]  # noqa: RUF015
    old = [
        line.value
        for line in ast.parse(cell.source).body
        if isinstance(line, ast.Assign) and ast.unparse(line.targets[0]) == "case"
    ][-1]
    injected = [one for one in notebook.cells if "injected-parameters" in one.metadata.get("tags", [])]
    if isinstance(old, ast.Constant) and old.value == name and not injected:
        return False
    lines = cell.source.encode().splitlines(keepends=True)  # the tree's columns count bytes
    before = b"".join(lines[: old.lineno - 1]) + lines[old.lineno - 1][: old.col_offset]
    after = cell.source.encode()[
        len(before) + len((ast.get_source_segment(cell.source, old) or "").encode()) :
    ]
    cell.source = before.decode() + json.dumps(name, ensure_ascii=False) + after.decode()
    # An executed copy's injected parameters would overrule the new case.
    notebook.cells = [one for one in notebook.cells if one not in injected]
    for one in notebook.cells:
        if one.cell_type == "code":
            one.outputs, one.execution_count = [], None
    write_text(path, nbformat.writes(notebook) + "\n")
    return True


def run_lab(folder: Path, options: Sequence[str]) -> int:
    """Run JupyterLab until it is stopped. Its Python kernel is this interpreter, whatever the user's is."""
    with tempfile.TemporaryDirectory(prefix="lp-") as scratch:
        spec = Path(scratch, "kernels", "python3", "kernel.json")
        spec.parent.mkdir(parents=True)
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        spec.write_text(json.dumps({"argv": command, "display_name": "Python 3", "language": "python"}))
        search_path = os.pathsep.join(filter(None, [scratch, os.environ.get("JUPYTER_PATH")]))
        server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder.resolve()}", "-y", *options],
            env=os.environ | {"JUPYTER_PATH": search_path},
        )
        try:
            return server.wait()
        finally:
            server.terminate()
            server.wait()
