# A made-up network with every input present. docs/case-format.md describes each key.
format: 1
network: Example Lines
year_start: 2027-04-01
made_up: true

tables:
  revenue: {title: Building blocks}
  pools: {title: Cost pools}
  parameters: {title: Parameters}
  groups:
    title: Consumer groups
    columns:
      class: text
      phases: text
      control: text
      connections: ICP
      capacity_kva: {unit: kVA, label: Capacity}
      total_mwh: {unit: MWh, label: Total energy}
      winter_peak_mwh: {unit: MWh, label: Winter peak energy}
      winter_day_mwh: {unit: MWh, label: Winter day energy}
      summer_day_mwh: {unit: MWh, label: Summer day energy}
      peak_mwh: {unit: MWh, label: Peak energy}
      peak_export_mwh: {unit: MWh, label: Export at peak times}
      avoidable_cost: $
      standalone_cost: $
  individuals:
    title: Individual customers
    columns:
      metering: text
      zone_substation: text
      capacity_kva: {unit: kVA, label: Capacity}
      coincident_kva: {unit: kVA, label: Coincident demand}
      winter_peak_kva: {unit: kVA, label: Winter peak demand}
      total_mwh: {unit: MWh, label: Total energy}
      winter_peak_mwh: {unit: MWh, label: Winter peak energy}
      winter_day_mwh: {unit: MWh, label: Winter day energy}
      summer_day_mwh: {unit: MWh, label: Summer day energy}
      peak_mwh: {unit: MWh, label: Peak energy}
      distance_km: {unit: km, label: Distance from its substation}
      loss_rate: {unit: share, label: Losses}
  zone_substations:
    title: Zone substations
    key: substation
    columns:
      substation_value: {unit: $, label: Replacement cost}
      demand_kva: {unit: kVA, label: Peak demand}
      winter_peak_mwh: {unit: MWh, label: Winter peak energy}
      winter_day_mwh: {unit: MWh, label: Winter day energy}
  subtransmission_lines:
    title: Subtransmission lines
    key: line
    columns:
      from: text
      to: text
      reactance: ohms
      replacement_cost: $
  transformers:
    title: Transformer price ratios
    key: size
    columns:
      capacity_kva: {unit: kVA, label: Capacity}
      ratio: {unit: units, label: Price ratio}
  generators:
    title: Generators
    columns:
      coincident_kw: {unit: kW, label: Output at the grid's peaks}
  price_weights: {title: Price weights}
  prices: {title: Prices}
  previous_prices: {title: Last year's prices}
  previous_revenue: {title: Last year's target, key: line, columns: {amount: {unit: $, signed: true}}}
  typical_customers:
    title: Typical customers
    columns:
      code: text
      kwh: {unit: kWh, label: Energy a year}

revenue:
  lines:
    average_assets: {label: Average asset value, mean: [opening_assets, closing_assets]}
    return_on_assets: {product: [average_assets, wacc]}
    tax: {tax_on: {of: return_on_assets, tax_rate: tax_rate}}
    capital: {label: Capital costs, sum: [return_on_assets, tax, depreciation]}
    transmission: {pools: [connection, benefit_based, residual, avoided_transmission]}
    overhead: {label: Overheads, pools: overhead}
    pass_through: {label: Pass-through and recoverable costs, pools: [pass_through, recoverable]}
  target: [capital, maintenance, overhead, transmission, pass_through]
  allowable: [net_allowable, transmission, pass_through]

ramps:
  peak: {label: Peak demand, points: [[15, 17%], [110, 38%], [2000, 80%]]}
  capacity: {label: Contract capacity, points: [[15, 25%], [100, 35%], [2000, 70%]]}

drivers:
  demand_kva:
    label: Peak demand after diversity
    unit: kVA
    times: winter_peak_kva
    ramp: {peak: winter_peak_kva}
    otherwise:
      - {where: {table: groups}, times: [connections, capacity_kva], ramp: {peak: capacity_kva}}
    factors:
      - {times: off_peak_factor, where: {control: off_peak}}
      - {uplift: loss_rate, where: {table: individuals}}
  winter_off_peak_day_mwh:
    {label: Winter day energy outside the peak, unit: MWh, plus: winter_day_mwh, minus: winter_peak_mwh}
  diversified_kva:
    label: Capacity after diversity
    unit: kVA
    times: [connections, capacity_kva]
    ramp: {capacity: capacity_kva}
  kva_km: {label: Capacity times distance, unit: kVA-km, times: [diversified_kva, distance_km]}
  line_kva:
    label: Capacity on the lines
    unit: kVA
    times: diversified_kva
    factors: [{times: low_voltage_factor, at_least: {capacity_kva: low_voltage_from_kva}}]
  transformer_ratio:
    label: Transformer price ratio
    unit: units
    lookup: {table: transformers, by: capacity_kva, value: ratio}
  asset_value: {label: Value with its share of the lines, unit: $, plus: [substation_value, line_value]}
  day_mwh: {label: Day energy, unit: MWh, plus: [winter_day_mwh, summer_day_mwh]}
  shoulder_mwh: {label: Shoulder energy, unit: MWh, plus: day_mwh, minus: peak_mwh, shown_for: individuals}
  night_mwh: {label: Night energy, unit: MWh, plus: total_mwh, minus: day_mwh, shown_for: individuals}

load_flow:
  lines: subtransmission_lines
  sites: zone_substations
  sources: Grid
  demand: demand_kva
  shared: {line_value: replacement_cost}

pools:
  connection:
    label: Connection charge
    part: transmission
    weights: {demand_kva: 0.7, winter_peak_mwh: 0.2, winter_off_peak_day_mwh: 0.1}
  benefit_based:
    label: Benefit-based charge
    part: transmission
    weights: {total_mwh: 1}
  residual:
    label: Residual charge
    part: transmission
    weights: {demand_kva: 1}
    individuals:
      - {where: {metering: [half_hour, seasonal]}, weights: {coincident_kva: 1}}
    totals: {coincident_kva: network_coincident_kva}
  avoided_transmission:
    label: Payments to generators
    part: transmission
    pays_generators: true
    in_proportion_to: residual
  subtransmission_supply:
    part: subtransmission
    funded_by: capital
    weights: {demand_kva: 0.7, winter_peak_mwh: 0.2, winter_off_peak_day_mwh: 0.1}
    sites: {table: zone_substations, basis: asset_value, by: zone_substation}
  subtransmission_maintenance:
    part: subtransmission
    funded_by: maintenance
    weights: {total_mwh: 0.5, demand_kva: 0.5}
  distribution_supply:
    part: distribution
    funded_by: capital
    weights: {line_kva: 0.7, winter_peak_mwh: 0.2, winter_off_peak_day_mwh: 0.1}
    factors: [{discount: single_phase_discount, where: {phases: single}}]
    individuals: [{weights: {kva_km: 1}}]
    totals: {kva_km: network_kva_km}
  distribution_maintenance:
    part: distribution
    funded_by: maintenance
    weights: {total_mwh: 0.5, line_kva: 0.5}
  transformers:
    part: distribution
    funded_by: capital
    weights: {diversified_kva: 1}
    individuals: [{weights: {transformer_ratio: 1}}]
    totals: {transformer_ratio: network_transformer_ratio}
  overhead:
    label: Overheads
    part: overhead
    weights: {connections: 1}
  pass_through:
    label: Pass-through costs
    part: pass_through
    weights: {connections: 1}
  recoverable:
    label: Recoverable costs
    part: pass_through
    in_proportion_to: [subtransmission, distribution]

generation: {interconnection_rate: avoided_rate}
rebate: {driver: total_mwh, amount: rebate}

time_bands:
  winter_peak: {months: may-sep, days: weekdays, hours: [07:00-11:00, 17:00-21:00]}
  winter_day: {months: may-sep, hours: 07:00-23:00}
  summer_day: {months: oct-apr, hours: 07:00-23:00}
  day: {hours: 07:00-23:00}
  peak: {hours: [07:00-11:00, 17:00-21:00]}
  shoulder: {hours: [11:00-17:00, 21:00-23:00]}
  night: {hours: 23:00-07:00}

price_components:
  fixed: {basis: connection}
  peak: {basis: energy, band: peak, quantity: peak_mwh, decimals: 5}
  shoulder: {basis: energy, band: shoulder, quantity: shoulder_mwh, decimals: 5}
  night: {basis: energy, band: night, quantity: night_mwh, decimals: 5}
  peak_export: {basis: export, band: peak, quantity: peak_export_mwh}

individual_prices:
  - label: Half-hour or time-of-use metered
    where: {metering: [half_hour, time_of_use]}
    fixed_share: individual_fixed_share
    energy: day_mwh
  - {label: Fully fixed, where: {metering: seasonal}, fixed_share: seasonal_fixed_share, energy: day_mwh}
  - {label: On standard energy prices, where: {metering: standard}, standard_code: GEN100}

price_parts_by_cost: true
