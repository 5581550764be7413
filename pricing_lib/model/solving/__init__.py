"""Moving prices to collect the target: what may move, what each set of codes owes, the search and its record."""

from pricing_lib.model.solving.aims import peak_components
from pricing_lib.model.solving.stage import solve_prices

__all__ = ["peak_components", "solve_prices"]
