"""Gaps, duplicates, replacements and totals: nothing is filled, dropped or counted twice in silence."""

import pytest

from pricing_lib import InputError, bill, profile, volumes

from .meter_files import A, B, eiep1, eiep3, eiep13a, flat, long_csv, model_of, parquet, warned, with_kwh

DAY = flat("2023-06-13")


def measured(path, **options):
    return profile(model_of("eil-2023"), path, quiet=True, **options)


def test_a_clean_file_has_no_warnings(tmp_path):
    assert measured(eiep3(tmp_path / "a", flat("2023-06-13", kvarh=0.1))).attrs["warnings"] == []


def test_gaps_estimates_counts_and_checksums_are_warnings(tmp_path):
    readings = [
        *DAY[:10],
        *DAY[13:47],
        DAY[47]._replace(is_estimate=True),
        *flat("2023-06-13", icp=A[:-1] + "0"),
    ]
    table = measured(eiep3(tmp_path / "a", readings, count=96))
    assert table.set_index("icp").loc[
        A, ["total_kwh", "missing_half_hours", "estimated_half_hours"]
    ].tolist() == [45, 3, 1]
    assert f"3 ({A} from 2023-06-13 05:00 NZST)" in warned(table, "no reading")
    assert f"1 ({A})" in warned(table, "Estimated")
    assert "says 96 and has 93" in warned(table, "wrong count")
    assert f"1 ({A[:-1]}0)" in warned(table, "checksum")


def test_a_blank_reading_is_a_gap(tmp_path):
    row = measured(long_csv(tmp_path / "a", with_kwh(DAY, {3: ""}))).loc[0]
    assert (row["total_kwh"], row["missing_half_hours"]) == (47, 1)


def test_hourly_readings_are_pointed_out(tmp_path):
    assert A in warned(measured(long_csv(tmp_path / "a", DAY[::2])), "hourly")


def test_a_new_meter_part_way_through_leaves_no_gap(tmp_path):
    readings = [*DAY[:20], *(each._replace(register="UN24") for each in DAY[20:])]
    assert measured(eiep3(tmp_path / "a", readings)).loc[0, "missing_half_hours"] == 0


def test_equal_duplicates_count_once(tmp_path):
    table = measured([long_csv(tmp_path / "a", [*DAY, DAY[0]]), parquet(tmp_path / "b", DAY[:5])])
    assert table.loc[0, "total_kwh"] == 48
    assert ": 6 (" in warned(table, "more than once")


@pytest.mark.parametrize("second", [eiep3, long_csv, eiep13a, lambda *given: eiep3(*given, sender="RETB")])
def test_conflicting_duplicates_are_named(tmp_path, second):
    files = [eiep3(tmp_path / "first", DAY), second(tmp_path / "second", with_kwh(DAY, {17: 2.5}))]
    earlier = eiep3(tmp_path / "earlier", flat("2023-05-13"))
    with pytest.raises(
        InputError, match=rf"Conflicting readings: 1 \({A}.* at 2023-06-13 08:30 NZST, trading period 18"
    ) as caught:
        measured([earlier, *files])
    assert f"1 kWh in {files[0]}" in str(caught.value)
    assert f"2.5 kWh in {files[1]}" in str(caught.value)


def test_the_same_energy_in_two_layouts_counts_once(tmp_path):
    two_streams = [
        *flat("2023-06-13", kwh=0.25, register="CN16"),
        *flat("2023-06-13", kwh=0.75, register="UN24"),
    ]
    table = measured([eiep3(tmp_path / "a", two_streams), long_csv(tmp_path / "b", flat("2023-06-13", 2))])
    assert table.loc[0, "total_kwh"] == 96
    assert ": 48 (" in warned(table, "more than once")


def test_a_replacement_sets_aside_only_its_own_senders_month(tmp_path):
    eiep3(tmp_path / "z old", flat("2023-06-13", 2), run="03/07/2023")
    eiep3(tmp_path / "y newer", flat("2023-06-13", kwh=2), "R", "04/07/2023")
    eiep3(tmp_path / "a newest", flat("2023-06-13", kwh=3), "R", "01/08/2023")
    eiep3(tmp_path / "other month", flat("2023-07-13", kwh=10))
    eiep3(tmp_path / "other sender", flat("2023-06-13", icp=B), sender="RETB", run="03/07/2023")
    table = measured(tmp_path)
    assert list(table["total_kwh"]) == [48 * 13, 48]
    assert ": 2 (" in warned(table, "set aside")


@pytest.mark.parametrize("others", [1, 80])
def test_a_partial_replacement_replaces_the_month_of_only_the_icps_it_has(tmp_path, others):
    """With many ICPs of few readings each, the files go through the sorter."""
    rest = [each for number in range(others) for each in flat("2023-06-13", icp=f"Z{number}")]
    eiep3(tmp_path / "b", [*DAY, *rest], run="03/07/2023")
    eiep3(tmp_path / "a", with_kwh(DAY, {0: 5, 1: 0})[:2], "X", "04/07/2023")
    table = measured(tmp_path)
    assert list(table["total_kwh"]) == [5, *[48] * others]
    assert f": 1 ({A} in" in warned(table, "partial replacement")


