"""Building a case's report."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pricing_lib.case.folder import find_case
from pricing_lib.errors import BuildError, InputError
from pricing_lib.files import bundled
from pricing_lib.report.folder import replacing_report
from pricing_lib.report.kernel import warm_kernel

# 00 to 19 are the disclosure. Those from 20 are workbenches.
SERIES = "[01][0-9]*.ipynb"


def build(
    case: str | Path,
    out: str | Path = "reports",
    scenario: str | Path | Mapping[str, Any] | None = None,
    overrides: Mapping[str, object] | None = None,
    solve: bool = False,
    *,
    notebooks: str | Path | None = None,
    progress: Callable[[str], None] | None = None,
) -> Path:
    """Execute the notebooks for a case, write its report in `out/<case>`, and return that folder.

    `notebooks` is a folder of one's own copies. `progress` is called with a line for each step.
    """
    name = find_case(case).name
    report = Path(out).expanduser() / name
    series = sorted(Path(notebooks or bundled("notebooks")).glob(SERIES))
    if not series:
        raise InputError(f"{notebooks}: has no notebooks numbered from 00 to 19.")

    def tell(message: str) -> None:
        if progress:
            progress(f"{name}: {message}")

    try:
        with warm_kernel() as kernel:
            # Imported here, so that the kernel starts up meanwhile.
            from pricing_lib.model import calculate
            from pricing_lib.report.outputs import write_outputs

            model = calculate(case, scenario, overrides, solve)
            for warning in model.warnings:
                tell(f"Warning: {warning}")
            parameters = {
                "case": Path(case).as_posix(),
                "scenario": scenario.as_posix() if isinstance(scenario, Path) else scenario,
                "overrides": {key: _plain(value) for key, value in (overrides or {}).items()},
                "solve": solve,
            }
            with replacing_report(report, tell) as staged:
                write_outputs(model, parameters, series, kernel, staged, tell)
    except OSError as error:
        raise BuildError(
            f"{report}: cannot be written: {error.strerror or error}. Any earlier report there is unchanged."
        ) from None
    tell(f"wrote {report / 'disclosure.pdf'}")
    return report


def _plain(value: Any) -> str | float:
    """papermill can pass only Python's own types."""
    return value if isinstance(value, str) else float(value)
