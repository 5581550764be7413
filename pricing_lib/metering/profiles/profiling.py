"""Customers' profiles from meter files: the quantities that a pricing methodology shares costs by."""

import math
from collections.abc import Callable, Iterator
from typing import Any, Unpack

import numpy as np
import pandas as pd

from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.readings import is_main_register, is_register
from pricing_lib.metering.files.recognising import Paths
from pricing_lib.metering.loads.load import Load, Total
from pricing_lib.metering.measures.energy_and_demand import Meter
from pricing_lib.metering.run_options import Job, Options
from pricing_lib.model import CaseOrModel, Model, as_model

Row = dict[str, Any]
_DEMANDS = ("kW", "kVA")
_OWN_NAMES = {
    "total",
    "export",
    "annual",
    "controlled",
    "anytime",
    "top",
    "coincident",
    "contract",
    "assessed",
}


def profile(
    case: CaseOrModel, files: Paths, *, by: str | None = None, **options: Unpack[Options]
) -> pd.DataFrame:
    """A row for each ICP: energy and demand in the case's time bands, power factor, capacity and eligibility.

    With `by`, a row for each value in that column of the list `icps`, from its ICPs' readings added together.
    """
    model = as_model(case)
    job = Job(files, [model], options)
    if by is None:
        singles, _ = profiles(job, model, lambda _: True, lambda _: "")
        return job.finished(job.icps.with_attributes(singles))
    column = job.icps.column(by)
    _, groups = profiles(job, model, lambda _: False, lambda icp: job.icps.text(icp, column))
    return job.finished(groups.rename(columns={"group": f"listed_{column}" if column in groups else column}))


