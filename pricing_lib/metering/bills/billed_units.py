"""The units of each price that a load is billed for."""

import math

import numpy as np

from pricing_lib.case.tariff import PriceComponent
from pricing_lib.metering.bills.price_plans import Charge, Plan
from pricing_lib.metering.icp_list import IcpList
from pricing_lib.metering.loads.load import Channel, Load
from pricing_lib.metering.measures.energy_and_demand import Meter

_PREVIOUS_DEMAND = "previous_control_period_kw"


def size_column(form: PriceComponent) -> str:
    """The column of an ICP list that holds this price's quantity. A profile has the same name for it."""
    if form.basis != "demand":
        return {"capacity": "capacity_kva", "watts": "watts"}.get(form.basis, "")
    kind = (
        form.demand
        if form.demand != "anytime"
        else form.band or ("top" if (form.top or 1) > 1 else "anytime")
    )
    return f"{kind}_{form.measure.lower()}"


class Charger:
    """A size in the ICP list comes first, then the price code's, then what the readings show."""

    def __init__(self, meter: Meter, icps: IcpList) -> None:
        self.meter, self.findings = meter, meter.findings
        components = meter.spec.price_components
        self._columns = {
            name: meter.rules.sizes.get(name) or size_column(form) for name, form in components.items()
        }
        self._listed = icps.numbers({*self._columns.values(), "loss_factor", _PREVIOUS_DEMAND})

    def units(self, load: Load, plan: Plan) -> list[float]:
        """For each charge: kWh, or else its size times the days or years."""
        kwh = self._energy(load, plan)
        loss_factor = self._listed.get((load.name, "loss_factor"), plan.attributes.get("loss_factor", 1.0))
        units = []
        for charge, energy in zip(plan.charges, kwh, strict=True):
            if charge.form.is_volume:
                units.append(energy * loss_factor if charge.form.basis == "energy" else energy)
            else:
                units.append(
                    self._size(load, plan, charge)
                    * (load.days if charge.form.per == "day" else self.meter.years(load))
                )
        return units

    def _energy(self, load: Load, plan: Plan) -> list[float]:
        bands, kwh = self.meter.bands, np.zeros(len(plan.charges) + 1)
        for channel, values in load.channels.items():
            kwh += plan.shares(channel, bands).dot(bands.energy(load.span, values))
        for volume in load.volumes:
            series, named = volume.series, self.meter.component_of(volume)
            basis = "export" if series.is_export else "energy"
            own = np.array([(charge.name, charge.form.basis) == (named, basis) for charge in plan.charges])
            shares = plan.shares(Channel(series.is_export, series.register), bands)[
                :, self.meter.parts_of(volume)
            ]
            if own.any():
                kwh[:-1] += own * volume.kwh
            elif (shares == shares[:, :1]).all() or not volume.kwh:
                kwh += shares[:, 0] * volume.kwh
            else:
                self.findings.refuse(
                    "Daily or monthly volumes that span more than one price",
                    f"{series} on {plan.code}",
                    "Give half hours, or name each one's price under metering.reported_as in case.yaml.",
                )
        *priced, unpriced = kwh.tolist()
        if unpriced:
            self.findings.add(
                "ICPs with consumption that no price covers, not charged",
                f"{load.name} has {unpriced:,.10g} kWh",
            )
        return priced

    def _size(self, load: Load, plan: Plan, charge: Charge) -> float:
        form, column = charge.form, self._columns.get(charge.name, "")
        if form.basis == "connection":
            return 1.0
        size = self._listed.get((load.name, column))
        if size is None:
            size = plan.attributes.get(column, math.nan) if form.is_fixed else self._measured(load, form)
        if math.isnan(size) and (charge.price or charge.discount):
            sources = {"coincident": "--peaks, or ", "control_period": "--control-periods, or "}
            self.findings.refuse(
                f'ICPs with no {column} for the price "{charge.name}"',
                load.name,
                f'Give {sources.get(form.demand, "")}a column "{column}" in the list of --icps.',
            )
        return 0.0 if math.isnan(size) else size

    def _measured(self, load: Load, form: PriceComponent) -> float:
        meter = self.meter
        if form.basis == "power_factor":
            if triangle := meter.triangle(load, form.band, form.top or 1):
                return triangle.excess(form.measure, meter.rules.power_factor)
            self.findings.add_once("ICPs with no kVArh or kVAh, not charged for power factor", load.name)
            return 0.0
        if form.measure == "kVA":
            meter.note_assumed_kva(load)
        if form.demand == "anytime":
            return meter.highest(load, form.measure, form.band, form.top or 1)
        if form.demand == "coincident":
            count = form.top or meter.rules.region_peaks
            return meter.during(load, form.measure, meter.peaks.first(count)) if meter.peaks else math.nan
        winter = meter.during(load, form.measure, meter.control) if meter.control else math.nan
        if math.isnan(winter):
            winter = meter.effective_demand(load)
        return (winter + self._listed.get((load.name, _PREVIOUS_DEMAND), winter)) / 2
