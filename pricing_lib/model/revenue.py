"""The revenue requirement, and the cost pools that it funds."""

from pricing_lib.case.cost_rules import PARTS, Pool, RevenueLine
from pricing_lib.case.schema import CaseSpec
from pricing_lib.errors import InputError
from pricing_lib.formatting import SHARE, words
from pricing_lib.method.allocation import net_of_included
from pricing_lib.method.revenue import following_block, tax_on_return, vanilla_wacc
from pricing_lib.model.drivers import MAX_DEPTH, Drivers
from pricing_lib.tracing import Figure
from pricing_lib.tracing.figure import mean, product, total


def pools_named(spec: CaseSpec, pool: str) -> list[str]:
    """The pools that `pool` is shared in proportion to. A part stands for all of its other pools."""
    names = spec.pools[pool].in_proportion_to
    return [
        name
        for name, rule in spec.pools.items()
        if name != pool and (rule.part in names or (name in names and name not in PARTS))
    ]


def site_bases(drivers: Drivers, name: str) -> dict[str, Figure]:
    """What each of a pool's sites is worth, in proportion to which it bears the pool."""
    sites = drivers.spec.pools[name].sites
    assert sites
    return {
        key: drivers.need(sites.table, key, sites.basis, f"the {name} pool")
        for key in drivers.keys(sites.table)
        if drivers.selects(sites.where, sites.table, key)
    }


def pool_items(drivers: Drivers, name: str) -> list[Figure]:
    """What a pool is made up of: its sites, its payments to generators, or both."""
    pool = drivers.spec.pools[name]
    at_sites = site_bases(drivers, name) if pool.sites else {}
    payments = drivers.ledger.column("generators", "payment") if pool.pays_generators else {}
    return [*at_sites.values(), *payments.values()]


class Requirement:
    """Revenue lines and pool amounts may each use the other, so both are worked out on demand."""

    def __init__(self, drivers: Drivers) -> None:
        self.drivers, self.spec, self.ledger = drivers, drivers.spec, drivers.ledger
        self._open: list[tuple[str, ...]] = []

    def record(self) -> dict[str, Figure]:
        """Record every line and pool, and return what each pool costs."""
        ledger, revenue = self.ledger, self.spec.revenue
        ledger.open("revenue", "Revenue requirement", "line", "revenue")
        pools = ledger.open("pools", "Cost pools", "pool", "pools", amount="Amount", cost="To allocate")
        for name, pool in self.spec.pools.items():
            pools.rows.setdefault(name, {})["name"] = pool.label or words(name)
        for name in revenue.lines:
            if f"revenue/{name}/value" in ledger:
                raise InputError(
                    f"{ledger.tables['revenue'].place(name)}: {name} is also a line in case.yaml."
                )
        for name in revenue.lines:
            self.line(name)
        target = ledger.record("revenue", "total", "target", total(map(self.line, revenue.target)))
        if revenue.allowable:
            ledger.record("revenue", "total", "allowable", total(map(self.line, revenue.allowable)))
        if (previous := ledger.get("revenue/previous_target/value")) and previous.value:
            ledger.record("revenue", "total", "change", (target - previous) / previous, SHARE)

        costs = {name: self._funded(name, pool) for name, pool in self.spec.pools.items()}
        for name, pool in self.spec.pools.items():
            if pool.included_in_those:
                hosts = pools_named(self.spec, name)
                pools.labels["included_in"] = "Pools that include it"
                whole = ledger.record("pools", name, "included_in", total(costs[host] for host in hosts))
                costs |= {host: net_of_included(costs[host], costs[name], whole) for host in hosts}
        return {name: ledger.record("pools", name, "cost", cost) for name, cost in costs.items()}

    def line(self, name: str) -> Figure:
        if known := self.ledger.get(f"revenue/{name}/value"):
            return known
        rule = self.spec.revenue.lines[name]
        self._enter("revenue", "lines", name)
        figure = self._apply(rule)
        self._open.pop()
        self.ledger.tables["revenue"].rows[name] = {"name": rule.label or words(name)}
        return self.ledger.record("revenue", name, "value", figure, rule.unit)

    def _apply(self, rule: RevenueLine) -> Figure:
        if rule.tax_on:
            figure = tax_on_return(self.line(rule.tax_on.of), self.line(rule.tax_on.tax_rate))
        elif rule.wacc:
            figure = vanilla_wacc(**{role: self.line(name) for role, name in rule.wacc.model_dump().items()})
        elif rule.pools:
            figure = total(map(self.amount, rule.pools))
        else:
            combine = total if rule.sum else mean if rule.mean else product
            figure = combine(map(self.line, rule.sum or rule.mean or rule.product))
        return figure - total(map(self.line, rule.minus)) if rule.minus else figure

    def amount(self, name: str) -> Figure:
        if known := self.ledger.get(f"pools/{name}/amount"):
            return known
        pool = self.spec.pools[name]
        self._enter("pools", name)
        if pool.funded_by:
            share = self.ledger.get(f"pools/{name}/share")
            figure = share * self.line(pool.funded_by) if share else self.line(pool.funded_by)
        elif pool.pays_generators or pool.sites:
            figure = total(pool_items(self.drivers, name))
        else:
            raise InputError(f"{self.ledger.tables['pools'].file}: the pool {name} has no amount.")
        self._open.pop()
        return self.ledger.record("pools", name, "amount", figure)

    def _funded(self, name: str, pool: Pool) -> Figure:
        amount = self.amount(name)
        if not (pool.funded_by and amount.origin):
            return amount
        base = self.spec.revenue.bases.get(pool.funded_by)
        if base is None:
            raise InputError(
                f"{self.drivers.case.document.place('pools', name, 'funded_by')}: the pool has a stated amount, "
                f"so revenue.bases must name the value of {pool.funded_by} that it was stated at."
            )
        stated = self.ledger.get(f"revenue/{pool.funded_by}/pools")
        if stated is None:
            funded = (
                self.amount(other)
                for other, rule in self.spec.pools.items()
                if rule.funded_by == pool.funded_by
            )
            self.ledger.tables["revenue"].labels["pools"] = "Pools that it funds"
            stated = self.ledger.record("revenue", pool.funded_by, "pools", total(funded))
        return following_block(amount, self.line(pool.funded_by), self.line(base), stated)

    def _enter(self, *keys: str) -> None:
        if keys in self._open or len(self._open) > MAX_DEPTH:
            place = self.drivers.case.document.place(*keys)
            raise InputError(
                f"{place}: is defined in terms of itself, or through more than {MAX_DEPTH} lines."
            )
        self._open.append(keys)
