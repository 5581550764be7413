from functools import cache

import pytest

from pricing_lib import calculate, load_case, new_case

# Small enough to work on paper. At these prices HOME bills $109,500 + $100,000, LOW $13,687.50 + $40,000 and
# FARM $41,975 + $50,000: $355,162.50 in all.
SMALL = {
    "case.yaml": """\
format: 1
network: Small Lines
year_start: 2020-04-01  # a year of 365 days, with a 15 cent cap
tables:
  revenue: {}
  pools: {}
  parameters: {}
  prices: {}
  groups:
    columns: {option: text, standard_code: text, urban_code: text, connections: ICP, kwh: kWh}
revenue:
  lines: {costs: {pools: network}}
  target: costs
  allowable: allowed
pools:
  network: {part: distribution, weights: {connections: 1}}
price_components:
  fixed: {basis: connection}
  energy: {basis: energy, quantity: kwh, decimals: 6}
price_rules: {break_even_kwh: 8000}
""",
    "inputs/revenue.csv": "line,value\nallowed,400000\n",
    "inputs/pools.csv": "pool,amount\nnetwork,390000\n",
    "inputs/parameters.csv": "parameter,value,unit\nrural_cap,0.15,share\n",
    "inputs/groups.csv": "code,option,standard_code,urban_code,connections,kwh\n"
    "HOME,standard,,,300,2000000\nLOW,low_user,HOME,,250,500000\nFARM,standard,,HOME,100,1000000\n",
    "inputs/prices.csv": "code,fixed,energy\nHOME,1.00,0.05\nLOW,0.15,0.08\nFARM,1.15,0.05\n",
}


def _write_small(folder):
    (folder / "inputs").mkdir(parents=True)
    for name, text in SMALL.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture
def small_folder(tmp_path):
    return _write_small(tmp_path / "small")


@pytest.fixture(scope="session")
def small(tmp_path_factory):
    return load_case(_write_small(tmp_path_factory.mktemp("cases") / "small"))


@pytest.fixture(scope="session")
def model_of():
    """A bundled case's model, calculated once."""
    load = cache(load_case)
    return cache(lambda name, scenario=None, solve=False: calculate(load(name), scenario, solve=solve))


@pytest.fixture(scope="session")
def rolled_starter(tmp_path_factory):
    """The starter in 2027/28, with its low-user code withdrawn."""
    return calculate(new_case(tmp_path_factory.mktemp("next"), "starter", True, ["LOW=RES"]))
