"""Splitting a change into reasons that add up to it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from pricing_lib.case.cost_rules import PARTS
from pricing_lib.formatting import words
from pricing_lib.method.tariff import Tariff
from pricing_lib.model import Model

# Last year's revenue lines, which `new --next-year` writes.
PREVIOUS_REVENUE = "previous_revenue"
_PART_NAMES = {part: words(part) for part in PARTS} | {
    "overhead": "Overheads",
    "pass_through": "Pass-through",
}


@dataclass(frozen=True, repr=False)
class Change:
    """An amount before and after, in dollars a year. `reasons` add up to the difference."""

    what: str
    before: float
    after: float
    reasons: dict[str, float]

    @property
    def amount(self) -> float:
        return self.after - self.before

    def frame(self) -> pd.DataFrame:
        """The reasons in whole cents. They still add up, as the largest takes what rounding leaves over."""
        cents = {name: round(amount * 100) for name, amount in self.reasons.items()}
        cents[max(cents, key=lambda name: abs(cents[name]))] += round(self.amount * 100) - sum(cents.values())
        return pd.DataFrame(
            [(name, part / 100) for name, part in cents.items()], columns=["reason", "change"]
        )

    def __repr__(self) -> str:
        return f"<Change in {self.what}: {self.before:,.2f} to {self.after:,.2f}>"


def _differences(before: Mapping[str, float], after: Mapping[str, float]) -> dict[str, float]:
    return {name: after.get(name, 0.0) - before.get(name, 0.0) for name in {**before, **after}}


def _summed(amounts: Iterator[tuple[str, float]]) -> dict[str, float]:
    by_name: dict[str, list[float]] = {}
    for name, amount in amounts:
        by_name.setdefault(name, []).append(amount)
    return {name: math.fsum(parts) for name, parts in by_name.items()}


def _value(model: Model, figure_id: str) -> float:
    return model[figure_id].value if figure_id in model else 0.0


def building_blocks(model: Model) -> dict[str, tuple[str, float]]:
    """The target as lines and pools that are not themselves sums: the name and amount of each, by a key."""
    lines = model.case.spec.revenue.lines
    blocks: dict[str, tuple[str, float]] = {}

    def put(key: str, name: str, amount: float) -> None:
        blocks[key] = (name, blocks.get(key, ("", 0.0))[1] + amount)

    def open_up(line: str) -> None:
        rule = lines.get(line)
        if rule and rule.sum and not rule.minus:
            for inner in rule.sum:
                open_up(inner)
        elif rule and len(rule.pools) > 1 and not rule.minus:
            for pool in rule.pools:
                put(f"{pool}_pool", model.row_name("pools", pool), model[f"pools/{pool}/amount"].value)
        else:
            put(line, model.row_name("revenue", line) or words(line), model[f"revenue/{line}/value"].value)

    for line in model.case.spec.revenue.target:
        open_up(line)
    return blocks


def _cost_parts(model: Model) -> dict[str, float]:
    parts = {_PART_NAMES[part]: model[f"all_charges/total/{part}"].value for part in PARTS}
    unallocated = model["revenue/total/target"].value - math.fsum(parts.values())
    return parts | {"Target less the costs allocated": unallocated}


def _by_block(
    before: Mapping[str, tuple[str, float]], after: Mapping[str, tuple[str, float]]
) -> dict[str, float]:
    names = {key: name for key, (name, _) in {**before, **after}.items()}
    changes = _differences(*({key: amount for key, (_, amount) in side.items()} for side in (before, after)))
    return _summed((names[key], amount) for key, amount in changes.items())


def target_change(before: Model, after: Model) -> Change:
    """By building block where both sides build up the target alike, and otherwise by part of the network."""
    old, new = building_blocks(before), building_blocks(after)
    if 4 * len(old.keys() & new.keys()) >= 3 * len(old.keys() | new.keys()):
        reasons = _by_block(old, new)
    else:
        reasons = _differences(_cost_parts(before), _cost_parts(after))
    old_target, new_target = (model["revenue/total/target"].value for model in (before, after))
    return Change("target revenue", old_target, new_target, reasons)


def change_since_last_year(model: Model) -> Change | None:
    """The change in the target by building block, if the case holds last year's blocks."""
    amounts = model.ledger.column(PREVIOUS_REVENUE, "amount")
    if not amounts:
        return None
    old = {key: (model.row_name(PREVIOUS_REVENUE, key) or words(key), amounts[key].value) for key in amounts}
    before = math.fsum(amount for _, amount in old.values())
    if (stated := model.ledger.get("revenue/previous_target/value")) and abs(stated.value - before) >= 1:
        old[""], before = ("Not itemised last year", stated.value - before), stated.value
    after = model["revenue/total/target"].value
    return Change("target revenue", before, after, _by_block(old, building_blocks(model)))


