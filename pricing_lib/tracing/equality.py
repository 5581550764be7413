"""Telling whether two figures are the same function of the inputs, however each was written."""

from hashlib import blake2b
from math import prod

from pricing_lib.tracing.figure import Figure
from pricing_lib.tracing.table import Ledger

_PRIME = 2**61 - 1


class Fingerprints:
    """Does a figure's arithmetic exactly, modulo a prime, with an arbitrary number in place of each input.

    Formulas that algebra makes equal get one fingerprint. Two that only happen to have one value today do not.
    """

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._known: dict[Figure, int] = {}

    def of(self, figure: Figure) -> int:
        known, waiting = self._known, [figure]
        while waiting:  # not recursive: a running total can be thousands of steps deep
            step = waiting[-1]
            if step in known:
                waiting.pop()
                continue
            # A figure from an earlier calculation stands for the one that has its id now.
            current = (self._ledger.get(step.id) or step) if step.id else step
            if unknown := [part for part in current.operands if part not in known]:
                waiting += unknown
            else:
                known[step] = _combined(current, [known[part] for part in current.operands]) % _PRIME
        return known[figure]


def _combined(figure: Figure, parts: list[int]) -> int:
    match figure.op:
        case "input" if figure.id:
            return _arbitrary(figure.id)
        case "input" | "constant":
            top, bottom = float(figure.value).as_integer_ratio()
            return top * _inverse(bottom)
        case "same" | "add" | "sum":
            return sum(parts)
        case "subtract":
            return parts[0] - parts[1]
        case "multiply":
            return prod(parts)
        case "divide":
            return parts[0] * _inverse(parts[1])
        case "negate":
            return -parts[0]
        case "one_minus":
            return 1 - parts[0]
        case "one_plus":
            return 1 + parts[0]
        case "mean":
            return sum(parts) * _inverse(len(parts))
        case "if_at_least":
            holds = _arbitrary(figure.op, parts[:2])
            return holds * parts[2] + (1 - holds) * parts[3]
        case "min" | "max":
            return _arbitrary(figure.op, sorted(parts))
        case "solved":
            return _arbitrary(figure.id, figure.value)
    return _arbitrary(figure.op, figure.detail, parts)


def _inverse(number: int) -> int:
    return pow(number, -1, _PRIME) if number % _PRIME else 0


def _arbitrary(*seeds: object) -> int:
    return int.from_bytes(blake2b(repr(seeds).encode(), digest_size=8).digest())
