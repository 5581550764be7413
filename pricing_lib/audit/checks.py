"""A check is a formula whose subject is a printed figure."""

from pricing_lib.tracing import Figure, Ledger
from pricing_lib.tracing.formula import Evaluator, FormulaError, MissingFigureError

CheckError = FormulaError
__all__ = ["Check", "CheckError", "MissingFigureError"]


class Check(Evaluator):
    def __init__(self, ledger: Ledger, subject: Figure | None = None) -> None:
        super().__init__(ledger, subject.id if subject else "")
