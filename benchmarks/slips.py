"""Plants slips in printed cells, one at a time, and counts those that `check` catches.

    python benchmarks/slips.py [CASE ...]    the rates, and each cell in which a slip passes

Only the checks that read the changed cell are run again, by the library's own code.
"""

import random
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import median

import numpy as np
import pandas as pd

from pricing_lib import Figure, Model, calculate, list_cases
from pricing_lib.audit.known_differences import play
from pricing_lib.audit.published import PRINTED, Published, read_published
from pricing_lib.audit.reconciliation import joint_ledger, recompute
from pricing_lib.audit.verdicts import basis_of, is_itself, judge
from pricing_lib.tracing import Ledger
from pricing_lib.tracing.formula import Evaluator, FormulaError
from pricing_lib.tracing.graph import input_kinds, input_slopes, rounding_bounds

SEED = 1
SLIP = 0.05
CELLS_A_CASE = 400


@dataclass(frozen=True)
class _Run:
    """One formula for one printed cell, as it comes out with no slip."""

    printed: Figure
    formula: str
    result: Figure
    bound: float
    basis: str
    reads: frozenset[Figure]


class Proofreader:
    """Says whether `check` would exit with 1 if one printed cell held another value."""

    def __init__(self, model: Model, published: Published) -> None:
        self.published, self.ledger = published, joint_ledger(model, published)
        self.cells = list(Ledger(published.tables))
        found = [(cell, *one) for cell in self.cells for one in recompute(self.ledger, published, cell, [])]
        bounds = rounding_bounds([result - cell for cell, _, result in found])
        kinds = input_kinds(result for *_, result in found)
        self.runs: dict[Figure, list[_Run]] = {cell: [] for cell in self.cells}
        self.every_run: list[_Run] = []
        self.inputs = [figure for figure in model.ledger if figure.kind == "published"]
        for (cell, formula, result), bound in zip(found, bounds, strict=True):
            run = _Run(cell, formula, result, bound, basis_of(kinds[result]), frozenset(_printed_in(result)))
            for read in run.reads | {cell}:
                self.runs[read].append(run)
            self.every_run.append(run)
        if any(self._fails(run, None) for run in self.every_run):
            raise SystemExit(f"{model.case.name}: `check` fails with no slip, so it would seem to catch all.")

    def catches(self, cell: Figure, value: float) -> bool:
        right, cell.value = cell.value, value
        try:
            cheapest_first = sorted(self.runs[cell], key=lambda run: (cell in run.reads, len(run.reads)))
            return any(self._fails(run, cell) for run in cheapest_first)
        finally:
            cell.value = right

    def _fails(self, run: _Run, changed: Figure | None) -> bool:
        result, bound = run.result, run.bound
        if changed in run.reads:
            try:
                result = Evaluator(self.ledger, run.printed.id).evaluate(run.formula)
            except FormulaError:
                return True
        if is_itself(result, run.printed):
            return False
        if changed in run.reads:
            (bound,) = rounding_bounds([result - run.printed])
        return judge("", run.printed, result, bound, run.basis, self.published).is_unexplained

    def inputs_caught(self, slips: dict[Figure, list[float]]) -> dict[Figure, list[bool]]:
        """For slips in inputs, judged from each check's slopes, since working the model again is slow."""
        runs = [run for run in self.every_run if not is_itself(run.result, run.printed)]
        gaps = np.array([run.result.value - run.printed.value for run in runs])
        bounds = np.array([run.bound for run in runs]) + 1e-9
        plays = np.array([play(run.printed, gap) for run, gap in zip(runs, gaps, strict=True)])
        caught = {figure: [False] * len(values) for figure, values in slips.items()}
        for source, slopes in input_slopes([run.result for run in runs]):
            for at, value in enumerate(slips.get(source, ())):
                moves = slopes * (value - source.value)
                is_new = (np.abs(gaps) <= bounds) | (np.abs(moves) > plays)
                caught[source][at] = bool((is_new & (np.abs(gaps + moves) > bounds)).any())
        return caught

    def last_digit(self, cell: Figure) -> float:
        """An exact figure is taken to be written with no more decimals than it needs."""
        if cell.origin and cell.origin.rounding:
            return 2 * cell.origin.rounding
        return 10.0 ** -len(f"{cell.value:.10f}".rstrip("0").partition(".")[2])

    def five_percent(self, cell: Figure, chance: random.Random) -> float:
        """At least one in the last digit. A zero moves by 5% of its column's typical figure."""
        table, _, column = cell.id.split("/")
        others = (
            abs(one.value) for one in self.ledger.column(table, column).values() if one.unit == cell.unit
        )
        size = abs(cell.value) or median([value for value in others if value] or [0])
        digit = self.last_digit(cell)
        sign = chance.choice((-1, 1)) if cell.value else 1
        return cell.value + sign * max(1, round(SLIP * size / digit)) * digit

    def swapped_digits(self, cell: Figure, chance: random.Random) -> float:
        """Any two neighbours that differ, the last two included. With no such pair, a 5% slip."""
        digit = self.last_digit(cell)
        digits = str(round(abs(cell.value) / digit))
        places = [at for at in range(len(digits) - 1) if digits[at] != digits[at + 1]]
        if not places:
            return self.five_percent(cell, chance)
        at = chance.choice(places)
        swapped = int(digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :])
        return swapped * digit * (-1 if cell.value < 0 else 1)


