"""Judging one printed figure against one way of computing it."""

from dataclasses import dataclass

from pricing_lib.audit.published import PRINTED, Finding, Published
from pricing_lib.tracing import Figure

BASES = ("inputs", "fitted", "step")
VERDICTS = ("agrees", "differs", "erratum", "undisclosed")
# Floating-point error, which would otherwise decide a figure that lies exactly on its bound.
_FLOAT_ERROR = 1e-12


@dataclass(frozen=True)
class Comparison:
    """One printed figure against one way of computing it. `figure` is the model's id where it has one."""

    figure: str
    printed: Figure
    computed: Figure | None
    tolerance: float | None
    basis: str
    verdict: str
    note: str = ""
    finding: Finding | None = None

    @property
    def section(self) -> str:
        return self.printed.origin.source if self.printed.origin else ""

    @property
    def difference(self) -> float:
        return self.computed.value - self.printed.value if self.computed else 0.0

    @property
    def is_unexplained(self) -> bool:
        return self.verdict == "differs" and self.finding is None


def basis_of(kinds: frozenset[str]) -> str:
    """From the kinds of input that a computed figure rests on."""
    return "fitted" if "fitted" in kinds else "step" if PRINTED in kinds else "inputs"


def is_itself(result: Figure, printed: Figure) -> bool:
    """A figure that merely keeps within a bound has not been recomputed, so it does not count as agreeing."""
    is_bound = result.op in ("min", "max") and any(
        operand is printed or is_itself(operand, printed) for operand in result.operands
    )
    return result is printed or (is_bound and result.value == printed.value)


def judge(
    figure_id: str, printed: Figure, computed: Figure, bound: float, basis: str, published: Published
) -> Comparison:
    if abs(computed.value - printed.value) <= bound + _FLOAT_ERROR * max(1, abs(printed.value)):
        return Comparison(figure_id, printed, computed, bound, basis, "agrees")
    finding = published.cause_of(printed, computed.value - printed.value, basis)
    if finding is None:
        return Comparison(figure_id, printed, computed, bound, basis, "differs")
    note = f"{finding.id}: {' '.join(finding.cause.split())}"
    return Comparison(figure_id, printed, computed, bound, basis, finding.verdict, note, finding)
