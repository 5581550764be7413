"""A forecast as people type it gives the right cost, or a message that says what to mend."""

import pytest
from pytest import approx

from pricing_lib import InputError, calculate

PARAMETERS = "parameter,value\ndiscount_rate,0\nasset_life,10\ngrowth_opex_share,0\n"
# Undiscounted, a tenth of (1 + 2) million over (1,000 + 2,000) kW is $100 a kW.
ROWS = "2029,60000,0\n2030,61000,1000000\n2031,62000,1000000\n"
GROWTH = "year,peak_kw,feeder_capex\n" + ROWS


@pytest.fixture
def typed(paper_case):
    def work_out(growth=GROWTH, parameters=PARAMETERS, parts=""):
        groups = f'code,connections,kwh,network_parts\nHOME,100,800000,"{parts}"\n'
        prices = "code,fixed,energy\nHOME,200,0.1\n"
        return calculate(paper_case(1e5, growth=growth, parameters=parameters, groups=groups, prices=prices))

    return work_out


@pytest.mark.parametrize(
    "years",
    [
        "2029/30|2030/31|2031/32",
        "2029-2030|2030-2031|2031-2032",
        "29/30|30/31|31/32",
        "RY30|RY31|RY32",
        "31/03/2030|31/03/2031|31/03/2032",
        "1 April 2029|1 April 2030|1 April 2031",
        "Year 1|Year 2|Year 3",
    ],
)
def test_years_in_any_style_and_order(typed, years):
    first, second, third = years.split("|")
    rows = f'{third},62,"1,000"\n{first},60,-\n\n{second},61.0,"$1,000"\n'
    model = typed("Year,Peak demand (MW),Feeder capex ($000)\n" + rows)
    assert model["marginal_cost/total/per_kw"].value == approx(100) and not model.warnings


def test_a_parameter_may_be_named_in_words(typed):
    model = typed(parameters=PARAMETERS.replace("asset_life,10", "Asset life,20"))
    assert model["marginal_cost/total/per_kw"].value == approx(50)


def test_parts_keep_the_names_that_they_were_given(typed):
    heading = "year,Peak MW,11 kV feeders capex $000,Poles and wires capex,LV/service capex ($m),Poles and wires peak (MW)"
    rows = "\n2029,60,,,,5\n2030,61,1000,50000,,5.1\n"
    model = typed(heading + rows, parts="Poles and wires, and LV/service")
    table = model.numbers("marginal_cost").drop("total")
    assert dict(zip(table["name"], table["per_kw"], strict=True)) == approx(
        {"11 kV feeders": 100, "Poles and wires": 50, "LV/service": 0}
    )
    assert model["code_marginal_cost/HOME/per_kw"].value == approx(50)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"growth": GROWTH + "Total,,2000000\n"}, "row 5.*row of totals"),
        ({"growth": GROWTH + "3-year total,,2000000\n"}, "row 5.*row of totals"),
        ({"growth": GROWTH + "2032-36,66000,5000000\n"}, 'row 5.*"2032-36" is not one year'),
        ({"growth": GROWTH + "2033,64000,0\n"}, "2033 is not the year after 2031"),
        ({"growth": GROWTH + "2032,63000,TBC\n"}, 'row 5, column "feeder_capex": "TBC" is not a number'),
        ({"growth": "year,peak_kw,Total network capex\n" + ROWS}, "added up for you"),
        ({"growth": "year,System peak (kW),feeder_capex\n" + ROWS}, "whole network's peak, head it peak_kw"),
        ({"growth": "year,feeder_capex\n2029,0\n2030,5\n"}, "needs the forecast peak"),
        ({"growth": "year,peak_kw,feeder_capx\n" + ROWS}, 'column "feeder_capx"'),
        ({"parts": "Feedr"}, '"Feedr" is not a part.*Did you mean feeder'),
        (
            {"parameters": PARAMETERS.replace("discount_rate", "discount_rte")},
            'Should "discount_rte" be called',
        ),
    ],
)
def test_what_cannot_be_read_is_refused(typed, changes, message):
    with pytest.raises(InputError, match=message):
        typed(**changes)


@pytest.mark.parametrize(
    ("changes", "per_kw", "warning"),
    [
        ({"growth": GROWTH.replace("1000000", "1000")}, 0.1, 'head it "feeder_capex ($000)"'),
        ({"growth": GROWTH.replace("000,", ",")}, 100_000, 'headed "Peak (MW)"'),
        ({"growth": GROWTH.replace("60000", "63000")}, 0, "no higher than in its first year"),
        ({"growth": GROWTH.replace("62000", "620000")}, 300 / 561, "from 61,000 kW to 620,000 kW"),
        ({"growth": GROWTH.replace("\n20", "\n19")}, 100, "before the pricing year"),
        ({"parameters": PARAMETERS + "Feeders asset life,5\n"}, 100, "Did you mean feeder_asset_life"),
        ({"parameters": PARAMETERS + "export_credit,50%\n"}, 100, "Did you mean export_credit_share"),
    ],
)
def test_a_likely_slip_is_worked_as_typed_with_a_warning(typed, changes, per_kw, warning):
    model = typed(**changes)
    assert model["marginal_cost/total/per_kw"].value == approx(per_kw)
    assert [warning in text for text in model.warnings] == [True]


def test_a_listed_column_that_nothing_uses_is_named(typed, edit):
    folder = typed().case.folder
    edit(folder / "case.yaml", "growth: {columns: {}}", "growth: {columns: {cable_capx: $}}")
    (folder / "inputs/growth.csv").write_text(
        GROWTH.replace("capex", "capex,cable_capx").replace("0\n", "0,5\n")
    )
    assert 'column "cable_capx": is not used' in calculate(folder).warnings[0]