def _printed_in(figure: Figure) -> Iterator[Figure]:
    """The model never reads a printed figure, so the walk stops at any figure with an id."""
    if figure.kind == PRINTED:
        yield figure
    elif not figure.id:
        for operand in figure.operands:
            yield from _printed_in(operand)


def proofreader(model: Model) -> Proofreader | None:
    published = read_published(model.case.folder)
    return Proofreader(model, published) if published else None


def plant(reader: Proofreader) -> pd.DataFrame:
    """Both kinds of slip in every cell. `sampled` marks the random cells, which give each case equal weight."""
    sample = set(random.Random(SEED).sample(reader.cells, min(CELLS_A_CASE, len(reader.cells))))
    kinds: dict[str, Callable[[Figure, random.Random], float]] = {
        "5%": reader.five_percent,
        "swap": reader.swapped_digits,
    }
    rows = []
    for cell in reader.cells:
        for kind, slip in kinds.items():
            value = slip(cell, random.Random(f"{SEED} {cell.id} {kind}"))
            is_caught = reader.catches(cell, value)
            rows.append(
                (cell.id, kind, cell.value, value, is_caught, cell in sample, bool(reader.runs[cell]))
            )
    return pd.DataFrame(rows, columns=["cell", "kind", "printed", "slip", "caught", "sampled", "is_read"])


def plant_in_inputs(reader: Proofreader) -> pd.DataFrame:
    """Both kinds of slip in every printed figure that the model takes as an input."""
    slips = {
        cell: [
            slip(cell, random.Random(f"{SEED} {cell.id}"))
            for slip in (reader.five_percent, reader.swapped_digits)
        ]
        for cell in reader.inputs
    }
    rows = [(cell.id, one) for cell, caught in reader.inputs_caught(slips).items() for one in caught]
    return pd.DataFrame(rows, columns=["cell", "caught"])


def main(cases: list[str]) -> None:
    for name in cases:
        if reader := proofreader(calculate(name)):
            slips = plant(reader)
            for row in slips[~slips["caught"]].itertuples():
                why = "within the checks' rounding or bounds" if row.is_read else "no check reads it"
                print(f"{name} {row.cell}: {row.printed:.10g} as {row.slip:.10g} passes ({row.kind}; {why})")
            sampled = slips.loc[slips["sampled"], "caught"].mean()
            print(
                f"{name}: caught {sampled:.1%} in random cells, and {slips['caught'].mean():.1%} in all cells"
            )


if __name__ == "__main__":
    main(sys.argv[1:] or list_cases())
