"""What to do with more than one reading for the same half hour, or for the same span of days."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.data_faults import EXAMPLES_SHOWN, Findings
from pricing_lib.metering.files.layouts.eiep import Issue
from pricing_lib.metering.files.readings import Columns, Piece, Series, Volume
from pricing_lib.metering.files.recognising import EIEP1, Source

CONFLICTS = "Conflicting readings"
REMEDY = "Remove the wrong ones. If they are separate meters, give each its own stream."
REPEATS = "Readings given more than once with the same value, counted once"
REPLACED = "ICPs whose records for a month are set aside for a partial replacement file's"
# In half hours: an hour, a day and a month.
_LONGEST_SPANS = (2, 50, 35 * 48)
# Wide enough for a number that has been through single precision, and no wider.
_RELATIVE_SLACK = 2e-7


class Referee:
    """A later correction wins. Otherwise readings must agree, and are counted once."""

    def __init__(self, sources: list[Source], standing: dict[int, Issue], findings: Findings) -> None:
        self.sources, self.standing, self.findings = sources, standing, findings
        self._partial = [file for file, issue in standing.items() if issue.status == "X"]

    def readings(self, name: Series | str, columns: Columns) -> Columns:
        """At most one row for each slot. `columns` has `file` as well."""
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
                unread = "; ".join(self.sources[files[row]].columns.unread)[:200]
                hint = f' If a column that is not read tells them apart ({unread}), head it "stream".'
                self.findings.refuse(CONFLICTS, example, REMEDY + hint * bool(unread), count)
            agrees &= ~differs
        if agrees.any():
            self.findings.add(REPEATS, f"{name} from {clock.spelled(slots[agrees][0])}", int(agrees.sum()))
        return {column: values[is_first] for column, values in columns.items()}

    def unreplaced(
        self, icp: str, pieces: list[Piece], volumes: list[Volume]
    ) -> tuple[list[Piece], list[Volume]]:
        """Less all that one file has for this ICP where a later partial replacement has the ICP too."""
        if not self._partial:
            return pieces, volumes
        files = {volume.file for volume in volumes}.union(
            *(
                np.unique(piece.files()).tolist() if "file" in piece.columns else [piece.file]
                for piece in pieces
            )
        )
        later = [
            self.standing[file]
            for file in self._partial
            if file in files or (icp, False) in self.sources[file].held
        ]
        replaced = [
            file
            for file in sorted(files)
            if file in self.standing and any(each.amends(self.standing[file]) for each in later)
        ]
        if not replaced:
            return pieces, volumes
        for file in replaced:
            self.findings.add(REPLACED, f"{icp} in {self.sources[file]}")
        parts = (
            piece.where(~np.isin(piece.files(), replaced)) if "file" in piece.columns else piece
            for piece in pieces
            if "file" in piece.columns or piece.file not in replaced
        )
        return [part for part in parts if part], [volume for volume in volumes if volume.file not in replaced]

    def volumes(self, volumes: list[Volume]) -> list[Volume]:
        by_series = defaultdict(list)
        for volume in self._netted(volumes):
            # EIEP1 corrects an earlier month by adding to it, so only one month's reports can clash.
            # Elsewhere a month may be a total of its days, which is looked into later.
            issue = self.standing.get(volume.file)
            kind = issue.senders_month if issue else bisect_left(_LONGEST_SPANS, volume.end - volume.start)
            by_series[volume.series, kind].append(volume)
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
        last = None
        for volume in sorted(volumes, key=lambda volume: (volume.start, volume.end, volume.is_estimate)):
            if (
                last is None
                or volume.start >= last.end
                or (volume.file == last.file and volume.file in self.standing)
            ):
                last = volume if last is None or volume.end > last.end else last
                yield volume
                continue
            example = f"{volume.series} from {clock.spelled(volume.start)}"
            if (volume.start, volume.end, volume.kwh) == (last.start, last.end, last.kwh):
                self.findings.add(REPEATS, example)
            else:
                both = (f"{each.kwh:.10g} kWh in {self.sources[each.file]}" for each in (last, volume))
                self.findings.refuse(CONFLICTS, f"{example} is {' and '.join(both)}", REMEDY)


def _period(slot: int) -> str:
    return f", trading period {slot - clock.midnight(clock.day_at(slot)) + 1},"
