"""`profile`, `bill`, `volumes` and `make-meters`."""

from __future__ import annotations

from argparse import Action, ArgumentParser, Namespace
from typing import TYPE_CHECKING

from pricing_lib.cli.common import CASE_HELP, add_change_options, add_command, model_of, tell, write_table
from pricing_lib.errors import InputError

if TYPE_CHECKING:
    from pricing_lib.cli.common import Commands
    from pricing_lib.metering.run_options import Options

_FILES_HELP = "meter files, or folders of them"


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "profile", _profile, "measure each customer's energy and demand from meter files"
    )
    _add_meter_options(parser)
    outputs = parser.add_mutually_exclusive_group()
    outputs.add_argument("--by", metavar="COLUMN", help="a row for each value in this column of the ICP list")
    outputs.add_argument(
        "--into", metavar="DIR", help="write a new case there, with these profiles as its inputs"
    )
    parser.add_argument(
        "--sample",
        action="store_true",
        help="with --into: scale each group up to the case's count of connections",
    )

    parser = add_command(commands, "bill", _bill, "bill each customer from meter files")
    # Unmetered ICPs need no files. With nargs="*", argparse would miss files that follow an option.
    _add_meter_options(parser).required = False
    parser.add_argument("--code", help="the price code of each ICP that the list does not give one")
    parser.add_argument("--against", metavar="CASE", help="bill under this case too, unchanged, and compare")
    parser.add_argument("--against-code", metavar="CODE", help="the price code to compare against")
    parser.add_argument("--quantities", action="store_true", help="show billed units in place of dollars")
    parser.add_argument("--monthly", action="store_true", help="a row for each ICP and month")
    parser.add_argument(
        "--then",
        action="append",
        default=[],
        metavar="CASE",
        help="a later pricing year's prices, from its first day; repeatable",
    )
    parser.add_argument("--only", action="append", metavar="ICP", help="bill just this ICP; repeatable")
    parser.add_argument(
        "--by-retailer",
        action="store_true",
        help="add up by the list's retailer, with any fixed sums they share",
    )

    parser = add_command(
        commands, "volumes", _volumes, "add up the billed quantities in EIEP1 files by price code"
    )
    parser.add_argument("files", metavar="FILE", nargs="+", help=_FILES_HELP)

    parser = add_command(
        commands, "make-meters", _make_meters, "write a year of made-up meter files for a case"
    )
    parser.add_argument("case", metavar="CASE", help=CASE_HELP)
    parser.add_argument("folder", metavar="DIR", help="a new folder")
    parser.add_argument("--connections", type=int, default=200, metavar="N", help="how many (default 200)")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same files")
    parser.add_argument("--layout", choices=("parquet", "csv", "eiep3"), default="parquet")


def _add_meter_options(parser: ArgumentParser) -> Action:
    parser.add_argument("case", metavar="CASE", help=CASE_HELP)
    files = parser.add_argument("files", metavar="FILE", nargs="+", help=_FILES_HELP)
    parser.add_argument("--icps", metavar="FILE", help="a table of ICPs, with each one's code and attributes")
    parser.add_argument("--from", dest="start", metavar="DATE", help="the first day to use")
    parser.add_argument("--to", dest="end", metavar="DATE", help="the last day to use")
    parser.add_argument(
        "--peaks",
        action="append",
        metavar="FILE",
        help="a region's meter files, for coincident demand; repeatable",
    )
    parser.add_argument("--control-periods", metavar="FILE", help="a table with the start and end of each")
    parser.add_argument(
        "--time-zone",
        choices=("nz", "nzst", "utc"),
        default="nz",
        help="of a long table's times that name none (default nz, the clock on the wall)",
    )
    add_change_options(parser)
    return files


def _meter_options(options: Namespace) -> Options:
    return {
        "icps": options.icps,
        "start": options.start,
        "end": options.end,
        "peaks": options.peaks,
        "control_periods": options.control_periods,
        "time_zone": options.time_zone,
    }


def _profile(options: Namespace) -> None:
    from pricing_lib import profile, profile_into

    if not options.into:
        if options.sample:
            raise InputError("--sample: goes with --into.")
        write_table(profile(model_of(options), options.files, by=options.by, **_meter_options(options)))
        return
    if options.set or options.scenario or options.solve:
        raise InputError("--into: copies the case as it is. Leave out --set, --scenario and --solve.")
    write_table(
        profile_into(
            options.case, options.files, options.into, sample=options.sample, **_meter_options(options)
        )
    )
    tell(f"Wrote the case {options.into}.")


def _bill(options: Namespace) -> None:
    from pricing_lib import bill

    if not (options.files or options.icps):
        raise InputError("bill: needs meter files, or --icps with a list of unmetered ICPs.")
    compared = {"against": options.against, "against_code": options.against_code}
    write_table(
        bill(
            model_of(options),
            options.files,
            options.code,
            quantities=options.quantities,
            monthly=options.monthly,
            then=options.then,
            only=options.only,
            by_retailer=options.by_retailer,
            **compared,
            **_meter_options(options),
        )
    )


def _volumes(options: Namespace) -> None:
    from pricing_lib import volumes

    write_table(volumes(options.files))


def _make_meters(options: Namespace) -> None:
    from pricing_lib import make_meters

    make_meters(options.case, options.folder, options.connections, options.seed, options.layout)
    tell(f"Wrote made-up meter files to {options.folder}.")
