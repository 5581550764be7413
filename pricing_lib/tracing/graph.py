"""Walking a figure's trace: what it rests on, and how far each input moves it."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from pricing_lib.tracing.figure import Figure, lookup_position

# Figures differentiated in one backward pass. Memory grows with this times the size of the trace.
_BATCH = 512


def ancestry(figures: Iterable[Figure]) -> list[Figure]:
    """The figures and everything they rest on, each after its operands."""
    ordered: list[Figure] = []
    seen: set[Figure] = set()
    stack = [(figure, False) for figure in figures]
    while stack:  # not recursive: a running total can be thousands of steps deep
        figure, operands_done = stack.pop()
        if operands_done:
            ordered.append(figure)
        elif figure not in seen:
            seen.add(figure)
            stack.append((figure, True))
            stack.extend((operand, False) for operand in figure.operands if operand not in seen)
    return ordered


def input_kinds(figures: Iterable[Figure]) -> dict[Figure, frozenset[str]]:
    """For each figure in the trace, the kinds of the inputs that it rests on."""
    kinds: dict[Figure, frozenset[str]] = {}
    for figure in ancestry(figures):
        own = frozenset([figure.origin.kind] if figure.origin else [])
        kinds[figure] = own.union(*(kinds[operand] for operand in figure.operands))
    return kinds


def sensitivities(figure: Figure) -> dict[Figure, float]:
    """The change in `figure` for a unit change in each input. A solved value counts as fixed."""
    return {source: float(slopes[0]) for source, slopes in input_slopes([figure])}


def rounding_bounds(figures: Sequence[Figure]) -> list[float]:
    """The most that the rounding of printed inputs can move each figure, to first order.

    An input that enters twice is counted once, with its net effect, so the bound is no wider than it must be.
    """
    bounds: list[float] = []
    for start in range(0, len(figures), _BATCH):
        batch = figures[start : start + _BATCH]
        bound = np.zeros(len(batch))
        for source, slopes in input_slopes(batch):
            if source.origin and source.origin.rounding:
                bound += np.abs(slopes) * source.origin.rounding
        bounds.extend(bound.tolist())
    return bounds


def input_slopes(figures: Sequence[Figure]) -> Iterator[tuple[Figure, NDArray[np.float64]]]:
    """Reverse-mode differentiation of several figures at once."""
    pending: dict[Figure, NDArray[np.float64]] = {}
    for position, figure in enumerate(figures):
        pending.setdefault(figure, np.zeros(len(figures)))[position] = 1.0
    for figure in reversed(ancestry(figures)):
        slopes = pending.pop(figure, None)
        if slopes is None:
            continue
        if figure.op == "input":
            yield figure, slopes
        for operand, partial in zip(figure.operands, partials(figure), strict=True):
            if partial:
                passed = slopes if partial == 1 else slopes * partial
                pending[operand] = pending[operand] + passed if operand in pending else passed


def partials(figure: Figure) -> Sequence[float]:
    """The change in a figure for a unit change in each of its operands."""
    values = [operand.value for operand in figure.operands]
    match figure.op:
        case "same" | "add" | "sum" | "one_plus" | "round":
            return [1.0] * len(values)
        case "subtract":
            return 1.0, -1.0
        case "negate" | "one_minus":
            return (-1.0,)
        case "multiply":
            return values[1], values[0]
        case "divide":
            return 1 / values[1], -figure.value / values[1]
        case "power":
            base, exponent = values
            if not base:
                return float(exponent == 1), 0.0
            return exponent * figure.value / base, figure.value * math.log(abs(base))
        case "mean":
            return [1 / len(values)] * len(values)
        case "abs":
            return (1.0 if values[0] >= 0 else -1.0,)
        case "clamp":
            return (float(0 <= values[0] < 1),)
        case "min" | "max":
            chosen = values.index(figure.value)
        case "if_at_least":
            chosen = 2 if values[0] >= values[1] else 3
        case "lookup":
            count = len(values) // 2
            chosen = 1 + count + lookup_position(figure.operands[0], figure.operands[1 : 1 + count])
        case _:
            chosen = -1
    return [float(position == chosen) for position in range(len(values))]
