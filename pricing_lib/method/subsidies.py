"""Whether one customer's charges pay for another's supply.

The pricing principles set the test and leave the method open, so these methods are our choice.
"""

from collections.abc import Iterable

from pricing_lib.method.marginal_cost import annuity
from pricing_lib.tracing.figure import Figure, constant, greatest, least, total


def avoidable_cost(charges_and_shares: Iterable[tuple[Figure, Figure]]) -> Figure:
    """A group's charge from each pool, times the share of that pool that scales with the customers."""
    return total(charge * share for charge, share in charges_and_shares)


def standalone_cost(avoidable: Figure, shared: Figure, off_grid: Figure | None = None) -> Figure:
    """A group alone would bear all of the shared costs, or leave the grid if that cost less."""
    return least([avoidable + shared, off_grid]) if off_grid else avoidable + shared


def alignment(bill: Figure, marginal_cost: Figure, residual_share: Figure) -> Figure:
    """What a customer pays beyond the cost of their use and their share of the rest. Below zero, others pay it.

    Simeone and others 2023, appendix C.
    """
    return bill - marginal_cost - residual_share


def years_worth(rate: Figure, years: Figure) -> Figure:
    """The present value of a dollar at the end of each year."""
    return 1 / annuity(rate, years)


def capital_contribution(cost: Figure, revenue: Figure) -> Figure:
    """What a new connection's line charges leave unpaid. Both are present values.

    Electricity Invercargill 2023, section 5.1, and Network Tasman 2020, section 9, describe it in words.
    """
    return greatest([cost - revenue, constant(0)])
