"""What a block of customers used. It is measured once, and then priced under every schedule.

A *row* is a run of one ICP's days on the same prices, and within one month where months matter.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.files.readings import Volume
from pricing_lib.metering.loads.load import Channel, Load
from pricing_lib.metering.measures.chargeable_demand import Demand
from pricing_lib.metering.measures.months import in_months
from pricing_lib.metering.measures.time_bands import Parts


class Stretch(NamedTuple):
    """Some of an ICP's days, with their line in the list and the number of their prices in the run."""

    first: int
    last: int
    line: int
    terms: int


class _Cut(NamedTuple):
    # For each row: its first day, last day, stretch, and month counted from the load's first.
    rows: Array
    # The slot at which each row starts, and then the end.
    edges: tuple[int, ...]


@lru_cache(2**12)
def _cut(stretches: tuple[tuple[int, int], ...], by_month: bool) -> _Cut:
    opening = clock.date_of(stretches[0][0])
    rows = [
        (first, last, at, (month.year - opening.year) * 12 + month.month - opening.month)
        for at, days in enumerate(stretches)
        for first, last, month, _ in (in_months(*days) if by_month else [(*days, opening, 0)])
    ]
    return _Cut(np.array(rows), tuple(map(clock.midnight, [*(row[0] for row in rows), rows[-1][1] + 1])))


class Energy(NamedTuple):
    """One channel's kWh in each part of time. `places` has each row's place in `kwh`, or -1, which holds zeros."""

    places: Array
    kwh: Array


@dataclass
class Usage:
    """Each array has a value for each row. `icp` is a position in `names`."""

    names: list[str]
    icp: Array
    first: Array
    last: Array
    line: Array
    terms: Array
    energy: dict[Parts, dict[Channel, Energy]]
    # By the `key` of each demand.
    demands: dict[Hashable, Array]
    # Each daily or monthly volume, with a row that it covers and its share in that row.
    volumes: list[tuple[Volume, int, float]]
    hourly: set[str]

    def __post_init__(self) -> None:
        # Most rows have the same few runs of days, so what depends on those is worked out once for each.
        _, examples, self.run = np.unique(self.first * 2**20 + self.last, True, True)
        self.runs = list(zip(self.first[examples].tolist(), self.last[examples].tolist(), strict=True))

    def names_in(self, rows: Array) -> list[str]:
        return [self.names[icp] for icp in np.unique(self.icp[rows]).tolist()]


class Block:
    """Measures one load after another, keeping none of their readings."""

    def __init__(self, times: Sequence[Parts], by_month: bool) -> None:
        self.rows = 0
        self._times, self._by_month = times, by_month
        self._names: list[str] = []
        self._cuts: list[Array] = []
        self._stretches: list[Stretch] = []
        self._energy: dict[tuple[Parts, Channel], list[tuple[int, Array]]] = defaultdict(list)
        self._demands: dict[Hashable, list[tuple[int, Array]]] = defaultdict(list)
        self._volumes: list[tuple[Volume, int, float]] = []
        self._hourly: set[str] = set()

    def add(self, load: Load, stretches: list[Stretch], demands: Sequence[Demand]) -> None:
        """The stretches cover all of the load's days."""
        rows, edges = _cut(tuple([each[:2] for each in stretches]), self._by_month)
        for time in self._times:
            for channel, kwh in load.channels.items():
                self._energy[time, channel].append((self.rows, time.energy(edges, kwh)))
        for demand in demands:
            self._demands[demand.key].append((self.rows, np.take(demand.of(load), rows[:, 3], mode="clip")))
        for volume in load.volumes:
            self._share_out(volume, edges)
        if load.is_hourly is not None:
            self._hourly.add(load.name)
        self._names.append(load.name)
        self._cuts.append(rows)
        self._stretches += stretches
        self.rows += len(rows)

    def _share_out(self, volume: Volume, edges: tuple[int, ...]) -> None:
        """By days, so on the clock, where every day is the same length."""
        first, after = np.searchsorted(edges, (volume.start, volume.end - 1), side="right").tolist()
        if first == after:
            self._volumes.append((volume, self.rows + first - 1, 1.0))
            return
        lengths = np.diff(clock.to_clock(np.array([volume.start, *edges[first:after], volume.end])))
        for row, share in enumerate((lengths / lengths.sum()).tolist(), start=self.rows + first - 1):
            self._volumes.append((volume, row, share))

    def usage(self) -> Usage:
        first, last, stretch, _ = np.concatenate(self._cuts).T
        icp = np.repeat(np.arange(len(self._cuts)), list(map(len, self._cuts)))
        starts_a_stretch = (np.diff(stretch, prepend=-1) != 0) | (np.diff(icp, prepend=-1) != 0)
        _, _, line, terms = np.array(self._stretches)[np.cumsum(starts_a_stretch) - 1].T
        energy: dict[Parts, dict[Channel, Energy]] = {time: {} for time in self._times}
        for (time, channel), found in self._energy.items():
            energy[time][channel] = Energy(*self._stacked(found, np.zeros((1, time.count))))
        demands = {}
        for key, found in self._demands.items():
            places, values = self._stacked(found, np.array([np.nan]))
            demands[key] = values[places]
        return Usage(self._names, icp, first, last, line, terms, energy, demands, self._volumes, self._hourly)

    def _stacked(self, found: list[tuple[int, Array]], absent: Array) -> tuple[Array, Array]:
        """The values end to end and then `absent`, with the place of each row's."""
        starts, lengths = np.array([(start, len(values)) for start, values in found]).T
        own, places = np.arange(lengths.sum()), np.full(self.rows, -1)
        places[own + np.repeat(starts - (np.cumsum(lengths) - lengths), lengths)] = own
        return places, np.concatenate([*(values for _, values in found), absent])
