"""`peak-times`."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from pricing_lib.cli.common import CASE_HELP, add_command, tell, write_table
from pricing_lib.errors import InputError

if TYPE_CHECKING:
    from pricing_lib.cli.common import Commands


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "peak-times", _peak_times, "find when the peak is, and how the case's time bands fit it"
    )
    parser.add_argument("case", metavar="CASE", help=CASE_HELP)
    parser.add_argument(
        "files", metavar="FILE", nargs="+", help="a grid export or meter files, or folders of them"
    )
    parser.add_argument(
        "--only",
        action="append",
        default=[],
        metavar="NAME",
        help="a network, point of connection or ICP to use; repeatable",
    )
    parser.add_argument("--from", dest="start", metavar="DATE", help="the first day to use")
    parser.add_argument("--to", dest="end", metavar="DATE", help="the last day to use")
    parser.add_argument(
        "--top",
        type=int,
        metavar="N",
        help="how many of the highest half hours count (default: the case's, or 100)",
    )
    parser.add_argument(
        "--cover",
        default="95%",
        metavar="SHARE",
        help="of those, what the suggested window must hold (default 95%%)",
    )
    parser.add_argument(
        "--band", default="", help="the case's peak band (default: the one with the dearest energy)"
    )
    parser.add_argument(
        "--load",
        nargs="?",
        const="max",
        choices=("max", "mean"),
        help="show kW by month and hour in place of the bands",
    )
    parser.add_argument(
        "--out", metavar="DIR", help="a new folder, for the tables that a case's inputs can hold"
    )
    parser.add_argument(
        "--time-zone",
        choices=("nz", "nzst", "utc"),
        default="nz",
        help="of a long table's times that name none",
    )


def _peak_times(options: Namespace) -> None:
    from pricing_lib.metering.profiles.peak_timing import peak_times
    from pricing_lib.reading.numbers import parse_number

    if (cover := parse_number(options.cover)) is None or not 0 < cover.value <= 1:
        raise InputError(f"--cover {options.cover}: should be a share such as 95%.")
    chosen = {name: getattr(options, name) for name in ("only", "top", "band", "start", "end", "time_zone")}
    times = peak_times(options.case, options.files, cover=cover.value, **chosen)
    if options.out:
        times.save(options.out)
    write_table(times.by_month_and_hour(options.load).round(3).reset_index() if options.load else times.bands)
    for line in times.summary():
        tell(line)
    if options.out:
        tell(f"Wrote peak_chances.csv and peak_load.csv to {options.out}.")
