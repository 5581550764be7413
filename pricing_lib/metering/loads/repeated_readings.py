"""What to do with more than one reading for the same half hour, or for the same span of days."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import EXAMPLES_SHOWN, Findings
from pricing_lib.metering.files.layouts.eiep import Issue
from pricing_lib.metering.files.readings import Columns, Series, Volume
from pricing_lib.metering.files.recognising import EIEP1, Source

CONFLICTS = "Conflicting readings"
REMEDY = "Remove the wrong ones. If they are separate meters, give each its own stream."
REPEATS = "Readings given more than once with the same value, counted once"
_REPLACED = "Readings replaced by a partial replacement file"
# Wide enough for a number that has been through single precision, and no wider.
_RELATIVE_SLACK = 2e-7


class Referee:
    """A later partial replacement wins. Otherwise readings must agree, and are counted once."""

    def __init__(self, sources: list[Source], standing: dict[int, Issue], findings: Findings) -> None:
        self.sources, self.standing, self.findings = sources, standing, findings

    def readings(self, name: Series | str, columns: Columns) -> Columns:
        """At most one row for each slot. `columns` has `file` as well."""
        columns = self._unreplaced(name, columns)
        # A reading beats a blank, a final one beats an estimate, and one with kVArh beats one without.
        rank = (
            columns["file"],
            np.isnan(columns["kvarh"]),
            columns["estimated"],
            np.isnan(columns["kwh"]),
            columns["slot"],
        )
        order = np.lexsort(rank)
        columns = {column: values[order] for column, values in columns.items()}
        slots, files = columns["slot"], columns["file"]
        is_first = np.diff(slots, prepend=-1) != 0
        firsts = np.flatnonzero(is_first)[np.cumsum(is_first) - 1]
        agrees = ~is_first & ~np.isnan(columns["kwh"])
        for column, unit in (("kwh", "kWh"), ("kvarh", "kVArh")):
            values = columns[column]
            differs = agrees & (abs(values - values[firsts]) > _RELATIVE_SLACK * abs(values))
            rows = np.flatnonzero(differs)
            for shown, row in enumerate(rows[:EXAMPLES_SHOWN].tolist(), start=1):
                both = (f"{values[at]:.10g} {unit} in {self.sources[files[at]]}" for at in (firsts[row], row))
                example = (
                    f"{name} at {clock.spelled(slots[row])}{_period(slots[row])} is {' and '.join(both)}"
                )
                count = 1 + (len(rows) - shown if shown == EXAMPLES_SHOWN else 0)
                self.findings.refuse(CONFLICTS, example, REMEDY, count)
            agrees &= ~differs
        if agrees.any():
            self.findings.add(REPEATS, f"{name} from {clock.spelled(slots[agrees][0])}", int(agrees.sum()))
        return {column: values[is_first] for column, values in columns.items()}

    def _unreplaced(self, name: Series | str, columns: Columns) -> Columns:
        slots, files = columns["slot"], columns["file"]
        issues = {file: self.standing[file] for file in np.unique(files).tolist() if file in self.standing}
        is_replaced: Array = np.zeros(len(slots), bool)
        for newer, issue in issues.items():
            if older := [file for file, other in issues.items() if issue.amends(other)]:
                is_replaced |= np.isin(files, older) & np.isin(slots, slots[files == newer])
        if not is_replaced.any():
            return columns
        self.findings.add(
            _REPLACED, f"{name} from {clock.spelled(slots[is_replaced].min())}", int(is_replaced.sum())
        )
        return {column: values[~is_replaced] for column, values in columns.items()}

    def volumes(self, volumes: list[Volume]) -> list[Volume]:
        by_series = defaultdict(list)
        for volume in self._netted(volumes):
            # EIEP1 corrects an earlier month by adding to it, so only one month's reports can clash.
            issue = self.standing.get(volume.file)
            by_series[volume.series, issue.family if issue else ()].append(volume)
        return [volume for own in by_series.values() for volume in self._without_repeats(own)]

    def _netted(self, volumes: list[Volume]) -> list[Volume]:
        """One EIEP1 file may have a line for each meter, and reversals, for the same price code and days."""
        netted: dict[Volume, float] = defaultdict(float)
        for volume in volumes:
            if volume.series.layout == EIEP1:
                netted[volume._replace(kwh=0.0)] += volume.kwh
        others = [volume for volume in volumes if volume.series.layout != EIEP1]
        return [*others, *(volume._replace(kwh=kwh) for volume, kwh in netted.items())]

    def _without_repeats(self, volumes: list[Volume]) -> Iterator[Volume]:
        issues = {
            volume.file: self.standing[volume.file] for volume in volumes if volume.file in self.standing
        }
        replaced = {
            file for file, own in issues.items() if any(other.amends(own) for other in issues.values())
        }
        last = None
        for volume in sorted(volumes, key=lambda volume: (volume.start, volume.end, volume.is_estimate)):
            example = f"{volume.series} from {clock.spelled(volume.start)}"
            if volume.file in replaced:
                self.findings.add(_REPLACED, example)
            elif last is None or volume.start >= last.end or (issues and volume.file == last.file):
                last = volume if last is None or volume.end > last.end else last
                yield volume
            elif (volume.start, volume.end, volume.kwh) == (last.start, last.end, last.kwh):
                self.findings.add(REPEATS, example)
            else:
                both = (f"{each.kwh:.10g} kWh in {self.sources[each.file]}" for each in (last, volume))
                self.findings.refuse(CONFLICTS, f"{example} is {' and '.join(both)}", REMEDY)


def _period(slot: int) -> str:
    return f", trading period {slot - clock.midnight(clock.day_at(slot)) + 1},"
