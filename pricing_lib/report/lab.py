"""Opening the notebooks in JupyterLab."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from pricing_lib.files import bundled, replacing


def notebooks_folder(folder: Path | None) -> Path:
    """A checkout's own notebooks, or copies in `folder`. A copy that is already there is left as it is."""
    originals = bundled("notebooks")
    if folder is None and (originals.parent / "pyproject.toml").is_file():
        return originals
    folder = folder or Path("notebooks")
    folder.mkdir(parents=True, exist_ok=True)
    for original in sorted(originals.glob("*.ipynb")):
        if not (folder / original.name).exists():
            with replacing(folder / original.name) as scratch:
                shutil.copyfile(original, scratch)
    return folder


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
