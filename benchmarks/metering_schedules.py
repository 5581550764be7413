"""Monthly bills and many schedules, beside PySAM with its loads in memory. It prints docs/meter-speed.md's rows.

    python benchmarks/metering_schedules.py [--customers 2000] [--network 17400] [--rounds 5]

Exits 1 if two sides' bills disagree.
"""

import argparse
import os
import sys
from importlib.util import find_spec
from operator import truediv
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from metering import Timing, check_bills, made, race

ONE, MONTHLY, MANY = "One schedule", "One schedule, monthly", "20 schedules"
PYSAM_ONE, PYSAM_MANY = "PySAM, one schedule", "PySAM, 20 schedules"
OURS = {ONE: "linepricing", MONTHLY: "linepricing_monthly", MANY: "linepricing_many"}
THEIRS = {PYSAM_ONE: "pysam_engine", PYSAM_MANY: "pysam_many"}


def _customers(timing: Timing) -> int:
    return len({key.split()[-1] for key in timing.bills})


def _time_rows(timings: dict[str, Timing]) -> list[str]:
    return [
        f"| {name} | {_customers(own):,} | {median(own.walls):.2f} | {median(own.cpus):.2f} | {own.memory / 1e6:,.0f} |"
        for name, own in timings.items()
    ]


def _ratio_row(label: str, top: Timing, bottom: Timing) -> str:
    """For one customer. A shared machine's speed drifts, so each ratio is taken within a round."""
    scale = _customers(bottom) / _customers(top)
    walls, cpus = (
        [ratio * scale for ratio in map(truediv, *pair)]
        for pair in ((top.walls, bottom.walls), (top.cpus, bottom.cpus))
    )
    places = 2 if median(walls) < 10 else 1 if median(walls) < 100 else 0
    middle, low, high, cpu = (
        f"{each:.{places}f}" for each in (median(walls), min(walls), max(walls), median(cpus))
    )
    return f"| {label} | {middle} | {low} to {high} | {cpu} |"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--customers", type=int, default=2000)
    parser.add_argument("--network", type=int, default=17_400, help="0 skips the whole network")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    if not find_spec("PySAM"):
        sys.exit('This needs PySAM: pip install ".[benchmark]"')
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}")
    with TemporaryDirectory(prefix="linepricing-benchmark-") as folder:
        path = made(Path(folder), "parquet", options.customers)
        timings = race(
            "Side by side", {name: (side, path) for name, side in (OURS | THEIRS).items()}, options.rounds
        )
        check_bills({name: timings[name] for name in (MONTHLY, PYSAM_ONE)}, timings[ONE].bills)
        check_bills({PYSAM_MANY: timings[PYSAM_MANY]}, timings[MANY].bills)
        rows = _time_rows(timings)
        if options.network:
            path = made(Path(folder), "parquet", options.network)
            rows += _time_rows(
                race("A whole network", {name: (side, path) for name, side in OURS.items()}, 1)
            )
    print("", "| Bills | Customers | Wall, s | CPU, s | Peak MB |", "|---|---|---|---|---|", *rows, sep="\n")
    print(
        "", "| Time for a customer | Ratio | Over the rounds | By CPU time |", "|---|---|---|---|", sep="\n"
    )
    for label, top, bottom in (
        ("Monthly over yearly", MONTHLY, ONE),
        ("20 schedules over one", MANY, ONE),
        ("PySAM over linepricing, one schedule", PYSAM_ONE, ONE),
        ("PySAM over linepricing, 20 schedules", PYSAM_MANY, MANY),
    ):
        print(_ratio_row(label, timings[top], timings[bottom]))


if __name__ == "__main__":
    main()
