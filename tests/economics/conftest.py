import pytest

from pricing_lib import load_case

CASE = """\
format: 1
network: Paper Lines
year_start: {year}-04-01
tables: {{{tables}}}
revenue:
  lines: {{costs: {{pools: network}}}}
  target: costs
pools:
  network: {{part: distribution, weights: {{connections: 1}}}}
{rest}
"""
ONE_ENERGY_PRICE = """\
price_components:
  fixed: {basis: connection, per: year, decimals: 4}
  energy: {basis: energy, quantity: kwh, decimals: 8}
"""
COLUMNS = "connections: ICP, kwh: kWh, night_kwh: kWh, export_kwh: kWh, kw: kW, kva: kVA, option: text, standard_code: text"


@pytest.fixture
def paper_case(tmp_path):
    """Writes a case small enough to work on paper. Its year has 365 days, and its `per_kw` is exact."""

    def write(target, per_kw=None, rest=ONE_ENERGY_PRICE, year=2029, **tables):
        usual = {"pools": f"pool,amount\nnetwork,{target}\n"}
        if per_kw is not None:  # undiscounted, a 10-year life makes it a tenth of the spending on each kW
            usual["growth"] = f"year,peak_kw,lines_capex\n2029,1000,0\n2030,1001,{per_kw * 10}\n"
            usual["parameters"] = "parameter,value\ndiscount_rate,0\nasset_life,10\ngrowth_opex_share,0\n"
        tables = usual | tables
        folder = tmp_path / f"case {len(list(tmp_path.iterdir()))}"
        (folder / "inputs").mkdir(parents=True)
        for name, text in tables.items():
            (folder / "inputs" / f"{name}.csv").write_text(text, encoding="utf-8")
        used = tables["groups"].partition("\n")[0].split(",")
        columns = ", ".join(column for column in COLUMNS.split(", ") if column.partition(":")[0] in used)
        declared = (f"{name}: {{columns: {{{columns * (name == 'groups')}}}}}" for name in tables)
        text = CASE.format(year=year, tables=", ".join(declared), rest=rest)
        (folder / "case.yaml").write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture(scope="session")
def starter():
    return load_case("starter")
