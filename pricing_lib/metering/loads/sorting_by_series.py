"""Bringing each series' readings together from files that scatter them, such as one in order of time."""

from collections.abc import Iterator
from itertools import pairwise
from typing import BinaryIO, NamedTuple

import numpy as np

from pricing_lib.metering.clock import Array
from pricing_lib.metering.files.readings import Columns, joined

_SEGMENT_ROWS = 2**22
_SERIES_A_BUCKET = 64


class _Segment(NamedTuple):
    offset: int
    record: np.dtype[np.void]
    # The row at which each bucket starts, and then the count of rows.
    bounds: Array


class Sorter:
    """Rows are dealt into buckets of a few series on disk, and each bucket is then sorted in memory.

    That is two passes however many rows there are. A general sort that spills to disk took far longer.
    """

    def __init__(self, scratch: BinaryIO) -> None:
        self._scratch = scratch
        self._waiting: list[Columns] = []
        self._segments: list[_Segment] = []

    def add(self, columns: Columns) -> None:
        """`columns` has the number of each row's `series`."""
        self._waiting.append(columns)
        if sum(len(each["series"]) for each in self._waiting) >= _SEGMENT_ROWS:
            self._flush()

    def sorted(self) -> Iterator[tuple[int, Columns]]:
        """Each series' number and rows."""
        self._flush()
        for bucket in range(max((len(segment.bounds) - 1 for segment in self._segments), default=0)):
            if parts := list(self._read(bucket)):
                columns = joined(parts)
                places = (columns.pop("series") % _SERIES_A_BUCKET).astype(np.uint8)
                order = np.argsort(places, kind="stable")
                for place, (start, end) in enumerate(pairwise(_bounds(places).tolist())):
                    if end > start:
                        own = {name: values.take(order[start:end]) for name, values in columns.items()}
                        yield bucket * _SERIES_A_BUCKET + place, own

    def _flush(self) -> None:
        if not self._waiting:
            return
        columns, self._waiting = joined(self._waiting), []
        buckets = columns["series"] // _SERIES_A_BUCKET
        # NumPy sorts small integers in linear time.
        order = np.argsort(buckets.astype(np.min_scalar_type(buckets.max())), kind="stable")
        records = np.empty(len(order), [(name, values.dtype) for name, values in columns.items()])
        for name, values in columns.items():
            records[name] = values.take(order)
        self._segments.append(_Segment(self._scratch.tell(), records.dtype, _bounds(buckets)))
        self._scratch.write(records.view(np.uint8).data)

    def _read(self, bucket: int) -> Iterator[Columns]:
        for offset, record, bounds in self._segments:
            if bucket + 1 < len(bounds) and (rows := int(bounds[bucket + 1] - bounds[bucket])):
                self._scratch.seek(offset + int(bounds[bucket]) * record.itemsize)
                records = np.frombuffer(self._scratch.read(rows * record.itemsize), record)
                yield {name: records[name] for name in record.names or ()}


def _bounds(keys: Array) -> Array:
    return np.append(0, np.cumsum(np.bincount(keys))).astype(np.int32)
