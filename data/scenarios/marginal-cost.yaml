name: Prices from marginal cost
description: Prices on use are set at marginal cost, and daily prices collect the rest of the target.
needs: a forecast of growth and the chance of the peak in each band, as the tables growth and peak_chances.
price_rules:
  marginal_cost: {residual: connection}
  fixed_share: none
  fixed_factor: none
  peak_factor: none
