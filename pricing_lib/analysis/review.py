"""What a distributor should look at before it publishes."""

from collections.abc import Iterator

from pricing_lib.analysis.compliance import TESTS, comply
from pricing_lib.formatting import counted, listing, quantity
from pricing_lib.model import Model
from pricing_lib.model.roadmap import CONFLICT, PHASING, ROADMAP

_TO_REVIEW = ("fail", "missing", "not assessable")
_MOST_NAMED = 3
# Rounding the prices moves what they collect by far less than this share of the target.
_NEAR_ENOUGH = 0.005


def review_lines(model: Model) -> list[str]:
    """A line for the findings of each test that fail, are missing or cannot be assessed."""
    return [f"{test}, {verdict}: {detail}" for test, verdict, detail in review_rows(model)]


def review_rows(model: Model) -> list[tuple[str, str, str]]:
    """The test, the verdict and what it is about."""
    found: dict[tuple[str, str, str], list[str]] = {}
    for test, subject, verdict, value, minimum, maximum, unit, _, note in comply(model).findings:
        if verdict in _TO_REVIEW:
            limit = minimum if minimum is not None and value is not None and value < minimum else maximum
            if verdict == "fail" and value is not None and limit is not None:
                subject += f" ({quantity(value, unit)} against {quantity(limit, unit)})"
            found.setdefault((TESTS[test][0], verdict, note), []).append(subject)
    rows = []
    for (test, verdict, note), subjects in sorted(
        found.items(), key=lambda item: _TO_REVIEW.index(item[0][1])
    ):
        more = [counted(len(subjects) - _MOST_NAMED, "other")] * (len(subjects) > _MOST_NAMED)
        rows.append((test, verdict, f"{listing([*subjects[:_MOST_NAMED], *more])}. {note}".strip()))
    return [*_unmet_aims(model), *rows]


def _unmet_aims(model: Model) -> Iterator[tuple[str, str, str]]:
    """No rule is broken by these, but the disclosure would print them."""
    target, collected = (model.get(f"revenue/total/{name}") for name in ("target", "collected"))
    if target and collected and abs(collected.value - target.value) > _NEAR_ENOUGH * abs(target.value):
        yield "Target revenue", "not met", f"The prices collect {collected}, against a target of {target}."
    previous = model.get("revenue/previous_target/value")
    if target and previous and abs(target.value - previous.value) < 1:
        doubt = (
            "It is the same as last year's. Are the costs, any allowable revenue and the text this year's?"
        )
        yield "Target revenue", "to check", doubt
    if not model.has(ROADMAP):
        return
    last = model.numbers(ROADMAP).iloc[-1]
    if last["status"] == CONFLICT:
        yield (
            "Pricing roadmap",
            "not met",
            f"No prices can be set for {last['name']}. `linepricing roadmap` says why.",
        )
    elif last["status"] == PHASING:
        doubt = f"Prices are still short of the destination in {last['name']}. Does the strategy say so?"
        yield "Pricing roadmap", "to check", doubt
