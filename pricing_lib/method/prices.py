"""Turning a year's charge into prices."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from pricing_lib.tracing.figure import Figure, constant, total

Key = TypeVar("Key", bound=Hashable)


def split_by_share(charge: Figure, fixed_share: Figure) -> tuple[Figure, Figure]:
    """The fixed and variable parts of a half-hour metered customer's charge.

    Electricity Invercargill 2023, section 8.
    """
    return charge * fixed_share, charge * (1 - fixed_share)


def split_at_standard_prices(
    charge: Figure, prices: Mapping[str, Figure], kwh: Mapping[str, Figure]
) -> tuple[Figure, Figure]:
    """The fixed and variable parts when energy is billed at standard prices.

    The fixed part is what is left, and is negative if the energy alone collects more than the charge.
    """
    variable = total(price * kwh[component] for component, price in prices.items())
    return charge - variable, variable


def daily_price(charge: Figure, connections: Figure, days: Figure) -> Figure:
    """Dollars a day for each connection."""
    return charge / connections / days


def weighted_energy(weights: Mapping[Key, Figure], kwh: Mapping[Key, Figure]) -> Figure:
    """The kWh that would collect the same revenue if all were billed at a price of weight 1."""
    return total(weight * kwh[key] for key, weight in weights.items())


def weighted_prices(
    revenue: Figure, weights: Mapping[Key, Figure], weighted_kwh: Figure
) -> dict[Key, Figure]:
    """Prices that stand in the ratio of `weights` and together collect `revenue`.

    Network Tasman 2020, sections 7.2.1 and 7.4.2.
    """
    unit_price = revenue / weighted_kwh
    return {key: unit_price * weight for key, weight in weights.items()}


def hours_a_year(months: Iterable[tuple[Figure, Figure]]) -> Figure:
    """Each month is its hours a day, and its days."""
    return total(hours * days for hours, days in months)


def unmetered_kwh(watts: Figure, hours: Figure) -> Figure:
    return watts * hours / constant(1000, "watts in a kW")


def shared_out(amount: Figure, sizes: Mapping[Key, Figure]) -> dict[Key, Figure]:
    """The amount, divided in proportion to the sizes."""
    whole = total(sizes.values())
    return {key: amount * size / whole for key, size in sizes.items()}
