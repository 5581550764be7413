"""Allocating one pool: individual customers first, and the remainder to the groups."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from pricing_lib.case.cost_rules import IndividualRule, Pool
from pricing_lib.case.inputs import OTHER_CHARGES, individual_rule_name
from pricing_lib.errors import InputError, raise_any
from pricing_lib.formatting import HALF_CENT, in_sentence, quantity, words
from pricing_lib.method.allocation import charge, driver_totals, unit_rates
from pricing_lib.model.drivers import Drivers
from pricing_lib.model.revenue import pool_items, pools_named, site_bases
from pricing_lib.tracing import Figure
from pricing_lib.tracing.figure import product, total

# For each table of customers, the table of what each pays towards each pool.
POOL_CHARGES = {
    "groups": "group_pool_charges",
    "individuals": "individual_pool_charges",
    "worked_examples": "worked_pool_charges",
}


@dataclass(frozen=True)
class Allocation:
    """How one pool was shared. `quantities` has a row for each group that pays and a column for each driver."""

    name: str
    label: str
    rule: Pool
    cost: Figure
    paid_by_individuals: Figure
    remainder: Figure
    weights: pd.Series
    quantities: pd.DataFrame
    rates: pd.Series


class PoolAllocator:
    """Records one pool's rates and charges."""

    def __init__(self, drivers: Drivers, name: str, cost: Figure) -> None:
        self.drivers, self.ledger, self.name, self.cost = drivers, drivers.ledger, name, cost
        self.pool = drivers.spec.pools[name]
        self.label = self.pool.label or words(name)
        self.place = drivers.case.document.place("pools", name)
        self._purpose = f"the {name} pool"
        self._quantities: dict[tuple[str, str, str], Figure | None] = {}
        self._withheld: Mapping[str, Figure] = {}
        self._rates: dict[str, dict[str, Figure]] = {}

    def payers(self, table: str) -> list[str]:
        where = self.pool.where
        return [
            key for key in self.drivers.keys(table) if self.drivers.portion(where, table, key) is not None
        ]

    def band_estimate(self) -> Figure:
        """What the individual customers would pay, judged from their profiles summed by capacity band."""
        stated = next((rule.rates for rule in self.pool.individuals if not rule.where), {})
        totals = {
            driver: self._total(
                "band_totals", driver, self._column("bands", self.drivers.keys("bands"), driver)
            )
            for driver in stated or self._weights(self.name)
        }
        if stated:
            rates = {driver: self.drivers.parameter(rate) for driver, rate in stated.items()}
        else:
            for driver, in_bands in totals.items():
                self._total("network_totals", driver, [self._group_totals[driver], in_bands])
            rates = self._record_rates(self.name, self.cost, self.ledger.row("network_totals", self.name))
        self.ledger.tables["pools"].labels["band_estimate"] = "Individual customers, estimated"
        return self.ledger.record("pools", self.name, "band_estimate", charge(rates, totals))

    def allocate(self, withheld: Mapping[str, Figure]) -> Allocation:
        """`withheld` is what is already known to be paid by individual customers whose profiles are not given."""
        ledger, name = self.ledger, self.name
        self._withheld = withheld
        if self.pool.sites:
            self._record_sites()
        paid = self._charge_individuals()
        individuals = ledger.record("pools", name, "individuals", total(paid))
        remainder = ledger.record("pools", name, "groups", self.cost - individuals)
        if remainder.value * self.cost.value < 0 and abs(remainder.value) > HALF_CENT:
            raise InputError(
                f"{self.place}: individual customers pay {individuals}, more than the pool's {self.cost}."
            )

        weights = pd.Series(self._weights(name), dtype=object)
        unpaid = [driver for driver in weights.index if not self._group_totals[driver].value]
        if abs(remainder.value) > HALF_CENT and any(weights[driver].value for driver in unpaid):
            raise InputError(
                f"{self.place}: nobody pays {quantity(remainder.value, '$')} of this pool, "
                f"because no group that it covers has any {' or '.join(unpaid)}.".replace(
                    OTHER_CHARGES, "charge for the pools that it is in proportion to"
                )
            )
        weights = weights.drop(unpaid)
        rates = unit_rates(remainder, weights, self._group_totals)
        for driver in weights.index:
            rates[driver] = self._record_rate("group_rates", name, driver, rates[driver])
        by_driver = rates.to_dict()
        for key, quantities in self._group_quantities.to_dict("index").items():
            ledger.record(POOL_CHARGES["groups"], key, name, charge(by_driver, quantities))
        quantities = self._group_quantities[weights.index]
        return Allocation(
            name, self.label, self.pool, self.cost, individuals, remainder, weights, quantities, rates
        )

    def _charge_individuals(self) -> list[Figure]:
        paid, problems = [], []
        for key in self.payers("individuals"):
            try:
                figure = self._withheld.get(key) or self._individual_charge("individuals", key)
                paid.append(self.ledger.record(POOL_CHARGES["individuals"], key, self.name, figure))
            except InputError as error:
                problems += error.problems
        raise_any(problems)
        for position, rule in enumerate(self.pool.individuals):
            # Rates over stated totals are on offer whether or not a listed customer pays them.
            if rule.weights and all(map(self._stated_total, rule.weights)):
                self._network_rates(individual_rule_name(self.name, position))
        for key in self.payers("worked_examples"):
            # A worked example shows the parts that its published numbers allow, and is silent on the rest.
            try:
                figure = self._individual_charge("worked_examples", key)
            except InputError:
                continue
            self.ledger.record(POOL_CHARGES["worked_examples"], key, self.name, figure)
        return paid

    def _individual_charge(self, table: str, key: str) -> Figure:
        row, rule = self.name, IndividualRule()
        for position, candidate in enumerate(self.pool.individuals):
            if self.drivers.selects(candidate.where, table, key):
                rule = candidate
                row = individual_rule_name(self.name, position) if rule.weights else row
                break
        if rule.charge:
            return self._need(table, key, rule.charge)
        if rule.rates:
            rates = {
                driver: self.drivers.need(table, key, rate, self._purpose)
                for driver, rate in rule.rates.items()
            }
        elif self.pool.sites and self.pool.sites.by:
            rates = self._site_rates(table, key)
        else:
            rates = self._network_rates(row)
        return charge(rates, {driver: self._need(table, key, driver) for driver in rates})

    def _network_rates(self, row: str) -> dict[str, Figure]:
        """Rates over the whole network's totals: stated ones, or else those of every customer with a profile."""
        if row not in self._rates:
            profiled = [key for key in self.payers("individuals") if key not in self._withheld]
            stated = {driver: self._stated_total(driver) for driver in self._weights(row)}
            totals = {}
            for driver, figure in stated.items():
                if figure is None:
                    known = (self._quantity("individuals", key, driver) for key in profiled)
                    in_groups = self._column("groups", self.payers("groups"), driver)
                    figure = total([*in_groups, *filter(None, known)])
                totals[driver] = self._total("network_totals", driver, [figure])
            is_whole_network = not self._withheld or all(stated.values())
            self._record_rates(
                row, self.cost if is_whole_network else self.cost - total(self._withheld.values()), totals
            )
        return self._rates[row]

    def _stated_total(self, driver: str) -> Figure | None:
        if driver in self.pool.totals:
            return self.drivers.parameter(self.pool.totals[driver])
        if driver == OTHER_CHARGES and not self.pool.factors and self._covers_other_pools:
            return total(self.ledger[f"pools/{name}/cost"] for name in self._other_pools)
        if sites := self.pool.sites:
            at_sites = [
                self.drivers.get(sites.table, key, driver) for key in site_bases(self.drivers, self.name)
            ]
            return total(filter(None, at_sites)) if all(at_sites) else None
        return None

    def _record_sites(self) -> None:
        """Each site's cost, and its rates where its totals are known."""
        sites, table = self.pool.sites, f"{self.name}_sites"
        assert sites
        rates = {
            driver: f"Rate on {in_sentence(self.drivers.label(driver))}"
            for driver in self._weights(self.name)
        }
        key_name = self.ledger.tables[sites.table].key
        self.ledger.open(table, f"{self.label}, by site", key_name, "sites", cost="Cost", **rates)
        bases = site_bases(self.drivers, self.name)
        self.ledger.tables["pools"].labels["site_basis"] = "Sum over its sites"
        whole = self.ledger.record(
            "pools", self.name, "site_basis", total(pool_items(self.drivers, self.name))
        )
        for key, basis in bases.items():
            if name := self.ledger.tables[sites.table].rows[key].get("name"):
                self.ledger.tables[table].rows[key] = {"name": name}
            cost = self.ledger.record(table, key, "cost", self.cost * basis / whole)
            for driver, weight in self._weights(self.name).items():
                if (at_site := self.drivers.get(sites.table, key, driver)) and at_site.value:
                    self._record_rate(table, key, driver, cost * weight / at_site)

    def _site_rates(self, table: str, key: str) -> dict[str, Figure]:
        sites = self.pool.sites
        assert sites
        site = self.ledger.tables[table].rows[key].get(sites.by)
        if not isinstance(site, str):
            raise InputError(self.drivers.missing(table, key, sites.by, self._purpose))
        rates = self.ledger.row(f"{self.name}_sites", site)
        drivers = self._weights(self.name)
        raise_any(
            [
                self.drivers.missing(sites.table, site, name, self._purpose)
                for name in drivers
                if name not in rates
            ]
        )
        return {driver: rates[driver] for driver in drivers}

    def _weights(self, row: str) -> dict[str, Figure]:
        return self.ledger.row("weights", row)

    @cached_property
    def _group_quantities(self) -> pd.DataFrame:
        keys = self.payers("groups")
        columns = {driver: self._column("groups", keys, driver) for driver in self._weights(self.name)}
        return pd.DataFrame(columns, index=keys, dtype=object)

    @cached_property
    def _group_totals(self) -> pd.Series:
        totals = driver_totals(self._group_quantities)
        return pd.Series({name: self._total("group_totals", name, [whole]) for name, whole in totals.items()})

    def _column(self, table: str, keys: list[str], driver: str) -> list[Figure]:
        found = {key: self._quantity(table, key, driver) for key in keys}
        raise_any([self.drivers.missing(table, key, driver, self._purpose) for key in keys if not found[key]])
        return list(filter(None, found.values()))

    def _need(self, table: str, key: str, driver: str) -> Figure:
        return self._column(table, [key], driver)[0]

    def _quantity(self, table: str, key: str, driver: str) -> Figure | None:
        """A customer's driver as this pool counts it: only the part that it covers, and after its factors."""
        if (table, key, driver) not in self._quantities:
            figure = (
                self._other_charges(table, key)
                if driver == OTHER_CHARGES
                else self.drivers.get(table, key, driver)
            )
            if figure is not None:
                figure = product([figure, *(self.drivers.portion(self.pool.where, table, key) or [])])
                figure = self.drivers.with_factors(figure, self.pool.factors, table, key)
                if not figure.id:
                    name, source = f"{self.name}_{table}", self.ledger.tables[table]
                    title = f"{self.label}: quantities of {in_sentence(source.title)}"
                    self.ledger.open(
                        name, title, source.key, self.pool.part, **{driver: self.drivers.label(driver)}
                    )
                    figure = self.ledger.record(name, key, driver, figure, self.drivers.unit(driver))
            self._quantities[table, key, driver] = figure
        return self._quantities[table, key, driver]

    def _other_charges(self, table: str, key: str) -> Figure | None:
        if table not in POOL_CHARGES:
            return None
        paid = self.ledger.row(POOL_CHARGES[table], key)
        return total(paid[name] for name in self._other_pools if name in paid)

    @cached_property
    def _other_pools(self) -> list[str]:
        return pools_named(self.drivers.spec, self.name)

    @property
    def _covers_other_pools(self) -> bool:
        """Whether everyone who pays those pools pays this one."""
        where, pools = self.pool.where, self.drivers.spec.pools
        return not where or all(pools[name].where == where for name in self._other_pools)

    def _total(self, table: str, driver: str, figures: Iterable[Figure]) -> Figure:
        self.ledger.tables[table].labels[driver] = self.drivers.label(driver)
        known = self.ledger.get(f"{table}/{self.name}/{driver}")
        return known or self.ledger.record(
            table, self.name, driver, total(figures), self.drivers.unit(driver)
        )

    def _record_rates(self, row: str, cost: Figure, totals: Mapping[str, Figure]) -> dict[str, Figure]:
        weights = {driver: weight for driver, weight in self._weights(row).items() if totals[driver].value}
        rates = unit_rates(cost, pd.Series(weights, dtype=object), pd.Series(totals, dtype=object))
        self._rates[row] = {
            name: self._record_rate("individual_rates", row, name, rate) for name, rate in rates.items()
        }
        return self._rates[row]

    def _record_rate(self, table: str, row: str, driver: str, rate: Figure) -> Figure:
        self.ledger.tables[table].labels.setdefault(driver, self.drivers.label(driver))
        return self.ledger.record(table, row, driver, rate, f"$/{self.drivers.unit(driver) or 'unit'}")
