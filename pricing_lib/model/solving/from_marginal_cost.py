"""Taking a set of codes to their prices from marginal cost, or as far towards them as the limits allow."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from pricing_lib.errors import InputError
from pricing_lib.method.price_limits import Limit
from pricing_lib.method.smallest_change import Programme
from pricing_lib.method.tariff import Schedule
from pricing_lib.model.solving.sets import collected_from
from pricing_lib.tracing import Figure
from pricing_lib.tracing.figure import solved

PART_WAY = "Moved from the solved prices towards those from marginal cost, as far as every limit allows"
# A wider miss than this share of the revenue is made up in the prices' last digits.
_NEAR_ENOUGH = 3e-4


def is_acceptable(aim: Schedule, programme: Programme, required: Figure, stay_under: bool) -> bool:
    miss = collected_from(replace(programme.tariff, prices=aim), list(aim)).value - required.value
    is_near = abs(miss) <= _NEAR_ENOUGH * abs(required.value) and not (stay_under and miss > 0)
    return is_near and all(limit.holds(aim) for limit in programme.limits)


def part_way(
    base: Schedule, aim: Schedule, programme: Programme, stay_under: bool, record: Callable[[float], Figure]
) -> Schedule:
    """`base` meets every limit. It and `aim` collect the same revenue, so all prices between them do."""
    way = record(_furthest(base, aim, programme.limits))
    forms = programme.tariff.components
    exact = {
        (code, name): base[code][name].value + way.value * (price.value - base[code][name].value)
        for code, own in aim.items()
        for name, price in own.items()
    }
    values = {(code, name): round(price, forms[name].decimals) for (code, name), price in exact.items()}
    between = {code: {name: Figure(values[code, name]) for name in own} for code, own in aim.items()}
    free = {code: frozenset(n for n in programme.free[code] if values[code, n] > 0) for code in aim}
    movable = {(code, name): price for (code, name), price in exact.items() if name in free[code]}
    found = replace(programme, aim=between, free=free, unheld=free).rounded(movable, stay_under)
    if found is None:
        raise InputError(
            "Prices from marginal cost cannot meet the limits once rounded. Give them more decimals."
        )
    values |= found
    return {
        code: {
            name: price
            if abs(values[code, name] - price.value) < 1e-12
            else solved(values[code, name], PART_WAY, [price, way])
            for name, price in own.items()
        }
        for code, own in aim.items()
    }


def _furthest(base: Schedule, aim: Schedule, limits: Sequence[Limit]) -> float:
    def excess(limit: Limit, prices: Schedule) -> float:
        return limit.measure(prices[limit.code]).value - limit.ceiling(prices).value

    broken = [(min(excess(limit, base), 0), excess(limit, aim)) for limit in limits if not limit.holds(aim)]
    return min((before / (before - after) for before, after in broken), default=1.0) + 0.0
