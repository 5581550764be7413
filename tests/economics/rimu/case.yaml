# A made-up network whose parts, bands and codes are unlike the bundled ones.
format: 1
network: Rimu Coast Power
year_start: 2027-04-01
made_up: true
tables:
  pools: {}
  groups:
    columns: {class: text, connections: ICP, demand_kw: kW}
  price_codes:
    columns: {group: text, connections: ICP, winter_mwh: MWh, day_mwh: MWh, night_mwh: MWh, all_mwh: MWh, water_mwh: MWh, export_mwh: MWh, kva: kVA, peak_kw: kW}
  prices: {}
  growth: {}
  parameters: {}
  peak_chances: {}
  new_connections: {}
revenue:
  lines: {costs: {pools: [grid, lines, office]}}
  target: [costs]
pools:
  grid: {part: transmission, weights: {demand_kw: 1}}
  lines: {part: distribution, weights: {demand_kw: 0.6, connections: 0.4}}
  office: {part: overhead, weights: {connections: 1}}
time_bands:
  winter_peak: {months: may-sep, days: weekdays, hours: [07:00-11:00, 17:00-21:00]}
  night: {hours: 23:00-07:00}
  day: {hours: 07:00-23:00, excluding: winter_peak}
price_components:
  daily: {basis: connection}
  size: {basis: capacity, quantity: kva}
  winter: {basis: energy, band: winter_peak, quantity: winter_mwh}
  daytime: {basis: energy, band: day, quantity: day_mwh}
  overnight: {basis: energy, band: night, quantity: night_mwh}
  anytime: {basis: energy, quantity: all_mwh}
  water: {basis: energy, registers: [CN20], quantity: water_mwh}
  demand: {basis: demand, demand: coincident, quantity: peak_kw}
  injection: {basis: export, band: winter_peak, quantity: export_mwh}
