"""One customer's readings, or several customers' added together."""

from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.files.readings import Volume


class Channel(NamedTuple):
    is_export: bool
    register: str


@dataclass
class Load:
    """Each array has a value for every half hour from `first_day` to `last_day`, with 0 for one not read."""

    name: str
    first_day: int
    last_day: int
    channels: dict[Channel, Array] = field(default_factory=dict)
    # Reactive energy taken with the consumption. It is positive when the power factor lags.
    kvarh: Array | None = None
    # Which half hours have a reading of consumption. None means that all do.
    is_read: Array | None = None
    volumes: list[Volume] = field(default_factory=list)
    missing: int = 0
    estimated: int = 0
    # Whether some of the consumption has no reactive energy, so that its kVA is only its kW.
    lacks_reactive: bool = False
    # For each hour from the first day's midnight, whether it was read as a whole and split evenly in two.
    is_hourly: Array | None = None

    @property
    def days(self) -> int:
        return self.last_day - self.first_day + 1

    @property
    def span(self) -> tuple[int, int]:
        """The first slot, and the slot after the last."""
        return clock.midnight(self.first_day), clock.midnight(self.last_day + 1)

    @cached_property
    def kwh(self) -> Array | None:
        """Consumption in each half hour on all registers. None if there are no such readings."""
        parts = [kwh for channel, kwh in self.channels.items() if not channel.is_export]
        return reduce(np.add, parts) if parts else None

    @cached_property
    def kvah(self) -> Array | None:
        if self.kwh is None or self.kvarh is None:
            return self.kwh
        return np.sqrt(self.kwh**2 + self.kvarh**2)

    def read(self) -> Array:
        start, end = self.span
        return np.full(end - start, self.kwh is not None) if self.is_read is None else self.is_read

    def splits_an_hour(self, chosen: Array) -> bool:
        """Whether these half hours take just half of an hourly reading, so that their energy is unknown."""
        return self.is_hourly is not None and bool((self.is_hourly & (chosen[::2] != chosen[1::2])).any())

    def between(self, first_day: int | None, last_day: int | None) -> "Load | None":
        """The part on these days, if any. It keeps each volume that starts on them, wherever that ends."""
        first = max(self.first_day, first_day or self.first_day)
        last = min(self.last_day, last_day or self.last_day)
        if first > last:
            return None
        if (first, last) == (self.first_day, self.last_day):
            return self
        start, end = clock.midnight(first), clock.midnight(last + 1)
        own = slice(start - self.span[0], end - self.span[0])
        return replace(
            self,
            first_day=first,
            last_day=last,
            channels={channel: kwh[own] for channel, kwh in self.channels.items()},
            kvarh=None if self.kvarh is None else self.kvarh[own],
            is_read=None if self.is_read is None else self.is_read[own],
            is_hourly=None if self.is_hourly is None else self.is_hourly[own.start // 2 : own.stop // 2],
            volumes=[volume for volume in self.volumes if start <= volume.start < end],
        )


class Total:
    """Adds loads half hour by half hour."""

    def __init__(self, name: str) -> None:
        self.icps = self.icp_days = 0
        self._name = name
        self._sum: Load | None = None
        self._volumes: dict[Volume, float] = {}

    def add(self, load: Load) -> None:
        whole = self._widened(load)
        start, end = whole.span
        own = slice(load.span[0] - start, load.span[1] - start)
        for channel, kwh in load.channels.items():
            if channel not in whole.channels:
                whole.channels[channel] = np.zeros(end - start)
            whole.channels[channel][own] += kwh
        if load.kvarh is not None:
            whole.kvarh = np.zeros(end - start) if whole.kvarh is None else whole.kvarh
            whole.kvarh[own] += load.kvarh
        if load.is_hourly is not None:
            whole.is_hourly = (
                np.zeros((end - start) // 2, bool) if whole.is_hourly is None else whole.is_hourly
            )
            whole.is_hourly[own.start // 2 : own.stop // 2] |= load.is_hourly
        assert whole.is_read is not None
        whole.is_read[own] |= load.read()
        for volume in load.volumes:
            alike = volume._replace(series=volume.series._replace(icp=self._name), file=0, kwh=0.0)
            self._volumes[alike] = self._volumes.get(alike, 0.0) + volume.kwh
        whole.missing += load.missing
        whole.estimated += load.estimated
        whole.lacks_reactive |= load.lacks_reactive
        self.icps += 1
        self.icp_days += load.days

    def load(self) -> Load:
        assert self._sum
        self._sum.volumes = [volume._replace(kwh=kwh) for volume, kwh in self._volumes.items()]
        return self._sum

    def _widened(self, load: Load) -> Load:
        if self._sum is None:
            self._sum = Load(self._name, load.first_day, load.last_day, is_read=np.zeros_like(load.read()))
        whole, (start, end) = self._sum, self._sum.span
        whole.first_day, whole.last_day = (
            min(whole.first_day, load.first_day),
            max(whole.last_day, load.last_day),
        )
        if any(room := (start - whole.span[0], whole.span[1] - end)):
            whole.channels = {channel: np.pad(kwh, room) for channel, kwh in whole.channels.items()}
            whole.kvarh, whole.is_read = (
                None if values is None else np.pad(values, room) for values in (whole.kvarh, whole.is_read)
            )
            if whole.is_hourly is not None:
                whole.is_hourly = np.pad(whole.is_hourly, (room[0] // 2, room[1] // 2))
        return whole
