"""The charts of a change that commands and notebooks share. Each returns None when there is nothing to draw."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure as Chart
from matplotlib.ticker import PercentFormatter

from pricing_lib.analysis.comparison import Comparison
from pricing_lib.analysis.reasons import Change
from pricing_lib.errors import InputError
from pricing_lib.files import replacing
from pricing_lib.formatting import SHARE, number, words
from pricing_lib.publish.chart_style import COLOURS, INK, dollar_ticks, new_chart, short, styled

_RISE, _FALL, _WHOLE = COLOURS[4], COLOURS[1], COLOURS[0]
_MAX_STEPS = 14
_MAX_BARS = 32
# Without these, a saved chart would hold the time and differ from run to run.
_NO_DATE = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def _signed(value: float, unit: str, decimals: int) -> str:
    text = number(value, unit, decimals)
    return f"+{text}" if value > 0 and text.strip("$%0.") else text


@styled
def waterfall(change: Change) -> Chart | None:
    """Each reason's bar starts where the last one ended, and the final bar is their sum."""
    steps = {name: amount for name, amount in change.reasons.items() if abs(amount) >= 0.5}
    if not steps:
        return None
    if len(steps) > _MAX_STEPS:
        small = sorted(steps, key=lambda name: abs(steps[name]))[: len(steps) - _MAX_STEPS + 1]
        steps[f"{len(small)} smaller reasons"] = sum(steps.pop(name) for name in small)
    amounts = [*steps.values(), change.amount]
    ends = np.cumsum(amounts[:-1])
    starts = np.array([0, *ends[:-1], 0])
    chart, axes = new_chart(0.85 + 0.26 * len(amounts))
    colours = [*(_RISE if amount > 0 else _FALL for amount in amounts[:-1]), _WHOLE]
    rows = np.arange(len(amounts))
    axes.barh(rows, amounts, left=starts, color=colours, height=0.68)
    axes.vlines(ends, rows[:-1] + 0.34, rows[1:] - 0.34, color=INK, linewidth=0.6)
    axes.axvline(0, color=INK, linewidth=0.6)
    for row, start, amount in zip(rows, starts, amounts, strict=True):
        at = (max(start, start + amount), row)
        axes.annotate(
            _signed(amount, "$", 0), at, (4, 0), textcoords="offset points", va="center", fontsize=8.5
        )
    low, high = min(0, *ends), max(0, *ends)
    axes.set_yticks(rows, [*map(short, steps), "Whole change"])
    axes.set(xlim=(low - 0.02 * (high - low), high + 0.2 * (high - low)), ylim=(len(amounts) - 0.4, -0.6))
    before, after = (number(amount, "$", 0) for amount in (change.before, change.after))
    axes.set_xlabel(f"Change in {change.what}, from {before} to {after}")
    axes.xaxis.set_major_formatter(dollar_ticks())
    return chart


def main_change(comparison: Comparison) -> Change:
    """The change in the target, or in what is collected if nothing moves the target."""
    moves = any(abs(amount) >= 0.5 for amount in comparison.target.reasons.values())
    return comparison.target if moves else comparison.collected


@styled
def save_waterfall(comparison: Comparison, path: Path, table: str) -> None:
    """Save the waterfall that goes with one of `compare`'s tables."""
    ending = path.suffix.casefold()
    if ending not in _NO_DATE:
        raise InputError(f"{path}: a chart's name should end in .png, .svg or .pdf.")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist.")
    chart = waterfall(comparison.collected if table == "collected" else main_change(comparison))
    if chart is None:
        raise InputError(f"{path}: revenue does not change, so there is no waterfall to draw.")
    with replacing(path) as scratch:
        chart.savefig(scratch, format=ending[1:], dpi=200, metadata=_NO_DATE[ending])


@styled
def bill_changes(winners: pd.DataFrame) -> Chart | None:
    """The change in the mean bill for each row of a table of winners and losers, but for its total."""
    keys = list(winners.columns[: winners.columns.get_loc("customers")])
    rows = winners.iloc[:-1].dropna(subset="change_share")
    rows = rows.loc[sorted(rows["customers"].nlargest(_MAX_BARS).index)]
    if rows.empty:
        return None
    shares = rows["change_share"].to_numpy(dtype=float)
    chart, axes = new_chart(0.75 + len(rows) * (0.24 if len(rows) <= 10 else 0.16))
    bars = axes.barh(range(len(rows)), shares, color=np.where(shares > 0, _RISE, _FALL), height=0.72)
    labels = [
        f"{_signed(share, SHARE, 1)} ({_signed(amount, '$', 0)})"
        for share, amount in zip(shares, rows["mean_change"], strict=True)
    ]
    axes.bar_label(bars, labels, padding=3, fontsize=8)
    names = [short(", ".join(words(str(cell)) for cell in row)) for row in rows[keys].itertuples(index=False)]
    axes.set_yticks(range(len(rows)), names, fontsize=8.5)
    low, high = min(0, shares.min()), max(0, shares.max())
    room = 0.3 * (high - low) or 0.01
    axes.set(ylim=(len(rows) - 0.4, -0.6), xlim=(low - room * (low < 0), high + room))
    axes.set_xlabel("Change in the average bill for a year")
    axes.axvline(0, color=INK, linewidth=0.6)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    return chart
