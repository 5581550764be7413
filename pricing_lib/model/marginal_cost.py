"""The marginal cost of each part of the network, from a forecast of peak demand and the spending that it causes."""

import re
from itertools import pairwise

from pricing_lib.case.economic_tables import CAPEX, GROWTH, NETWORK_PARTS, OWN_PEAK
from pricing_lib.case.selection import find_name
from pricing_lib.errors import InputError, raise_any, suggestion
from pricing_lib.formatting import SHARE, listing, words
from pricing_lib.method import marginal_cost as method
from pricing_lib.method.tariff import Tariff
from pricing_lib.model.prices import code_table
from pricing_lib.reading.lists import split_list
from pricing_lib.tracing import Figure, Ledger, Table
from pricing_lib.tracing.figure import total

MARGINAL_COST, CODE_MARGINAL_COST, DISCOUNTING = "marginal_cost", "code_marginal_cost", "discounting"
SECTION, PER_KW = "marginal_cost", "$/kW/year"
_LABELS = {
    "annuity": "Annuity",
    "capex": "Spending so far, present value",
    "growth_kw": "Growth in peak, present value",
    "per_kw": "Marginal cost",
}
_MAX_YEARS = 200


def parameter(ledger: Ledger, name: str, purpose: str) -> Figure:
    """A rate is a share below 1, and a life is a number of years."""
    figure = ledger.get(f"parameters/{name}/value")
    if figure is None:
        near = suggestion(name, ledger.keys("parameters"))
        raise InputError(f"inputs/parameters: needs a row called {name}, for {purpose}.{near}")
    place = f"{figure.id}: is {figure.value:g}"
    if name.endswith(("life", "years")):
        if not 1 <= figure.value <= _MAX_YEARS:
            raise InputError(f"{place}, but should be from 1 to {_MAX_YEARS} years.")
    elif not 0 <= figure.value < 1:
        raise InputError(f"{place}, but should be from 0% to under 100%. Write it as 5% or 0.05.")
    return figure


def has_forecast(ledger: Ledger) -> bool:
    """A case may have had a table called growth for a purpose of its own."""
    columns = ledger.tables[GROWTH].columns if GROWTH in ledger.tables else []
    return "peak_kw" in columns or any(column.endswith(CAPEX) for column in columns)


def network_parts(growth: Table) -> list[str]:
    return [column.removesuffix(CAPEX) for column in growth.columns if column.endswith(CAPEX)]


def record_marginal_cost(ledger: Ledger) -> None:
    growth, purpose = ledger.tables[GROWTH], "the marginal cost"
    years, parts = _years(growth), network_parts(growth)
    _check_columns(growth, parts)
    rate, upkeep = (parameter(ledger, name, purpose) for name in ("discount_rate", "growth_opex_share"))
    ledger.open(GROWTH, growth.title, growth.key, SECTION)
    ledger.open(DISCOUNTING, "Discounting the forecast", "year", SECTION, factor="Discount factor")
    factors = [
        ledger.record(DISCOUNTING, year, "factor", factor, "ratio")
        for year, factor in zip(years, method.discount_factors(rate, len(years)), strict=True)
    ]
    table = ledger.open(
        MARGINAL_COST, "Marginal cost of each part of the network", "part", SECTION, **_LABELS
    )
    for part in parts:
        table.rows[part] = {"name": words(part)}
        own_life = f"{part}_asset_life"
        life = parameter(ledger, own_life if own_life in ledger.keys("parameters") else "asset_life", purpose)
        spending, peaks = growth.figures(part + CAPEX), growth.figures(peak_column(growth, part))
        so_far = method.spent_so_far(spending.get(year) or total([]) for year in years)
        added = method.growth_since_first([peaks[year] for year in years])
        annuity = ledger.record(MARGINAL_COST, part, "annuity", method.annuity(rate, life), SHARE)
        capex = ledger.record(MARGINAL_COST, part, "capex", method.present_value(so_far, factors))
        kw = ledger.record(MARGINAL_COST, part, "growth_kw", method.present_value(added, factors), "kW")
        ledger.record(
            MARGINAL_COST, part, "per_kw", method.incremental_cost(annuity + upkeep, capex, kw), PER_KW
        )
    ledger.record(MARGINAL_COST, "total", "per_kw", total(table.figures("per_kw").values()), PER_KW)


