"""Bills from meter files, under one price schedule or two."""

from collections.abc import Iterator
from typing import Any, Unpack

import pandas as pd

from pricing_lib.errors import InputError, raise_any, suggestion
from pricing_lib.metering.bills.billed_units import Charger
from pricing_lib.metering.bills.price_plans import INDIVIDUAL, NoPlanError, Plan, Plans
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.recognising import Paths
from pricing_lib.metering.icp_list import IcpList
from pricing_lib.metering.loads.load import Load
from pricing_lib.metering.period import Period
from pricing_lib.metering.run_options import Job, Options
from pricing_lib.model import CaseOrModel, Model, as_model

_Row = dict[str, Any]
_CODES_SHOWN = 40
_OWN_PRICES = ("fixed_price", "variable_price")


class _Schedule:
    """One case's prices, and who is on which of them."""

    def __init__(self, model: Model, icps: IcpList, column: str, default: str) -> None:
        self.model, self.plans = model, Plans(model)
        self._icps, self._column, self._default = icps, column, default
        self._own_prices = icps.numbers(_OWN_PRICES, signed=True)
        places = {self._default: f"code {default}"} if default else {}
        for icp, line in icps.lines.items():
            if code := icps.text(icp, column):
                places.setdefault(code, icps.sheet.place(line, column))
        codes = list(model.tariff.prices)
        raise_any(
            [
                f'{place}: "{code[:80]}" is not a price code of {model.case.name}.'
                f"{suggestion(code, codes)} Its codes are {', '.join(codes[:_CODES_SHOWN])}"
                f"{' and more' * (len(codes) > _CODES_SHOWN)}."
                for code, place in places.items()
                if code.casefold() != INDIVIDUAL and not self.plans.of_code(code)
            ]
        )

    def plan(self, icp: str, findings: Findings) -> Plan | None:
        """What the list says comes first, then the code given for all, then an individual's prices in the case."""
        own = any((icp, column) in self._own_prices for column in _OWN_PRICES)
        code = self._icps.text(icp, self._column) or (INDIVIDUAL if own else self._default)
        if code and (plan := self.plans.of_code(code)):
            return plan
        try:
            if own:
                fixed, variable = (self._own_prices.get((icp, name), 0.0) for name in _OWN_PRICES)
                return self.plans.of_own_prices(fixed, variable)
            if self.plans.is_individual(icp):
                return self.plans.of_individual(icp)
        except NoPlanError as error:
            findings.add_once(f"{error.args[0]}, not billed. {error.args[1]}", icp)
            return None
        if code:
            kind = f"ICPs that are not individual customers of {self.model.case.name}"
            findings.refuse(kind, icp, "Give each a code, or a fixed_price and a variable_price.")
        else:
            findings.add_once("ICPs with no price code, not billed", icp)
        return None


def bill(
    case: CaseOrModel,
    files: Paths,
    code: str | None = None,
    *,
    against: CaseOrModel | None = None,
    against_code: str | None = None,
    quantities: bool = False,
    **options: Unpack[Options],
) -> pd.DataFrame:
    """A row for each ICP: `icp`, `days`, dollars on each price component, and `total`.

    `code` is the price code of every ICP that the list `icps` does not give one. With `quantities`, the
    components hold billed units. With `against`, the row has the bill `before` under that case, the bill
    `after` under this one, and the `change`.
    """
    if against is None and against_code:
        against = case
    if against is not None and quantities:
        raise InputError("quantities: are for one price schedule. Leave out against.")
    models = [as_model(each) for each in (case, against) if each is not None]
    job = Job(files, models, options)
    schedules = [_Schedule(models[0], job.icps, "code", code or "")]
    if against is not None:
        column = "against_code" if against_code or "against_code" in job.icps.sheet.header else "code"
        schedules.append(_Schedule(models[1], job.icps, column, against_code or code or ""))

    def bill_all(loads: Iterator[Load], findings: Findings) -> list[list[_Row]]:
        chargers = [Charger(job.meter(model, findings), job.icps) for model in models]
        bills = []

        def add(load: Load, is_metered: bool) -> None:
            # A customer who is not in these files is no reason to refuse the rest.
            told = findings if is_metered else Findings()
            plans = [plan for schedule in schedules if (plan := schedule.plan(load.name, told))]
            if not is_metered and (len(plans) < len(schedules) or any(plan.needs_readings for plan in plans)):
                findings.add("ICPs in the list with no readings, not billed", load.name)
            elif len(plans) == len(schedules):
                if not is_metered:
                    findings.add("ICPs in the list with no readings, billed on their fixed prices", load.name)
                bills.append([_row(load, *pair, quantities) for pair in zip(plans, chargers, strict=True)])

        for load in loads:
            add(load, is_metered=True)
        for load in _unmetered(job):
            add(load, is_metered=False)
        return sorted(bills, key=lambda rows: rows[0]["icp"])

    if not (bills := job.run(bill_all)):
        raise InputError(
            "No ICP in these files can be billed. Give --code, or --icps with the columns icp and code.",
            *job.warnings,
        )
    table = (
        _compared(bills)
        if against is not None
        else _itemised([rows[0] for rows in bills], models[0], quantities)
    )
    if not job.icps.is_given and against is None:
        table = table.drop(columns="code")
    return job.finished(job.icps.with_attributes(table, ("code", "against_code")))


def _unmetered(job: Job) -> Iterator[Load]:
    """An empty load for each ICP in the list that has no readings, over its days in the period."""
    whole = Period(*job.days)
    for icp in job.icps.lines:
        if icp not in job.spans:
            own = whole.overlap(job.request.period_of(icp))
            if own.first and own.last and own.first <= own.last:
                yield Load(icp, own.first, own.last)


def _row(load: Load, plan: Plan, charger: Charger, quantities: bool) -> _Row:
    billed = list(zip(plan.charges, charger.units(load, plan), strict=True))
    row = {"icp": load.name, "code": plan.code, "days": load.days}
    if quantities:
        return {**row, "parts": {charge.name: units for charge, units in billed}}
    parts = {charge.name: charge.price * units for charge, units in billed}
    discount = -sum(charge.discount * units for charge, units in billed)
    return {**row, "parts": parts, "discount": discount, "total": sum(parts.values()) + discount}


def _itemised(rows: list[_Row], model: Model, quantities: bool) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    parts = pd.DataFrame(list(table.pop("parts")))
    parts = parts.reindex(columns=list(dict.fromkeys([*model.tariff.components, *parts]))).fillna(0.0)
    parts = parts.rename(columns={name: f"{name}_price" for name in parts if name in table})
    last = [] if quantities else ["discount", "total"] if model.has("discounts") else ["total"]
    return pd.concat([table[["icp", "code", "days"]], parts + 0.0, table[last] + 0.0], axis="columns")


def _compared(bills: list[list[_Row]]) -> pd.DataFrame:
    after, before = (pd.DataFrame(rows) for rows in zip(*bills, strict=True))
    change = after["total"] - before["total"]
    return after[["icp", "code", "days"]].assign(
        against_code=before["code"],
        before=before["total"],
        after=after["total"],
        change=change,
        change_share=change / before["total"].abs().where(before["total"] != 0),
    )[["icp", "code", "against_code", "days", "before", "after", "change", "change_share"]]
