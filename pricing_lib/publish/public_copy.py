"""For a notebook that calculates its case again, which the public copy cannot do without the confidential rows."""

from collections.abc import Callable
from typing import Any, TypeVar

from pricing_lib.model import Model
from pricing_lib.publish import running_cell

_Result = TypeVar("_Result")
_kept: dict[str, Any] = {}


def is_public_copy(model: Model) -> bool:
    return any(name not in model.case.tables for name in model.spec.report.confidential)


def kept_for_public(model: Model, name: str, work_out: Callable[[], _Result]) -> _Result:
    """What `work_out` gives. The public copy gets what it gave in the full report, so it must be fit to publish."""
    if is_public_copy(model) and name in _kept:
        return _kept[name]
    result = work_out()
    if running_cell.build:
        _kept[name] = result
    return result