def peak_column(growth: Table, part: str) -> str:
    """A part that carries only some of the load may have a forecast of its own."""
    return part + OWN_PEAK if growth.figures(part + OWN_PEAK) else "peak_kw"


def _years(growth: Table) -> list[str]:
    """The rows in order of time. They are named by year, as in 2026, 2026-27 or FY27, or are numbered."""
    numbers = {key: re.search(r"\d+", key) for key in growth.rows}
    raise_any([f'{growth.place(key, "year")}: "{key}" is not a year.' for key in numbers if not numbers[key]])
    years = sorted((int(found[0]), key) for key, found in numbers.items() if found)
    if not 2 <= len(years) <= _MAX_YEARS:
        raise InputError(f"{growth.file}: needs from 2 to {_MAX_YEARS} years, and has {len(years)}.")
    for (year, key), (next_year, next_key) in pairwise(years):
        if next_year != year + 1:
            raise InputError(
                f"{growth.place(next_key, 'year')}: {next_key} is not the year after {key}. "
                "The forecast needs one row for every year."
            )
    return [key for _, key in years]


def _check_columns(growth: Table, parts: list[str]) -> None:
    if not parts:
        raise InputError(
            f"{growth.file}: needs the spending on a part of the network, such as distribution{CAPEX}."
        )
    problems = [
        f'{growth.file}, column "{column}": has no {column.removesuffix(OWN_PEAK)}{CAPEX} beside it.'
        for column in growth.columns
        if column.endswith(OWN_PEAK) and column.removesuffix(OWN_PEAK) not in parts
    ]
    if "total" in parts:
        problems.append(
            f'{growth.file}, column "total{CAPEX}": the parts are added up for you. Delete it, or, if it is the '
            f"only one, call it network{CAPEX}."
        )
    for column in dict.fromkeys(peak_column(growth, part) for part in parts):
        empty = [key for key in growth.rows if key not in growth.figures(column)]
        problems += [
            f"{growth.place(key, column)}: is empty, but every year needs its peak." for key in empty[:1]
        ]
    raise_any(problems)


def record_code_costs(ledger: Ledger, tariff: Tariff) -> None:
    """A code uses the parts that it or its group names, and otherwise all of them."""
    parts = network_parts(ledger.tables[GROWTH])
    table = ledger.open(CODE_MARGINAL_COST, "Marginal cost for each price code", "code", SECTION, **_LABELS)
    problems = []
    for code in tariff.codes:
        homes = [(code_table(ledger), code), ("groups", tariff.group(code))]
        rows = [(ledger.tables[name], key) for name, key in homes if key in ledger.keys(name)]
        home, key = next(((home, key) for home, key in rows if NETWORK_PARTS in home.rows[key]), rows[0])
        typed = str(home.rows[key].get(NETWORK_PARTS, "all"))
        named = {"all": parts, "none": []}.get(typed.casefold(), split_list(typed))
        problems += [
            f'{home.place(key, NETWORK_PARTS)}: "{name}" is not a part in inputs/{GROWTH}, which has '
            f"{listing(parts)}."
            for name in named
            if find_name(name, parts) is None
        ]
        used = [part for part in parts if find_name(part, named)]
        table.rows[code] = {"parts": ", ".join(used)}
        cost = total(ledger[f"{MARGINAL_COST}/{part}/per_kw"] for part in used)
        ledger.record(CODE_MARGINAL_COST, code, "per_kw", cost, PER_KW)
    raise_any(list(dict.fromkeys(problems)))
