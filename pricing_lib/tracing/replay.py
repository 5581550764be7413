"""Working a trace through again with other values for some of its inputs."""

import operator
from collections.abc import Callable, Iterable, Mapping

from pricing_lib.tracing.figure import (
    Figure,
    clamp,
    greatest,
    if_at_least,
    least,
    lookup,
    mean,
    rounded,
    total,
)
from pricing_lib.tracing.graph import ancestry

_BY_OPERAND: dict[str, Callable[..., Figure]] = {
    "same": lambda figure: figure,
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": operator.pow,
    "negate": operator.neg,
    "abs": abs,
    "one_minus": lambda figure: 1 - figure,
    "one_plus": lambda figure: 1 + figure,
    "clamp": clamp,
    "if_at_least": if_at_least,
    "lookup": lambda size, *rest: lookup(size, rest[: len(rest) // 2], rest[len(rest) // 2 :]),
}
_OVER_LISTS = {"sum": total, "mean": mean, "min": least, "max": greatest}


def replay(figures: Iterable[Figure], values: Mapping[Figure, float]) -> dict[Figure, float]:
    """The new value of each figure that rests on those inputs. A solved value stays as it is."""
    again = {source: Figure(float(value)) for source, value in values.items()}
    for figure in ancestry(figures):
        if any(operand in again for operand in figure.operands):
            again[figure] = reworked(figure, [again.get(operand, operand) for operand in figure.operands])
    return {figure: result.value for figure, result in again.items()}


def reworked(figure: Figure, operands: list[Figure]) -> Figure:
    """A figure's own operation, on other operands."""
    if figure.op == "solved":
        return figure
    if figure.op == "round":
        return rounded(operands[0], figure.detail)
    if figure.op in _OVER_LISTS:
        return _OVER_LISTS[figure.op](operands)
    return _BY_OPERAND[figure.op](*operands)
