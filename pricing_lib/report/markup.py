"""Converting the notebooks' own Markdown, with its maths, by pandoc."""

import subprocess
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from shutil import which

from pricing_lib.errors import BuildError

_BREAK = "linepricingcellbreak"
MARKDOWN = "commonmark+tex_math_dollars+pipe_tables+definition_lists+smart"


def _pandoc() -> str:
    """The copy in pypandoc_binary comes first, so that a user's own pandoc cannot change the result."""
    package = find_spec("pypandoc")
    folder = Path(package.origin).parent / "files" if package and package.origin else None
    if program := which("pandoc", path=folder) or which("pandoc"):
        return program
    raise BuildError("pandoc is missing. Install the pypandoc_binary package.")


def convert(texts: Sequence[str], target: str, source: str = MARKDOWN) -> list[str]:
    """Each text as `html` or `typst`. They go through pandoc together, because starting it takes the time."""
    if not texts:
        return []
    command = [_pandoc(), "--sandbox", "--wrap=none", "--mathml", f"--from={source}", f"--to={target}"]
    joined = f"\n\n{_BREAK}\n\n".join(texts)
    result = subprocess.run(command, input=joined, capture_output=True, encoding="utf-8", check=False)
    converted = result.stdout.replace(f"<p>{_BREAK}</p>", _BREAK).split(_BREAK)
    if result.returncode or len(converted) != len(texts):
        raise BuildError(f"A notebook's Markdown cannot be converted. {result.stderr.strip()}")
    return converted
