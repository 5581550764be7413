"""The half hours that set one customer's demand and power factor charges."""

from collections.abc import Iterator
from typing import Any, Unpack

import pandas as pd

from pricing_lib.errors import InputError
from pricing_lib.metering import clock
from pricing_lib.metering.bills.schedules import Listed, Schedule
from pricing_lib.metering.bills.terms import Assigner
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.recognising import Paths
from pricing_lib.metering.loads.load import Load
from pricing_lib.metering.measures.chargeable_demand import Demand
from pricing_lib.metering.measures.energy_and_demand import HALF_HOURS_AN_HOUR
from pricing_lib.metering.run_options import Job, Options
from pricing_lib.model import CaseOrModel, as_model
from pricing_lib.reading.icps import full_icp

_COLUMNS = ["component", "month", "timestamp", "demand", "unit", "kwh", "kvarh"]


def demand_half_hours(
    case: CaseOrModel, files: Paths, icp: str, code: str | None = None, **options: Unpack[Options]
) -> pd.DataFrame:
    """A row for each half hour that counts towards a price on this ICP's own peaks, highest first in each month.

    `timestamp` is the half hour's start. `demand` is what it was picked by, before any capacity is taken off.
    """
    model, wanted = as_model(case), full_icp(icp)
    job = Job(files, [model], options)
    listed = Listed(job.icps)
    schedule = Schedule([model], listed, "code", code or "")

    def find(loads: Iterator[Load], findings: Findings) -> list[list[Any]] | None:
        assigner, rows = Assigner(job, listed, [schedule], findings), None
        for load in (load for load in loads if load.name == wanted):
            if stretches := assigner.stretches(load, findings):
                billed, needed = assigner.checked(load, stretches), assigner.demands(stretches)
                demands = {
                    charge.name: demand
                    for plan, charger in assigner.plans(stretches)
                    for charge in plan.charges
                    if (demand := charger.demands.get(charge.name))
                    and demand.key in {each.key for each in needed}
                }
                rows = [[name, *row] for name, demand in demands.items() for row in _rows(billed, demand)]
        return rows

    if (rows := job.run(find)) is None:
        lacking = (
            "price code. Give code, or a list in icps" if wanted in job.spans else "readings in these files"
        )
        raise InputError(f"{icp[:80]}: has no {lacking}.")
    return job.finished(pd.DataFrame(rows, columns=_COLUMNS))


def _rows(load: Load, demand: Demand) -> Iterator[list[Any]]:
    form = demand.form
    if form.demand != "anytime" or (values := demand.half_hours(load)) is None or load.kwh is None:
        return
    unit = "kW" if form.basis == "power_factor" and form.rule == "most_kwh" else form.measure
    for rows in demand.setting_rows(load, values):
        for row in rows.tolist():
            start, kvarh = clock.moment(load.span[0] + row), None if load.kvarh is None else load.kvarh[row]
            yield [f"{start:%Y-%m}", start, values[row] * HALF_HOURS_AN_HOUR, unit, load.kwh[row], kvarh]
