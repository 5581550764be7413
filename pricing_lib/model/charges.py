"""Allocating every pool, and adding up what each customer owes."""

from collections.abc import Mapping

from pricing_lib.case.cost_rules import PARTS, Rebate
from pricing_lib.errors import InputError, raise_any
from pricing_lib.formatting import SHARE, words
from pricing_lib.model.allocation import POOL_CHARGES, Allocation, PoolAllocator
from pricing_lib.model.drivers import Drivers
from pricing_lib.model.revenue import pools_named
from pricing_lib.tracing import Figure, Ledger
from pricing_lib.tracing.figure import product, total

_CHARGES = {
    "groups": ("group_charges", "Line charges of the groups"),
    "individuals": ("individual_charges", "Line charges of individual customers"),
    "worked_examples": ("worked_charges", "Line charges of the worked examples"),
}
_SHARES = "withheld_shares"
_POOL_TABLES = {
    "band_totals": "Quantities of individual customers, from their bands",
    "network_totals": "Quantities of the whole network",
    "individual_rates": "Rates for individual customers",
    "group_totals": "Quantities of all groups",
    "group_rates": "Rates for groups",
}


def allocate_pools(drivers: Drivers, costs: Mapping[str, Figure]) -> dict[str, Allocation]:
    ledger, spec = drivers.ledger, drivers.spec
    ledger.tables["pools"].labels |= {"individuals": "Individual customers", "groups": "Groups"}
    for name, title in _POOL_TABLES.items():
        ledger.open(name, title, "pool", "pools")
    allocators = {name: PoolAllocator(drivers, name, cost) for name, cost in costs.items()}
    for customers, name in POOL_CHARGES.items():
        if source := ledger.tables.get(customers):
            labels = {pool: allocator.label for pool, allocator in allocators.items()}
            ledger.open(name, f"{source.title}: charges by pool", source.key, "charges").labels |= labels

    withheld = _withheld_by_pool(drivers, allocators)
    allocations: dict[str, Allocation] = {}
    problems = []
    for position, (name, allocator) in enumerate(allocators.items()):
        later = set(pools_named(spec, name)) - set(list(allocators)[:position])
        if later:
            problems.append(
                f"{allocator.place}: must come after {', '.join(sorted(later))}, which it depends on."
            )
        elif allocations.keys() >= set(pools_named(spec, name)):
            try:
                allocations[name] = allocator.allocate(withheld[name])
            except InputError as error:
                problems += error.problems
    raise_any(problems)
    return allocations


def _withheld_by_pool(
    drivers: Drivers, allocators: Mapping[str, PoolAllocator]
) -> dict[str, dict[str, Figure]]:
    """Spread the charges that are given only by part over that part's pools.

    A pool that can be estimated from the capacity bands takes its estimate. The others share what is left in
    proportion to their size. Only the split among pools rests on this; each part's total is as given.
    """
    ledger = drivers.ledger
    withheld: dict[str, dict[str, Figure]] = {name: {} for name in allocators}
    for part in PARTS:
        found = {
            key: drivers.get("individuals", key, f"{part}_charge") for key in drivers.keys("individuals")
        }
        given = {key: figure for key, figure in found.items() if figure}
        if not given:
            continue
        pools = {name: allocator for name, allocator in allocators.items() if allocator.pool.part == part}
        labels = {name: allocator.label for name, allocator in pools.items()}
        ledger.open(
            _SHARES, "Share of a given charge that goes to each pool", "part", "pools"
        ).labels |= labels
        estimated = {
            name: allocator.band_estimate() / total(given.values())
            for name, allocator in pools.items()
            if allocator.pool.estimate_from_bands
        }
        payers = {name: set(allocator.payers("individuals")) for name, allocator in pools.items()}
        by_pools: dict[tuple[str, ...], list[str]] = {}
        for key in given:
            by_pools.setdefault(tuple(name for name in pools if key in payers[name]), []).append(key)
        for position, (names, keys) in enumerate(sorted(by_pools.items()), start=1):
            costs = {name: pools[name].cost for name in names if name not in estimated}
            known = {name: estimated[name] for name in names if name in estimated}
            shares = _record_shares(ledger, f"{part}_{position}", known, costs)
            for key in keys:
                if given[key].value and shares.keys() <= known.keys():
                    place = ledger.tables["individuals"].place(key, f"{part}_charge")
                    raise InputError(
                        f"{place}: there is no {words(part).lower()} pool for this charge to go to."
                    )
                for name in names:
                    withheld[name][key] = given[key] * shares.get(name, total([]))
    return withheld


