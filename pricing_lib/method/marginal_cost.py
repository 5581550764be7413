"""What one more kW at the peak costs, and the prices that signal it.

Average incremental cost is a common method, and our choice. No regulator's rule prescribes it.
"""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from pricing_lib.tracing.figure import Figure, constant, total


def annuity(rate: Figure, years: Figure) -> Figure:
    """The share of a sum that, paid at the end of each year, repays it with interest."""
    return rate / (1 - (1 + rate) ** -years) if rate.value else 1 / years


def discount_factors(rate: Figure, count: int) -> list[Figure]:
    """What a dollar in each year of a forecast is worth in its first."""
    return [(1 + rate) ** -year for year in range(count)]


def present_value(amounts: Iterable[Figure], factors: Iterable[Figure]) -> Figure:
    return total(amount * factor for amount, factor in zip(amounts, factors, strict=True))


def spent_so_far(capex: Iterable[Figure]) -> list[Figure]:
    return list(accumulate(capex))


def growth_since_first(peaks_kw: Sequence[Figure]) -> list[Figure]:
    return [peak - peaks_kw[0] for peak in peaks_kw]


def incremental_cost(yearly_share: Figure, capex: Figure, growth_kw: Figure) -> Figure:
    """Dollars a year for each kW that the spending supplies. With no growth, there is no such cost.

    `yearly_share` is the annuity and the running cost of a dollar of assets. Paying for assets by the year keeps
    a short forecast from bearing the whole cost of a long-lived one.
    """
    if growth_kw.value <= 0:
        return constant(0, "no growth in the peak")
    return yearly_share * capex / growth_kw


def energy_price(per_kw: Figure, chance: Figure, hours: Figure) -> Figure:
    """Dollars a kWh in a band of so many `hours` a year, which holds the peak with this `chance`."""
    return per_kw * chance / hours


def demand_price(per_kw: Figure, chance: Figure, periods: Figure) -> Figure:
    """Dollars a kW for each of the year's `periods`, where a billed kW is at the peak with this `chance`."""
    return per_kw * chance / periods
