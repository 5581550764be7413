"""The energy that each of a code's prices would be charged on, which is what a case's forecast columns hold."""

import numpy as np

from pricing_lib.metering.bills.price_plans import Plan
from pricing_lib.metering.loads.load import Channel, Load
from pricing_lib.metering.measures.energy_and_demand import Meter


def priced_kwh(meter: Meter, load: Load, plan: Plan) -> tuple[dict[str, float], bool]:
    """kWh by the `quantity` of each price on energy or export, and whether those hold all the consumption.

    A band's whole energy will not do: it includes the separately priced registers, which would count twice.
    """
    kwh = np.zeros(len(plan.charges) + 1)
    by_register = set(load.channels)
    for channel, values in load.channels.items():
        kwh += plan.shares(channel, meter.bands) @ meter.bands.energy(load.span, values)
    for volume in (volume for volume in load.volumes if volume.kwh):
        channel = Channel(volume.series.is_export, volume.series.register)
        if (own := plan.named(meter.component_of(volume), channel)).any():
            kwh += own * volume.kwh
            continue
        by_register.add(channel)
        inside = plan.shares(channel, meter.bands)[:, meter.parts_of(volume)]
        kwh += np.where(inside.all(axis=1), volume.kwh, np.where(inside.any(axis=1), np.nan, 0))
    for channel in sorted(by_register):
        if doubt := plan.doubt_about(channel):
            meter.findings.add(doubt, f"{load.name} has {channel.register}")
    found, is_whole = {}, plan.prices_all_energy and kwh[-1] == 0
    for (_, form, _, _), amount in zip(plan.charges, kwh, strict=False):
        if form.is_volume and form.quantity:
            is_split = load.is_hourly is not None and load.splits_an_hour(
                meter.bands.mask(form.band, load.span)
            )
            found[form.quantity] = np.nan if is_split else float(amount)
        elif form.basis == "energy" and amount:
            is_whole = False
    return found, bool(is_whole)
