"""A case's time bands, laid over half hours."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from pricing_lib.case.tariff import TimeBand
from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array

Span = tuple[int, int]
# Most customers in a run have the same span of days.
_SPANS_KEPT = 32


class Bands:
    """Half hours that are in just the same bands form a *part*, so each band is a set of parts.

    One pass over a customer's readings then gives the energy in every band, however they overlap.
    """

    def __init__(self, bands: Mapping[str, TimeBand]) -> None:
        member: Array = np.zeros((len(bands) + 1, 12, 7, 48), bool)
        member[0] = True
        for row, band in enumerate(bands.values(), start=1):
            if slots := band.slots():
                member[row][tuple(np.array(list(slots)).T)] = True
        member = member.reshape(len(member), -1)
        self._part_by_key = np.zeros(member.shape[1], np.intp)
        for is_inside in member:  # each band splits the parts so far in two
            _, firsts, self._part_by_key = np.unique(self._part_by_key * 2 + is_inside, True, True)
        # Which parts are in each band. The band with no name is all the time.
        self.parts: dict[str, Array] = dict(zip(("", *bands), member[:, firsts], strict=True))
        self._stretches = lru_cache(_SPANS_KEPT)(self._find_stretches)
        self.mask = lru_cache(_SPANS_KEPT * len(member))(self._find_mask)
        self.parts_in = lru_cache(2**12)(self._find_parts)

    def energy(self, span: Span, kwh: Array) -> Array:
        """The kWh in each part."""
        firsts, parts = self._stretches(span)
        return np.bincount(parts, np.add.reduceat(kwh, firsts), len(self.parts[""]))

    def _find_stretches(self, span: Span) -> tuple[Array, Array]:
        """Where each run of half hours in one part starts, and its part."""
        parts = self._part_by_key[clock.calendar_keys(np.arange(*span))]
        firsts = np.flatnonzero(np.diff(parts, prepend=-1))
        return firsts, parts[firsts]

    def _find_mask(self, band: str, span: Span) -> Array:
        """Which half hours are in the band."""
        firsts, parts = self._stretches(span)
        return np.repeat(self.parts[band][parts], np.diff(firsts, append=span[1] - span[0]))

    def _find_parts(self, span: Span) -> Array:
        """Which parts occur."""
        return np.bincount(self._find_stretches(span)[1], minlength=len(self.parts[""])) > 0
