"""Profiles and bills against a second implementation that takes one reading at a time."""

import math
import random
from collections import defaultdict
from datetime import date, timedelta
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pricing_lib import bill, profile

from .meter_files import (
    NZ,
    A,
    B,
    C,
    Reading,
    eiep3,
    eiep13a,
    half_hours,
    long_csv,
    parquet,
    schedule,
    wall_clock_csv,
)

MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
# Each is the middle of a few days. The last is also the turn of a pricing year from 366 days to 365.
AWKWARD_DAYS = {
    "clocks forward": date(2023, 9, 24),
    "clocks back": date(2023, 4, 2),
    "29 February": date(2024, 2, 29),
    "new pricing year": date(2024, 4, 1),
}
COMPONENTS = {
    "fixed": {"basis": "connection"},
    "yearly": {"basis": "connection", "per": "year"},
    "capacity": {"basis": "capacity"},
    "lamps": {"basis": "watts", "per": "year"},
    "on": {"basis": "energy", "band": "on"},
    "off": {"basis": "energy", "band": "off"},
    "controlled": {"basis": "energy", "registers": "CN16"},
    "peak_export": {"basis": "export", "band": "on"},
    "anytime": {"basis": "demand", "measure": "kVA"},
    "on_demand": {"basis": "demand", "band": "on", "top": 3, "per": "year"},
    "coincident": {"basis": "demand", "demand": "coincident", "top": 7},
    "power_factor": {"basis": "power_factor", "measure": "kVA", "top": 4},
}
PRICES = dict(
    zip(COMPONENTS, (0.9, 300, 0.05, 0.5, 0.12, 0.03, 0.02, -0.04, 0.14, 70, 0.3, 0.28), strict=True)
)
DISCOUNTS = {"on": 0.01, "capacity": 0.002}
ATTRIBUTES = {"capacity_kva": 15, "watts": 120, "loss_factor": 1.05}


def monthly_eiep3(path, readings):
    path.mkdir()
    by_month = sorted(readings, key=lambda each: each.local.month)
    for month, own in groupby(by_month, key=lambda each: each.local.month):
        eiep3(path / f"{month}.txt", list(own))
    return path


# Those that write no zone rely on each series being in order of time.
LAYOUTS = {
    long_csv: True,
    parquet: True,
    monthly_eiep3: True,
    wall_clock_csv: False,
    eiep13a: False,
    (lambda path, readings: parquet(path, readings, is_zoned=False)): False,
}


def make_readings(middle, rng, icps=(A, B, C)):
    readings = []
    for icp in icps:
        times = half_hours(middle - timedelta(rng.randint(0, 2)), rng.randint(3, 4))
        channels = [("X", "UN24"), *rng.sample([("X", "CN16"), ("I", "EG24")], rng.randint(0, 2))]
        for flow, register in channels:
            gaps = rng.choice([0, 0.1])
            readings += [
                Reading(icp, utc, rng.randint(0, 4000) / 1000, rng.randint(-500, 3000) / 1000, flow, register)
                for utc in times
                # The clock time that comes twice cannot be placed if its first showing is missing.
                if rng.random() >= gaps or utc.astimezone(NZ).hour == 2
            ]
    return readings


def expected(readings, window, peaks):
    """One customer's profile and billed units."""
    months, weekdays, first, length = window

    def is_on(moment):
        half_hour = moment.hour * 2 + moment.minute // 30
        return (
            moment.month - 1 in months and moment.weekday() in weekdays and (half_hour - first) % 48 < length
        )

    kwh, real, reactive, on_times = defaultdict(float), defaultdict(float), defaultdict(float), set()
    for each in readings:
        band = "on" if is_on(each.local) else "off"
        if each.flow == "I":
            kwh[f"export {band}"] += each.kwh
            continue
        kwh[band] += each.kwh
        kwh["controlled" if each.register == "CN16" else f"main {band}"] += each.kwh
        real[each.utc] += each.kwh * 2
        reactive[each.utc] += each.kvarh * 2
        if band == "on":
            on_times.add(each.utc)

    def mean(values):
        values = list(values)
        return sum(values) / len(values) if values else 0.0

    dates = sorted(each.local.date() for each in readings)
    days = [dates[0] + timedelta(step) for step in range((dates[-1] - dates[0]).days + 1)]
    years = sum(1 / (366 if date(2023, 4, 1) <= day < date(2024, 4, 1) else 365) for day in days)
    anytime_kva = max(math.hypot(real[utc], reactive[utc]) for utc in real)
    on_kw = sorted((real[utc] for utc in on_times), reverse=True)
    heaviest = sorted(real, key=lambda utc: (-round(real[utc], 6), utc))[:4]
    heavy_kw, heavy_kva = (
        mean(map(real.get, heaviest)),
        mean(math.hypot(real[t], max(reactive[t], 0)) for t in heaviest),
    )
    coincident = mean(real[utc] for utc in peaks if utc in real)
    measures = {
        "days": len(days),
        "total_kwh": kwh["on"] + kwh["off"],
        "export_kwh": kwh["export on"] + kwh["export off"],
        "on_kwh": kwh["on"],
        "off_kwh": kwh["off"],
        "on_export_kwh": kwh["export on"],
        "controlled_kwh": kwh["controlled"],
        "anytime_kw": max(real.values()),
        "anytime_kva": anytime_kva,
        "on_kw": mean(on_kw[:1]),
        "top_kw": heavy_kw,
        "coincident_kw": coincident,
        "power_factor": heavy_kw / heavy_kva,
        "annual_kwh": (kwh["on"] + kwh["off"]) / years,
    }
    units = {
        "fixed": len(days),
        "yearly": years,
        "capacity": 15 * len(days),
        "lamps": 120 * years,
        "on": kwh["main on"] * 1.05,
        "off": kwh["main off"] * 1.05,
        "controlled": kwh["controlled"] * 1.05,
        "peak_export": kwh["export on"],
        "anytime": anytime_kva * len(days),
        "on_demand": mean(on_kw[:3]) * years,
        "coincident": coincident * len(days),
        "power_factor": max(0, heavy_kva - heavy_kw / 0.95) * len(days),
    }
    return measures, units


