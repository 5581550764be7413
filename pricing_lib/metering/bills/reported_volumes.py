"""The quantities that retailers report in EIEP1 files, added up by price code."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from pricing_lib.errors import InputError, raise_any
from pricing_lib.metering.data_faults import Findings, with_warnings
from pricing_lib.metering.files import duckdb_connection
from pricing_lib.metering.files.layouts import eiep, eiep1
from pricing_lib.metering.files.recognising import EIEP1, Paths, Source, find_sources
from pricing_lib.metering.files.streaming import Scanner
from pricing_lib.metering.loads.repeated_readings import REPLACED

_KEYS = ["price_code", "unit", "kind"]


def volumes(files: Paths, *, quiet: bool = False) -> pd.DataFrame:
    """A row for each price code and unit: its ICPs, the quantity billed, and the dollars reported.

    A fixed price's quantity is multiplied by its days.
    """
    findings = Findings()
    sources = find_sources(files, findings)
    raise_any([f"{source}: is {source.layout}, not EIEP1." for source in sources if source.layout != EIEP1])
    standing = eiep.issues(sources)
    by_month: dict[tuple[str, ...], list[Source]] = {}
    for source in eiep.current(sources, standing, findings):
        by_month.setdefault(standing[source.number].senders_month, []).append(source)
    with duckdb_connection.started() as started:
        scanner = Scanner(started, lambda _: None)
        sums = None
        for month in by_month.values():
            for lines in _standing_lines(month, standing, scanner, findings):
                billed = lines.assign(
                    kind=lines["is_fixed"].map({True: "fixed", False: "variable"}),
                    quantity=lines["quantity"]
                    * lines["days"].fillna(lines["end"] - lines["start"] + 1).where(lines["is_fixed"], 1),
                )
                parts = [sums, billed[[*_KEYS, "icp", "quantity", "charge"]]]
                sums = pd.concat(parts).groupby([*_KEYS, "icp"], as_index=False).sum(min_count=1)
    if sums is None:
        raise InputError("There are no billed records in these files.")
    grouped = sums.groupby(_KEYS)
    table = pd.concat(
        [grouped.size().rename("icps"), grouped[["quantity", "charge"]].sum(min_count=1)], axis="columns"
    )
    return with_warnings(table.reset_index(), findings.warnings(), quiet)


def _standing_lines(
    month: list[Source], standing: dict[int, eiep.Issue], scanner: Scanner, findings: Findings
) -> Iterator[pd.DataFrame]:
    """One sender's lines for a month, less an ICP's fixed or variable ones where a later file has them."""
    later: list[Source] = []
    given: dict[tuple[str, str], Source] = {}
    for source in sorted(month, key=lambda source: standing[source.number].order, reverse=True):
        amending = (other for other in later if standing[other.number].amends(standing[source.number]))
        replaced = set[tuple[str, bool]]().union(*(other.held for other in amending))
        for lines in eiep1.lines(source, scanner, findings):
            stands = np.array(
                [key not in replaced for key in zip(lines["icp"], lines["is_fixed"], strict=True)]
            )
            for icp in lines["icp"][~stands].unique():
                findings.add(REPLACED, f"{icp} in {source}")
            lines = lines[stands]
            for icp, code in zip(lines["icp"], lines["price_code"], strict=True):
                if (other := given.setdefault((icp, code), source)) is not source:
                    raise InputError(
                        f"{source} and {other}: both report {icp}, and neither replaces the other."
                    )
            yield lines
        later.append(source)
