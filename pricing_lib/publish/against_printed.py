"""Telling a reader how computed figures compare with printed ones."""

from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from statistics import median
from typing import Any

import pandas as pd

from pricing_lib.audit.explanation import describe
from pricing_lib.audit.reconciliation import Comparison, Reconciliation
from pricing_lib.formatting import SHARE, counted, decimals_for, listing, number
from pricing_lib.model import Model
from pricing_lib.publish.blocks import node
from pricing_lib.publish.tables import table_block

_ROWS_SHOWN = 4
_SMALLEST_SHOWN = 0.0001
_ROUTES = {
    "inputs": "From published and assumed inputs",
    "fitted": "With a fitted input, and so not as independent evidence",
    "step": "From the disclosure's other printed figures",
}


def matching(reconciliation: Reconciliation, patterns: Iterable[str]) -> list[Comparison]:
    patterns = tuple(patterns)
    return [row for row in reconciliation.rows if any(fnmatchcase(row.figure, one) for one in patterns)]


def relative_gap(row: Comparison) -> float:
    return abs(row.difference / row.printed.value) if row.printed.value else 0.0


def comparison_blocks(model: Model, reconciliation: Reconciliation, patterns: Sequence[str]) -> list[Any]:
    """A count of verdicts by basis, the findings behind them, and the largest figures side by side."""
    rows = [row for row in matching(reconciliation, patterns) if row.computed]
    if not rows:
        return []
    lines = [
        node("li", f"{route}: {_outcome(found)}{_repeats(found, reconciliation)}")
        for basis, route in _ROUTES.items()
        if (found := [row for row in rows if row.basis == basis])
    ]
    if findings := [one.id for one in reconciliation.findings if any(row.finding is one for row in rows)]:
        causes = [node("p", f"The reconciliation gives the causes, under {listing(findings)}.")]
    else:
        causes = []
    largest = _worth_showing([row for row in rows if row.computed and row.computed.id == row.figure])
    tables = [table_block(_table(model, largest), "")] if largest else []
    return [node("check", node("ul", *lines), *causes, *tables, title="Against the printed figures")]


def _worth_showing(rows: Sequence[Comparison]) -> list[Comparison]:
    """The largest figures, and those furthest out, so that the choice can flatter nothing."""
    rough_first = sorted(
        rows, key=lambda row: -(row.tolerance or 0)
    )  # so each figure's finest printing stays
    by_size = sorted(
        {row.figure: row for row in rough_first}.values(),
        key=lambda row: (not row.printed.unit.startswith("$"), -abs(row.printed.value)),
    )
    furthest = sorted((row for row in rows if row.verdict != "agrees"), key=lambda row: -relative_gap(row))[
        :2
    ]
    return [row for row in by_size if row not in furthest][: _ROWS_SHOWN - len(furthest)] + furthest


def _repeats(rows: Sequence[Comparison], reconciliation: Reconciliation) -> str:
    count = sum(
        row.verdict == "agrees" and reconciliation.tests_of[row.printed, row.computed] == "repeat"
        for row in rows
    )
    return f" Of those that agree, {count:,} only repeat{'s' * (count == 1)} other figures." * bool(count)


def _outcome(rows: Sequence[Comparison]) -> str:
    gaps = [relative_gap(row) for row in rows if row.verdict != "agrees"]
    agreeing = len(rows) - len(gaps)
    text = (
        f"{agreeing:,} of {counted(len(rows), 'check')} agree{'s' if agreeing == 1 else ''} within rounding."
    )
    if not any(gaps):
        return text
    if max(gaps) < _SMALLEST_SHOWN:
        return f"{text} No difference reaches {number(_SMALLEST_SHOWN, SHARE)}."
    if len(gaps) == 1:
        return f"{text} One differs, by {number(gaps[0], SHARE, 2)}."
    middle = f"a median of {number(median(gaps), SHARE, 2)}, and " if median(gaps) >= _SMALLEST_SHOWN else ""
    return f"{text} The others differ by {middle}at most {number(max(gaps), SHARE, 2)}."


def side_by_side(model: Model, row: Comparison) -> dict[str, dict[str, str]]:
    """Table cells for printed, computed and their difference, with enough decimal places for the difference to show."""
    unit, places = row.printed.unit, decimals_for(row.printed.unit, row.printed.value)
    while (
        row.verdict != "agrees"
        and places < 8
        and abs(row.difference) * (100 if unit == SHARE else 1) < 10**-places
    ):
        places += 2
    values = (row.printed.value, row.printed.value + row.difference, row.difference)
    ids = (row.printed.id, row.computed.id if row.computed and row.computed.id in model else "", "")
    cells = zip(("Printed", "Computed", "Difference"), values, ids, strict=True)
    return {label: {"text": number(value, unit, places), "id": figure} for label, value, figure in cells}


def _table(model: Model, rows: Iterable[Comparison]) -> pd.DataFrame:
    drawn = [
        [describe(model, row.figure), row.section, *side_by_side(model, row).values(), row.verdict]
        for row in rows
    ]
    return pd.DataFrame(drawn, columns=["Figure", "Section", "Printed", "Computed", "Difference", "Verdict"])