def collected_change(before: Model, after: Model) -> Change:
    """By connections, units and prices. Two factors that both change each take half of their joint effect."""
    reasons = _summed(_collected_reasons(before.tariff, after.tariff))
    for name, row in (("Discounts", "discounts"), ("Individual customers", "individuals")):
        old, new = (_value(model, f"component_revenue/{row}/amount") for model in (before, after))
        if old or new:
            reasons[name] = new - old
    old, new = (model["revenue/total/collected"].value for model in (before, after))
    return Change("revenue collected", old, new, reasons)


def _collected_reasons(before: Tariff, after: Tariff) -> Iterator[tuple[str, float]]:
    connections, use = "Number of connections", "Units billed to each connection"
    fixed, variable = "Fixed prices", "Variable prices"
    yield from ((name, 0.0) for name in (connections, use, fixed, variable))
    for code in {**before.codes, **after.codes}:
        old, new = _revenues(before, code), _revenues(after, code)
        if code not in before.codes or code not in after.codes:
            yield "Price codes added or withdrawn", sum(new.values()) - sum(old.values())
            continue
        counts = before.connections[code].value, after.connections[code].value
        for (old_amount, old_units), (new_amount, new_units), is_fixed in _like_for_like(before, after, code):
            if not (old_units and new_units):
                name = (
                    use
                    if old_units is not None and new_units is not None
                    else "Kinds of price added or withdrawn"
                )
                yield name, new_amount - old_amount
                continue
            prices = old_amount / old_units, new_amount / new_units
            yield fixed if is_fixed else variable, (prices[1] - prices[0]) * (old_units + new_units) / 2
            by_volume = (new_units - old_units) * sum(prices) / 2
            by_count = 0.0
            if all(counts):
                each = (old_units / counts[0] + new_units / counts[1]) / 2
                by_count = (counts[1] - counts[0]) * each * sum(prices) / 2
            yield connections, by_count
            yield use, by_volume - by_count


def _revenues(tariff: Tariff, code: str) -> dict[str, float]:
    units = tariff.quantities.get(code, {})
    return {name: tariff.prices[code][name].value * units[name].value for name in units}


_Billed = tuple[float, float | None]


def _like_for_like(before: Tariff, after: Tariff, code: str) -> Iterator[tuple[_Billed, _Billed, bool]]:
    """Each price's revenue and units on both sides. Energy is taken as a whole if its time bands differ."""
    same_bands = before.energy(code).keys() == after.energy(code).keys()
    sides: list[dict[tuple[str, str, bool], tuple[float, float]]] = [{}, {}]
    for side, tariff in zip(sides, (before, after), strict=True):
        for name, amount in _revenues(tariff, code).items():
            form = tariff.components[name]
            key = ("" if form.basis == "energy" and not same_bands else name, form.unit, form.is_fixed)
            so_far = side.get(key, (0.0, 0.0))
            side[key] = (so_far[0] + amount, so_far[1] + tariff.quantities[code][name].value)
    for key in {**sides[0], **sides[1]}:
        yield sides[0].get(key, (0.0, None)), sides[1].get(key, (0.0, None)), key[2]


def average_bill_changes(before: Model, after: Model) -> dict[str, Change]:
    """For each group on both sides, the change in what its average connection pays, by part of its costs."""
    old, new = _average_bills(before), _average_bills(after)
    return {
        group: Change(
            f"the average bill of {group}",
            math.fsum(old[group].values()),
            math.fsum(parts.values()),
            _differences(old[group], parts),
        )
        for group, parts in new.items()
        if group in old
    }


def _average_bills(model: Model) -> dict[str, dict[str, float]]:
    tariff = model.tariff
    counts = _summed((tariff.group(code), count.value) for code, count in tariff.connections.items())
    return {
        group: {_PART_NAMES[part]: model[f"group_charges/{group}/{part}"].value / count for part in PARTS}
        | {"Prices less costs": model[f"group_revenue/{group}/gap"].value / count}
        for group, count in counts.items()
        if count
    }
