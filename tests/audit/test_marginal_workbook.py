"""Prices from marginal cost are live in the workbook, from the forecast to the last bill."""

import pytest

from pricing_lib import calculate
from tests.audit.test_recalculation import disagreements, recalculate  # noqa: F401


def test_starter_priced_from_marginal_cost_recalculates(recalculate):  # noqa: F811
    model = calculate("starter", "marginal-cost")
    changes = {
        "parameters/discount_rate/value": 0.055,
        "growth/2028/subtransmission_capex": 3_000_000,
        "peak_chances/peak/chance": 0.9,
        "peak_chances/off_peak/chance": 0.1,
        "pools/overhead/avoidable_share": 0.5,
        "new_connections/town_home/capital_cost": 30_000,
    }
    changed = calculate("starter", "marginal-cost", changes)
    as_built, typed_over = recalculate(model, {}, changes)
    assert disagreements(as_built, model) == {}
    assert as_built["revenue/total/collected"] == pytest.approx(as_built["revenue/total/target"], rel=0.0005)
    live = [
        name
        for name in typed_over
        if name.startswith(("prices/", "marginal", "alignment", "subsidy", "contrib"))
    ]
    assert {name: typed_over[name] for name in live} == pytest.approx(
        {name: changed[name].value for name in live}
    )
    assert typed_over["prices/RES/peak"] > 1.3 * as_built["prices/RES/peak"]