def model_for(window):
    months, weekdays, first, length = window
    hours = "-".join(f"{at // 2:02}:{at % 2 * 30:02}" for at in (first, (first + length) % 48))
    on = {"months": [MONTHS[at] for at in months], "days": [DAYS[at] for at in weekdays], "hours": hours}
    bands = {"on": on, "off": {"excluding": [on]}}
    return schedule(COMPONENTS, PRICES, bands, DISCOUNTS, ATTRIBUTES, region_peaks=7, top=4)


windows = st.tuples(
    st.sets(st.integers(0, 11), max_size=3).map(lambda left_out: set(range(12)) - left_out),
    st.sets(st.integers(0, 6), max_size=3).map(lambda left_out: set(range(7)) - left_out),
    st.one_of(st.integers(2, 7), st.integers(0, 47)),
    st.integers(1, 47),
)


@pytest.mark.parametrize("middle", AWKWARD_DAYS.values(), ids=AWKWARD_DAYS)
@settings(max_examples=10)
@given(window=windows, layout=st.sampled_from(list(LAYOUTS)), seed=st.integers(0, 10**6))
def test_profiles_and_bills_match(middle, window, layout, seed):
    rng = random.Random(seed)
    readings = make_readings(middle, rng)
    region = [Reading(A, utc, rng.random()) for utc in half_hours(middle)]
    peaks = [each.utc for each in sorted(region, key=lambda each: -each.kwh)[:7]]
    order = rng.choice(["icp", "time", "none"] if LAYOUTS[layout] else ["icp", "time"])
    keys = {"icp": lambda each: 0, "time": lambda each: each.utc, "none": lambda each: rng.random()}
    model = model_for(window)
    with TemporaryDirectory() as folder:
        path = layout(Path(folder, "readings"), sorted(readings, key=keys[order]))
        options = {"peaks": parquet(Path(folder, "region"), region), "quiet": True}
        profiles, bills = profile(model, path, **options), bill(model, path, "P", **options)
    assert list(profiles["icp"]) == list(bills["icp"]) == [A, B, C]
    for at, icp in enumerate((A, B, C)):
        measures, units = expected([each for each in readings if each.icp == icp], window, peaks)
        dollars = {name: PRICES[name] * units[name] for name in units}
        dollars["total"] = sum(dollars.values()) - sum(off * units[name] for name, off in DISCOUNTS.items())
        assert dict(profiles.loc[at, list(measures)]) == pytest.approx(measures, rel=1e-11)
        assert dict(bills.loc[at, list(dollars)]) == pytest.approx(dollars, rel=1e-11)


def test_a_network_in_order_of_time_is_sorted_first(tmp_path, monkeypatch):
    monkeypatch.setattr("pricing_lib.metering.loads.sorting_by_series._SEGMENT_ROWS", 6000)
    icps = [f"ICP{number:03}" for number in range(70)]
    readings = make_readings(AWKWARD_DAYS["clocks back"], random.Random(1), icps)
    window = (set(range(12)), set(range(7)), 5, 20)
    by_time = sorted(readings, key=lambda each: each.utc)
    for at in (0, 1):
        parquet(tmp_path / str(at), by_time[at::2], group_rows=5000)
    profiles = profile(model_for(window), tmp_path, quiet=True).set_index("icp")
    for icp in icps:
        measures, _ = expected([each for each in readings if each.icp == icp], window, [])
        del measures["coincident_kw"]
        assert dict(profiles.loc[icp, list(measures)]) == pytest.approx(measures, rel=1e-11)


@pytest.mark.parametrize("group_rows", [1108, 1109, 1110, 1111, 1112, 3100, 10**6])
def test_long_runs_with_gaps_or_cut_at_the_repeated_hour(tmp_path, monkeypatch, group_rows):
    """Long unbroken runs of Parquet take a short cut. Rows 1108 to 1111 are the hour that comes twice."""
    monkeypatch.setattr(
        "pricing_lib.metering.files.streaming.BLOCK_CELLS", 6 * group_rows
    )  # a block for each row group
    rng, times = random.Random(2), half_hours("2023-03-10", 47)
    spans = [times, times[48:], [*times[:500], *times[501:]], times[:-48]]
    readings = [
        Reading(f"ICP{at}", utc, rng.randint(0, 999), 0) for at, span in enumerate(spans) for utc in span
    ]
    window = (set(range(12)), set(range(7)), 5, 20)
    path = parquet(tmp_path / "readings", readings, is_zoned=False, group_rows=group_rows)
    profiles = profile(model_for(window), path, quiet=True).set_index("icp")
    assert list(profiles["missing_half_hours"]) == [0, 0, 1, 0]
    for icp in profiles.index:
        measures, _ = expected([each for each in readings if each.icp == icp], window, [])
        assert profiles.loc[icp, "on_kwh"] == measures["on_kwh"]