def _record_shares(
    ledger: Ledger, row: str, estimated: Mapping[str, Figure], costs: Mapping[str, Figure]
) -> dict[str, Figure]:
    shares = {name: ledger.record(_SHARES, row, name, share, SHARE) for name, share in estimated.items()}
    whole, left = total(costs.values()), [1 - total(shares.values())] if shares else []
    for name, cost in costs.items() if whole.value else ():
        shares[name] = ledger.record(_SHARES, row, name, product([cost / whole, *left]), SHARE)
    return shares


def record_charges(drivers: Drivers) -> None:
    """Each customer's charge by part, and the totals by kind of customer and by capacity."""
    ledger, spec = drivers.ledger, drivers.spec
    pools = {part: [name for name, pool in spec.pools.items() if pool.part == part] for part in PARTS}
    ledger.open("all_charges", "Line charges by kind of customer", "customers", "charges")
    for customers, (name, title) in _CHARGES.items():
        if not drivers.keys(customers):
            continue
        ledger.open(name, title, ledger.tables[customers].key, "charges")
        for key in drivers.keys(customers):
            paid, parts = ledger.row(POOL_CHARGES[customers], key), []
            for part, names in pools.items():
                owed = [
                    pool
                    for pool in names
                    if drivers.portion(spec.pools[pool].where, customers, key) is not None
                ]
                if all(pool in paid for pool in owed):  # a worked example may lack some
                    given = (
                        drivers.get(customers, key, f"{part}_charge") if customers == "individuals" else None
                    )
                    parts.append(ledger.record(name, key, part, given or total(paid[pool] for pool in owed)))
            if len(parts) == len(PARTS):
                ledger.record(name, key, "total", total(parts))
        if customers != "worked_examples":
            for column in (*PARTS, "total"):
                ledger.record("all_charges", customers, column, total(ledger.column(name, column).values()))
    for column in (*PARTS, "total"):
        ledger.record("all_charges", "total", column, total(ledger.column("all_charges", column).values()))
    ledger.record("revenue", "total", "allocated", ledger["all_charges/total/total"])
    _record_bands(drivers)


def _record_bands(drivers: Drivers) -> None:
    ledger = drivers.ledger
    bands: dict[float, list[str]] = {}
    for key, capacity in ledger.column("individuals", "capacity_kva").items():
        bands.setdefault(capacity.value, []).append(key)
    if bands:
        ledger.open(
            "band_charges", "Line charges of individual customers by capacity", "capacity_kva", "charges"
        )
    for kva, keys in sorted(bands.items()):
        row = f"{kva:.10g}"
        counts = (drivers.need("individuals", key, "connections", "its band") for key in keys)
        connections = ledger.record("band_charges", row, "connections", total(counts), "ICP")
        for column in (*PARTS, "total"):
            owed = ledger.record(
                "band_charges",
                row,
                column,
                total(ledger[f"individual_charges/{key}/{column}"] for key in keys),
            )
        if connections.value:
            ledger.record("band_charges", row, "average", owed / connections)


def record_rebate(drivers: Drivers, form: Rebate) -> None:
    """The grid's loss and constraint rebate is passed on by energy, outside the line charges."""
    ledger = drivers.ledger
    energy = {key: drivers.need("groups", key, form.driver, "the rebate") for key in drivers.keys("groups")}
    profiled = [drivers.get("individuals", key, form.driver) for key in drivers.keys("individuals")]
    if profiled:
        # Where profiles are withheld, the bands hold the same customers' energy.
        table = "bands" if not all(profiled) and drivers.keys("bands") else "individuals"
        energy["individuals"] = total(
            drivers.need(table, key, form.driver, "the rebate") for key in drivers.keys(table)
        )
    ledger.open("rebates", "Loss and constraint rebate", "code", "charges")
    energy = {
        key: ledger.record("rebates", key, "energy", used, drivers.unit(form.driver))
        for key, used in energy.items()
    }
    whole = total(energy.values())
    for key, used in energy.items():
        share = ledger.record("rebates", key, "share", used / whole, SHARE)
        if form.amount:
            ledger.record("rebates", key, "amount", share * drivers.parameter(form.amount))