def test_a_period_leaves_out_the_rest_and_says_so(tmp_path):
    path = long_csv(tmp_path / "a", [*flat("2023-06-12", 3), flat("2023-06-12", kwh=9)[0]])
    table = measured(path, start="13/06/2023", end="2023-06-13")
    assert list(table.loc[0, ["days", "total_kwh"]]) == [1, 48]
    assert ": 97 (" in warned(table, "outside the period")
    with pytest.raises(InputError, match="no readings"):
        measured(path, start="2024-01-01")


def test_more_than_a_year_and_part_periods_are_pointed_out(tmp_path):
    table = measured(long_csv(tmp_path / "a", [*DAY, *flat("2024-07-01", icp=B)]))
    assert "385" in warned(table, "more than a year")
    assert ": 2 (" in warned(table, "only part")


def daily_row(day, kwh):
    return f"DET,,{A},000,,M1,X,UN,24,{day}/06/2023 00:00:01,{day + 1}/06/2023 00:00:00,RD,{kwh},"


def test_daily_rows_among_half_hours(tmp_path):
    table = measured(eiep13a(tmp_path / "a", DAY, daily_row(13, 48), daily_row(14, 30)))
    row = table.loc[0]
    assert list(row[["days", "total_kwh", "summer_day_kwh", "missing_half_hours"]]) == [2, 78, 0, 0]
    assert row[["night_kwh", "anytime_kw"]].isna().all()
    assert "48 kWh" in warned(table, "also given")
    with pytest.raises(InputError, match=r"60 kWh in .* and 48 kWh by half hour"):
        measured(eiep13a(tmp_path / "b", DAY, daily_row(13, 60)))


def test_a_declined_request_is_reported(tmp_path):
    assert f"{B} has response 002" in warned(
        measured(eiep13a(tmp_path / "a", DAY, f"DET,,{B},002")), "declined"
    )


MONTH = [
    (A, "ICP", 1, "ND20P", "F", "", 34.92),
    (A, "kWh", 300, "ND20P-PEAK", "V", "UN24", 19.53),
    (A, "kWh", 200, "ND20P-SHOULDER", "V", "UN24", 11),
    (A, "kWh", 120, "ND20P-NIGHT", "V", "UN24", 1.2),
    (A, "kWh", -20, "ND20P-NIGHT", "V", "UN24", -0.2),
    (B, "kWh", 50, "ND20P-PEAK", "V", "UN24", 3.26),
]


def test_monthly_volumes_are_billed_on_the_price_that_they_name(tmp_path):
    path = eiep1(tmp_path / "a", *MONTH)
    total = bill(model_of("eil-2023"), path, "ND20P", quiet=True).loc[0, "total"]
    assert total == pytest.approx(30 * 1.1641 + 300 * 0.0651 + 200 * 0.055 + 100 * 0.01)
    row = measured(path).loc[0]
    assert list(row[["total_kwh", "winter_day_kwh", "night_kwh"]]) == [600, 500, 100]
    assert row[["winter_peak_kwh"]].isna().all()  # the peak price runs at weekends too


def test_monthly_volumes_are_billed_by_register(tmp_path):
    lines = [
        (A, "kWh", kwh, code, "V", register, 0)
        for kwh, code, register in [(500, "1RLANY", "UN24"), (200, "1RLWSR", "CN18"), (100, "1RLNIT", "CN8")]
    ]
    total = bill(model_of("ntl-2020"), eiep1(tmp_path / "a", *lines), "1RL", quiet=True).loc[0, "total"]
    assert total == pytest.approx(
        30 * 0.15 + 500 * (0.0979 - 0.0288) + 200 * (0.0318 - 0.0132) + 100 * (0.0217 - 0.0096)
    )


def test_a_volume_is_never_split_by_guesswork(tmp_path):
    path = eiep1(tmp_path / "a", (A, "kWh", 300, "ALL", "V", "UN24", 0))
    with pytest.raises(InputError, match="span more than one price"):
        bill(model_of("eil-2023"), path, "ND20P")
    with pytest.raises(InputError, match="run across the start or end"):
        measured(path, start="2023-06-15")


def test_billed_quantities_by_price_code(tmp_path):
    eiep1(tmp_path / "a", *MONTH)
    eiep1(tmp_path / "b", (B, "kWh", 70, "ND20P-PEAK", "V", "UN24", 4.56), status="X", run="06/07/2023")
    table = volumes(tmp_path, quiet=True).set_index("price_code")
    assert dict(table["quantity"]) == {
        "ND20P": 30,
        "ND20P-NIGHT": 100,
        "ND20P-PEAK": 370,
        "ND20P-SHOULDER": 200,
    }
    assert list(table.loc["ND20P-PEAK", ["icps", "charge"]]) == [2, pytest.approx(24.09)]
    assert measured(tmp_path).loc[1, "total_kwh"] == 70
    eiep1(tmp_path / "c", (A, "kWh", 1, "ND20P-PEAK", "V", "UN24", 0))
    with pytest.raises(InputError, match="neither replaces the other"):
        volumes(tmp_path)
    with pytest.raises(InputError, match="Conflicting readings"):
        measured(tmp_path)