def profiles(
    job: Job,
    model: Model,
    is_single: Callable[[str], bool],
    group_of: Callable[[str], str],
    also: Callable[[Meter, Load], Row] = lambda *_: {},
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The profiles of the ICPs that stand alone, and of the groups that the others are in, with `also`."""

    def measure(loads: Iterator[Load], findings: Findings) -> tuple[pd.DataFrame, pd.DataFrame]:
        meter, singles, totals = job.meter(model, findings), [], dict[str, Total]()
        for load in loads:
            if is_single(load.name):
                row = _measures(meter, load)
                singles.append({"icp": load.name, **row, **_standing(meter, load, row), **_quality(load)})
            elif group := group_of(load.name):
                totals.setdefault(group, Total(group)).add(load)
            else:
                findings.add("ICPs with readings and no group in the list, left out", load.name)
        for icp in job.icps.lines:
            if icp not in job.spans:
                findings.add("ICPs in the list with no readings, left out", icp)
        first, last = job.days
        groups = [
            {"group": name, "icps": total.icps, "connections": total.icp_days / (last - first + 1)}
            | _measures(meter, total.load())
            | _quality(total.load())
            | also(meter, total.load())
            for name, total in totals.items()
        ]
        return _table(singles, "icp"), _table(groups, "group")

    return job.run(measure)


def _table(rows: list[Row], key: str) -> pd.DataFrame:
    return pd.DataFrame(sorted(rows, key=lambda row: row[key]), columns=None if rows else [key])


def _energy(
    meter: Meter, load: Load, bands: list[str], keep: Callable[[bool, str], bool]
) -> dict[str, float]:
    """kWh in each band, on the channels that `keep` picks by whether they export and by their register."""
    parts = np.zeros(len(meter.bands.parts[""]))
    for channel, values in load.channels.items():
        if keep(*channel):
            parts += meter.bands.energy(load.span, values)
    volumes = [volume for volume in load.volumes if keep(volume.series.is_export, volume.series.register)]
    is_hourly = load.is_hourly is not None and parts.any()
    return {
        band: math.nan
        if is_hourly and load.splits_an_hour(meter.bands.mask(band, load.span))
        else float(parts[meter.bands.parts[band]].sum())
        + sum(meter.volume_in(volume, band) for volume in volumes)
        for band in bands
    }


def _measures(meter: Meter, load: Load) -> Row:
    rules, forms = meter.rules, meter.spec.price_components.values()
    bands = rules.profile_bands or list(meter.spec.time_bands)
    if clashes := _OWN_NAMES.intersection(bands):
        meter.findings.add_once(
            "Time bands named as a profile's own columns, not shown", ", ".join(sorted(clashes))
        )
        bands = [band for band in bands if band not in clashes]
    export_bands = [form.band for form in forms if form.basis == "export" and form.band]
    taken = _energy(meter, load, ["", *bands], lambda is_export, _: not is_export)
    given = _energy(meter, load, ["", *export_bands], lambda is_export, _: is_export)
    row = {"days": load.days, "total_kwh": taken.pop(""), "export_kwh": given.pop("")}
    row |= {f"{band}_kwh": kwh for band, kwh in taken.items()}
    row |= {f"{band}_export_kwh": kwh for band, kwh in given.items()}
    if any(not volume.series.is_export for volume in load.volumes):
        meter.findings.add(
            "Profiles with daily or monthly volumes, blank where half hours are needed", load.name
        )
    meter.note_assumed_kva(load)
    by_band = ((band, rules.demand_bands.get(band, band), 1) for band in bands)
    for name, band, top in (("anytime", "", 1), *by_band, ("top", "", rules.top)):
        row[f"{name}_kw"] = kw = meter.highest(load, "kW", band, top)
        row[f"{name}_kva"] = kw if load.kvarh is None else meter.highest(load, "kVA", band, top)
    if meter.peaks:
        peaks = meter.peaks.first(rules.region_peaks)
        row |= {f"coincident_{measure.lower()}": meter.during(load, measure, peaks) for measure in _DEMANDS}
    if meter.control:
        row["control_period_kw"] = meter.during(load, "kW", meter.control)
    if rules.effective_band:
        row["effective_control_period_kw"] = meter.effective_demand(load)
    triangle = meter.triangle(load, "", rules.top)
    row["power_factor"] = triangle.kw / triangle.kva if triangle and triangle.kva else math.nan
    return row


def _standing(meter: Meter, load: Load, measures: Row) -> Row:
    """What one connection's capacity would be, and which prices it qualifies for."""
    rules, total = meter.rules, measures["total_kwh"]
    row: Row = {"contract_kva": meter.transformer_for(measures["anytime_kva"])}
    if rules.assessed_margin:
        row["assessed_kva"] = meter.transformer_for(measures["top_kva"] * rules.assessed_margin)

    def is_controlled(register: str) -> bool:
        return is_register(register, rules.controlled_registers)

    for is_export, register in load.channels:
        if not (is_export or is_main_register(register) or is_controlled(register)):
            kind = "Registers that are not in metering.controlled_registers, counted as uncontrolled"
            meter.findings.add(kind, f"{load.name} has {register[:40]}")
    controlled = _energy(
        meter, load, [""], lambda is_export, register: not is_export and is_controlled(register)
    )[""]
    night = 0.0
    if (band := rules.night_band) in meter.spec.time_bands:
        night = _energy(
            meter, load, [band], lambda is_export, register: not (is_export or is_controlled(register))
        )[band]
    share = (controlled + night) / total if total else math.nan
    # The controlled share alone may settle it where a monthly volume hides the night's.
    least = share if share == share else controlled / total if total else 0.0
    is_off_peak = round(least, 12) >= rules.off_peak_share
    annual = total / meter.years(load)
    threshold = meter.spec.price_rules.break_even_kwh
    return row | {
        "controlled_kwh": controlled,
        "off_peak_share": share,
        "off_peak_eligible": "yes" if is_off_peak else "no" if share == share else "",
        "annual_kwh": annual,
        "low_user_eligible": "" if threshold is None else "yes" if round(annual, 6) < threshold else "no",
    }


def _quality(load: Load) -> Row:
    return {"missing_half_hours": load.missing, "estimated_half_hours": load.estimated}
