"""Running again the fits behind a case's `fitted` inputs."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import linprog

from pricing_lib.audit.published import TABLES_FILE, Fit, Published, read_published
from pricing_lib.audit.reconciliation import joint_ledger
from pricing_lib.case.case import Case
from pricing_lib.case.scenario import with_overrides
from pricing_lib.errors import InputError
from pricing_lib.model.model import run_stages
from pricing_lib.tracing import Figure, Ledger
from pricing_lib.tracing.formula import Evaluator, FormulaError
from pricing_lib.tracing.graph import rounding_bounds, sensitivities

_MAX_STEPS = 40
# A constraint counts as a printed figure known this closely.
_CONSTRAINT_BOUND = 1e-8


def refit(case: Case) -> pd.DataFrame:
    """Each fitted input's `stored` value beside the `fitted` one, found afresh from the printed figures."""
    published = read_published(case.folder)
    rows = []
    for fit in published.manifest.fits if published else ():
        assert published
        stored = [figure for pattern in fit.inputs for figure in Ledger(case.tables).matching(pattern)]
        try:
            values = _solve(case, published, fit, [figure.id for figure in stored])
        except FormulaError as error:
            raise InputError(f"{TABLES_FILE}, {fit.title}: a formula {error}.") from None
        for figure, value in zip(stored, values, strict=True):
            rows.append(
                (figure.id, figure.value, round(float(value), fit.decimals) + 0.0, float(value), fit.title)
            )
    return pd.DataFrame(rows, columns=["figure", "stored", "fitted", "unrounded", "fit"])


def _solve(case: Case, published: Published, fit: Fit, ids: list[str]) -> NDArray[np.float64]:
    """Gauss-Newton steps. Each miss is measured in units of the rounding bound of its printed figures."""
    values = np.full(len(ids), float(fit.start))
    for _ in range(_MAX_STEPS):
        trial = with_overrides(replace(case, changes=()), dict(zip(ids, values.tolist(), strict=True)))
        ledger = joint_ledger(run_stages(trial), published)
        misses = _misses(ledger, fit)
        bounds = np.maximum(rounding_bounds(misses), _CONSTRAINT_BOUND)
        slopes = [sensitivities(miss) for miss in misses]
        jacobian = (
            np.array([[row.get(ledger[name], 0.0) for name in ids] for row in slopes]) / bounds[:, None]
        )
        residuals = np.array([miss.value for miss in misses]) / bounds
        step = (_least_worst if fit.aim == "least_worst" else _least_squares)(jacobian, residuals)
        values += step
        if np.abs(step).max() < 10.0 ** -(fit.decimals + 2):
            return values
    raise InputError(f"{TABLES_FILE}, {fit.title}: the fit does not settle from a start of {fit.start:g}.")


def _misses(ledger: Ledger, fit: Fit) -> list[Figure]:
    misses = [
        Evaluator(ledger, printed.id).evaluate(formula) - printed
        for pattern, formula in fit.match.items()
        for printed in ledger.matching(pattern)
    ]
    return misses + [Evaluator(ledger).evaluate(formula) for formula in fit.constraints]


def _least_squares(jacobian: NDArray[np.float64], residuals: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.linalg.lstsq(jacobian, -residuals, rcond=None)[0].astype(np.float64)


def _least_worst(jacobian: NDArray[np.float64], residuals: NDArray[np.float64]) -> NDArray[np.float64]:
    """The step that makes the largest miss smallest."""
    worst = -np.ones((len(residuals), 1))
    cost = [0.0] * jacobian.shape[1] + [1.0]
    limits = np.block([[jacobian, worst], [-jacobian, worst]])
    return linprog(cost, limits, np.concatenate([-residuals, residuals]), bounds=(None, None)).x[:-1]
