"""The tables of `compare` and the like, with headings in words and numbers as they are printed."""

from collections.abc import Mapping, Sequence

import pandas as pd

from pricing_lib.formatting import SHARE, number, words

# The heading and unit of each column that the analysis tables have.
_COLUMNS = {
    "name": ("Description", ""),
    "kwh": ("Energy a year", "kWh"),
    "before": ("Before", "$"),
    "after": ("After", "$"),
    "change": ("Change", "$"),
    "change_share": ("Change, %", SHARE),
    "from_fixed_prices": ("From fixed prices", "$"),
    "from_variable_prices": ("From variable prices", "$"),
    "standard_code": ("Standard code", ""),
    "fixed": ("Low user, fixed", "$"),
    "per_kwh": ("Low user, variable", "$/kWh"),
    "standard_fixed": ("Standard, fixed", "$"),
    "standard_per_kwh": ("Standard, variable", "$/kWh"),
    "break_even_kwh": ("Break-even", "kWh"),
    "customers": ("Customers", "ICP"),
    "connections": ("Connections", "ICP"),
    "pay_less": ("Pay less", "ICP"),
    "pay_more": ("Pay more", "ICP"),
    "mean_before": ("Mean before", "$"),
    "mean_after": ("Mean after", "$"),
    "mean_change": ("Mean change", "$"),
    "largest_fall": ("Largest fall", "$"),
    "largest_rise": ("Largest rise", "$"),
}
_DECIMALS = {SHARE: 1, "ICP": 0, "kWh": 0, "$/kWh": 4}


def readable(frame: pd.DataFrame, headings: Mapping[str, str] | None = None) -> pd.DataFrame:
    """An analysis table with headings in words and numbers as they are printed. Other numbers are dollars."""
    table = frame.reset_index() if frame.index.name else frame
    first_number = min((at for at, column in enumerate(table) if table[column].dtype == float), default=0)
    columns: dict[str, Sequence[object]] = {}
    for position, (column, cells) in enumerate(table.items()):
        label, unit = _COLUMNS.get(column, (words(str(column)), "$" if position >= first_number else ""))
        label = (headings or {}).get(column, label)
        if not unit or cells.dtype != float:
            columns[label] = [words(str(cell)) if cell == cell else "" for cell in cells]
            continue
        places = _DECIMALS.get(unit, 0 if cells.abs().median() >= 2000 else 2)
        label += {"kWh": ", kWh", "$/kWh": ", per kWh"}.get(unit, "")
        columns[label] = [{"text": number(cell, unit, places)} if cell == cell else "" for cell in cells]
    return pd.DataFrame(columns, dtype=object)
