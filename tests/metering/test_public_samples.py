"""Real files, which are not part of the project. METER_SAMPLES names the folder that holds them.

The grid exports are Electricity Authority data, filtered from EECA-NZ/TIMES-NZ-Model-Files (MIT). The EIEP files
are test files of our-energy/eiep (MIT).
"""

import os
from pathlib import Path

import pytest

from pricing_lib import InputError, bill, peak_times, profile

from .meter_files import model_of, warned

SAMPLES = Path(os.environ.get("METER_SAMPLES", ""))
pytestmark = pytest.mark.skipif("METER_SAMPLES" not in os.environ, reason="METER_SAMPLES is not set")


def measured(name, **options):
    return profile(model_of("eil-2023"), SAMPLES / name, **options).set_index("icp")


def details(name):
    return [line.split(",") for line in (SAMPLES / name).read_text().splitlines() if line.startswith("DET")]


@pytest.mark.parametrize(
    ("year", "days", "kwh", "kw"), [(2022, 365, 248_907_286, 70_226), (2023, 366, 265_178_508, 63_590)]
)
def test_invercargill_offtake(year, days, kwh, kw):
    row = measured("grid-export-INV0331.csv", start=f"{year}-04-01", end=f"{year + 1}-03-31").loc[
        "INV0331-ELIN"
    ]
    assert list(row[["days", "total_kwh", "anytime_kw", "missing_half_hours"]]) == [days, kwh, kw, 0]
    assert row["day_kwh"] + row["night_kwh"] == kwh


def test_coincident_demands_add_up_to_the_regions_peaks():
    name = "grid-export-south-island-2023.csv"
    totals = {}
    for line in (SAMPLES / name).read_text().splitlines()[1:]:
        cells = line.split(",")
        for period, kwh in enumerate(cells[8:]):
            if kwh and kwh != "NULL":
                totals[cells[7], period] = totals.get((cells[7], period), 0) + float(kwh)
    top_kw = sum(sorted(totals.values())[-100:]) / 100 * 2
    assert measured(name, peaks=SAMPLES / name)["coincident_kw"].sum() == pytest.approx(top_kw)


def test_eiep3_version_10():
    profiles = measured("eiep3-v10.txt")
    assert len(profiles) == 2
    for icp, row in profiles.iterrows():
        own = [cells for cells in details("eiep3-v10.txt") if cells[1] == icp]
        assert row["total_kwh"] == pytest.approx(sum(float(cells[6]) for cells in own))
        assert row["night_kwh"] == pytest.approx(sum(float(c[6]) for c in own if not 15 <= int(c[5]) <= 46))
    assert "XXXXXXXXXXXXXXX" in warned(profiles, "checksum")


def test_eiep13a():
    row = measured("eiep13a.txt").iloc[0]
    kwh = [float(cells[12]) for cells in details("eiep13a.txt")]
    assert (row["days"], row["missing_half_hours"], row["anytime_kw"]) == (1, 0, max(kwh) * 2)
    assert row["summer_day_kwh"] == pytest.approx(sum(kwh[14:46]))


def test_repeated_periods_are_refused_by_name():
    with pytest.raises(
        InputError, match=r"Conflicting readings.*2019-10-24 00:30 NZDT, trading period 2, is 0.007 kWh"
    ):
        bill(model_of("eil-2023"), SAMPLES / "eiep3-v11-repeated-periods.txt", "ND20P")


def test_when_invercargills_peak_is():
    times = peak_times(
        model_of("eil-2023"),
        SAMPLES / "grid-export-INV0331.csv",
        only="ELIN",
        start="2023-04-01",
        end="2024-03-31",
    )
    bands = times.bands.set_index("band")[["hours", "top_half_hours"]]
    assert times.peak_band == "peak"
    assert list(bands.loc["peak"]) == [2928, 100]
    assert list(bands.loc["winter_peak"]) == [880, 98]
    assert len(times.load.query("is_top and hour < 12")) == 92
