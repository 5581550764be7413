"""Setting readings aside on disk, so that each ICP's can be taken up together whatever order they came in."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter
from threading import Lock
from typing import BinaryIO

import numpy as np

from pricing_lib.metering.files.readings import Batch, Columns, Piece, Series, Volume, check_size, piece_of
from pricing_lib.metering.loads.sorting_by_series import Sorter

_TYPES = {"kwh": np.float64, "kvarh": np.float64, "slot": np.int32, "estimated": np.bool_, "file": np.int32}
# Each piece costs some microseconds and an index entry, so shorter ones are sorted into long ones first.
_SHORTEST_MEAN_PIECE = 200
_FEW_SERIES = 64
_ENTRY_LENGTH, _ROWS_AT = 7, 5
_FILE = attrgetter("file")


def is_scattered(batch: Batch) -> bool:
    """Whether its rows are spread thinly over many series, as in a file ordered by time."""
    return (
        len(batch.codes) > 0
        and not batch.starts
        and len(batch.series) > max(_FEW_SERIES, int(batch.ends[-1]) // _SHORTEST_MEAN_PIECE)
    )


class Store:
    """Readings go to one scratch file. Memory holds only where each piece is."""

    def __init__(self, scratch: BinaryIO, sorter: Sorter) -> None:
        self._scratch, self._sorter = scratch, sorter
        self._numbers: dict[Series, int] = {}
        self._entries: dict[str, array[int]] = defaultdict(lambda: array("q"))
        self._volumes: dict[str, list[Volume]] = defaultdict(list)
        self._lock = Lock()

    def add(self, batch: Batch, file: int) -> None:
        """May be called from several threads."""
        with self._lock:
            for volume in batch.volumes:
                self._volumes[volume.series.icp].append(volume)
            if is_scattered(batch):
                numbers = np.array(list(map(self._number, batch.series)), np.int32)[batch.row_codes()]
                self._sorter.add({**batch.columns, "series": numbers, "file": np.full_like(numbers, file)})
            else:
                for piece in batch.pieces(file):
                    self._write(piece)

    def finish(self) -> list[str]:
        """Sort whatever is waiting, and name the ICPs."""
        series = list(self._numbers)
        for number, columns in self._sorter.sorted():
            files = columns["file"]
            if (files == files[0]).all():
                del columns["file"]
            self._write(piece_of(series[number], int(files[0]), columns))
        return sorted({*self._entries, *self._volumes})

    def take(self, icps: list[str]) -> Iterator[tuple[str, list[Piece], list[Volume]]]:
        series = list(self._numbers)
        for icp in icps:
            pieces = []
            entries = np.array(self._entries.pop(icp, []), np.int64).reshape(-1, _ENTRY_LENGTH)
            check_size(icp, int(entries[:, _ROWS_AT].sum()))
            for number, file, start, end, offset, rows, held in entries.tolist():
                self._scratch.seek(offset)
                columns: Columns = {
                    name: np.frombuffer(self._scratch.read(rows * np.dtype(kind).itemsize), kind)
                    for bit, (name, kind) in enumerate(_TYPES.items())
                    if held >> bit & 1
                }
                pieces.append(Piece(series[number], file, start, end, columns))
            # Files are read side by side, and which came first must not show in the result.
            yield icp, sorted(pieces, key=_FILE), sorted(self._volumes.pop(icp, []), key=_FILE)

    def _number(self, series: Series) -> int:
        return self._numbers.setdefault(series, len(self._numbers))

    def _write(self, piece: Piece) -> None:
        offset, held = self._scratch.tell(), 0
        for bit, (name, kind) in enumerate(_TYPES.items()):
            if name in piece.columns:
                self._scratch.write(np.ascontiguousarray(piece.columns[name], kind).data)
                held |= 1 << bit
        place = (piece.file, piece.start, piece.end, offset, len(piece.columns["kwh"]), held)
        self._entries[piece.series.icp].extend((self._number(piece.series), *place))
