"""Readings that are numbers, but hardly a half hour's energy."""

import numpy as np

from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.readings import Columns, Series

# A code for a missing reading, such as 999 or 99999, is at least this.
_LEAST_SPIKE_KWH = 999
_SPIKE_TIMES = 100
_FEWEST_RISES = 12
_MOST_KVARH_PER_KWH = 50


def may_be_implausible(kwh: Array) -> bool:
    """A quick look, which nearly every series passes. True if any is blank."""
    highest = kwh.max()
    return bool(not highest < _LEAST_SPIKE_KWH or kwh[0] < kwh[-1] == highest)


def note_implausible(series: Series, columns: Columns, findings: Findings) -> None:
    kwh = columns["kwh"]
    if "kvarh" in columns and 0 < _MOST_KVARH_PER_KWH * np.nansum(kwh) < np.nansum(abs(columns["kvarh"])):
        kind = f"Series with over {_MOST_KVARH_PER_KWH} kVArh for each kWh, used as given. Check their units"
        findings.add(kind, str(series))
    if not may_be_implausible(kwh) or not len(kwh := kwh[kwh > 0]):
        return
    steps = np.diff(kwh)
    if (steps >= 0).all() and np.count_nonzero(steps) >= _FEWEST_RISES:
        kind = "Series that only ever rise, used as given. If they are a meter's running total, give the differences"
        findings.add(kind, str(series))
    elif kwh.max() >= max(_LEAST_SPIKE_KWH, _SPIKE_TIMES * np.quantile(kwh, 0.9, method="lower")):
        kind = f"Series with a half hour over {_SPIKE_TIMES} times their usual high, used as given"
        findings.add(kind, f"{series} has {kwh.max():,.10g} kWh")
