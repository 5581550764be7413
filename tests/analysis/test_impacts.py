import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pricing_lib import InputError, calculate, compare, winners_and_losers
from pricing_lib.analysis.impacts import bills_by_use, break_even_points

CUSTOMERS = "icp,code,kwh,decile\nA,HOME,10000,10\nB,home,2000.5,2\nC,LOW,4000,2\nD,FARM,9000,\n"


@pytest.fixture(scope="module")
def dearer_by_day(small):
    return compare(small, calculate(small, overrides={"prices/HOME/fixed": 1.2, "prices/HOME/energy": 0.04}))


def test_bills_against_use_and_the_break_even_point(small):
    model = calculate(small)
    assert bills_by_use(model, ["HOME", "LOW"], [0, 1000]).to_numpy().ravel() == pytest.approx(
        [365, 54.75, 415, 134.75]
    )
    assert break_even_points(model).loc["LOW", "break_even_kwh"] == pytest.approx(0.85 * 365 / 0.03)


def test_options_that_never_cross_have_no_break_even_point(small):
    assert (
        break_even_points(calculate(small, overrides={"prices/LOW/energy": 0.05}))["break_even_kwh"]
        .isna()
        .all()
    )


def test_winners_and_losers_of_any_table():
    table = pd.DataFrame(
        {"old": [100, 200, 300, 50], "new": [110, 150, 300, 55], "area": ["a", "a", "b", None]}
    )
    result = winners_and_losers(table, "area", before="old", after="new").set_index("area")
    assert list(result.index) == ["a", "b", "Not given", "All"]
    assert list(result.loc["a"]) == pytest.approx([2, 1, 1, 150, 130, -20, -20 / 150, 50, 10])
    assert list(result.loc["All", ["customers", "pay_less", "pay_more"]]) == [4, 1, 2]


@given(
    st.lists(
        st.tuples(st.floats(1, 1e4), st.floats(0, 1e4), st.integers(1, 3), st.integers(1, 4)), min_size=1
    )
)
def test_a_weight_counts_as_that_many_rows(rows):
    table = pd.DataFrame(rows, columns=["before", "after", "decile", "count"])
    repeated = table.loc[table.index.repeat(table["count"])]
    pd.testing.assert_frame_equal(
        winners_and_losers(table, "decile", weight="count"), winners_and_losers(repeated, "decile"), atol=1e-6
    )


def test_a_missing_bill_is_refused_and_not_skipped():
    with pytest.raises(InputError, match='"after" has no number in 1 row, first in row 2'):
        winners_and_losers(pd.DataFrame({"before": [1, 2], "after": [1, None]}))


@pytest.mark.parametrize(
    "content",
    [
        CUSTOMERS.encode(),
        CUSTOMERS.encode("utf-16"),
        (
            "Our sample\n\n"
            + CUSTOMERS.replace("kwh,decile", "kWh,Decile").replace(",", ";").replace(".", ",")
        ).encode(),
    ],
)
def test_a_users_customers_are_billed_on_both_sides(dearer_by_day, tmp_path, content):
    (path := tmp_path / "customers.csv").write_bytes(content)
    result = dearer_by_day.winners("decile", path)
    assert list(result["decile"]) == [2, 10, "Not given", "All"]
    assert list(result["mean_change"][:3]) == pytest.approx([(73 - 20.005) / 2, 73 - 100, 0])


def test_a_file_may_bring_its_own_bills(dearer_by_day, tmp_path):
    (path := tmp_path / "bills.csv").write_text('town,before,after\nGore,"$1,000",900\ngore,500,550\n')
    assert dearer_by_day.winners("town", path).iloc[0, :4].tolist() == ["Gore", 2, 1, 1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("C,LOW", "C,LOWW", 'row 4, column "code": "LOWW" is not a price code. Did you mean LOW'),
        ("4000", "", 'row 4, column "kwh": is empty'),
        ("4000", "4OOO", 'row 4, column "kwh": "4OOO" is not a number'),
        ("4000", "-4", 'row 4, column "kwh": is negative'),
        ("C,LOW", "a,LOW", "duplicate of row 2"),
        ("D,FARM", "Total,FARM", "row of totals"),
        ("decile", "deciles", 'no column "decile". Did you mean deciles'),
        ("kwh", "use", "needs the columns before and after, or else code and kwh"),
    ],
)
def test_a_bad_customer_file_is_explained(dearer_by_day, tmp_path, old, new, message):
    (path := tmp_path / "customers.csv").write_text(CUSTOMERS.replace(old, new))
    with pytest.raises(InputError, match=message):
        dearer_by_day.winners("decile", path)


def test_whole_numbers_stay_whole_beside_a_blank():
    table = pd.DataFrame({"decile": [1, None], "before": [10, 10], "after": [11, 12]})
    assert str(winners_and_losers(table, "decile")["decile"][0]) == "1"
