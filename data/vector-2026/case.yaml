# Prices alone: an independent rendering of some of Vector's Auckland price codes. It is not Vector's own.
# docs/format-prices.md describes each key.
format: 1
network: Vector
year_start: 2026-04-01
source:
  title: Pricing Schedule and Policy, version 2026.1
  publisher: Vector

tables:
  price_codes:
    title: Price codes
    columns:
      class: text
      mix: {unit: text, label: Assumed pattern of use}
  prices: {title: Prices}
  unmetered_hours:
    title: Hours that street lights burn
    key: month
    columns:
      night: {unit: hours, label: Night hours a day, exact: true}
  mixes:
    title: Shares of energy at peak times
    kind: assumed
    note: Vector prints no quantities. These are round figures, chosen for the example bills.
  use_ranges:
    title: Homes' use
    kind: assumed
    note: Vector prints no quantities. These are round figures, chosen for the example bills.
  typical_customers:
    title: Typical customers
    kind: assumed
    note: Vector prints no quantities. These customers are made up, for the example bills.
    columns:
      code: text
      kwh: {unit: kWh, label: Energy a year}
      capacity_kva: {unit: kVA, label: Capacity}
      demand_kva: {unit: kVA, label: Demand in a month}
      excess_kva: {unit: kVA, label: Excess demand in a month}
      reactive_kvar: {unit: kVAr, label: Reactive demand in a month}
      fittings: fittings
      watts: {unit: W, label: Load of all fittings}

time_bands:
  peak: Jun to Aug, 07:00 to 11:00; and May to Sep, 17:00 to 22:00
  off_peak: {excluding: peak}
  # Public holidays count, so these are weekdays and not working days.
  working_hours: {days: weekdays, hours: 08:00-20:00}

# With no forecast, `quantity` names only the column of the typical customers.
price_components:
  FIXD: {label: Daily (FIXD), basis: connection}
  # Vector calls this FIXD too. It has a column of its own because its unit differs.
  FIXD_FITTING: {label: Each fitting (FIXD), basis: count, of: fittings, quantity: fittings}
  24UC: {label: Anytime (24UC), basis: energy}
  AICO: {label: 'Anytime, controlled (AICO)', basis: energy}
  OFPK: {label: Off-peak (OFPK), basis: energy, band: off_peak}
  PEAK: {label: Peak (PEAK), basis: energy, band: peak}
  IJPK: {label: Peak export (IJPK), basis: export, band: peak}
  CAPY: {label: Capacity (CAPY), basis: capacity, quantity: capacity_kva}
  DAMD:
    label: Demand (DAMD)
    basis: demand
    measure: kVA
    measured_over: month
    band: working_hours
    top: 10
    quantity: demand_kva
  DEXA:
    label: Excess demand (DEXA)
    basis: demand
    measure: kVA
    measured_over: month
    above: capacity_kva
    quantity: excess_kva
  PWRF:
    label: Power factor (PWRF)
    basis: power_factor
    measure: kVAr
    measured_over: month
    band: working_hours
    rule: largest_excess
    allowance: 1/3
    quantity: reactive_kvar

unmetered:
  ABSU: night
