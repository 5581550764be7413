"""From a set of meter files to one `Load` for each ICP, a single ICP in memory at a time."""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import takewhile
from threading import Event, RLock
from typing import Any, TypeVar

from tqdm import tqdm

from pricing_lib.errors import InputError
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files import duckdb_connection
from pricing_lib.metering.files.layouts import eiep, eiep1, eiep3, eiep13a, grid, long
from pricing_lib.metering.files.readings import Batch, Piece, Volume, check_size
from pricing_lib.metering.files.recognising import (
    EIEP1,
    EIEP3,
    EIEP13A,
    GRID,
    LONG,
    PARQUET,
    Paths,
    Source,
    find_sources,
)
from pricing_lib.metering.files.streaming import THREADS, Scanner
from pricing_lib.metering.loads.disk_store import Store, is_scattered
from pricing_lib.metering.loads.load import Load
from pricing_lib.metering.loads.one_icp import Assembler
from pricing_lib.metering.loads.sorting_by_series import Sorter
from pricing_lib.metering.loads.totals import TotalSeries
from pricing_lib.metering.period import Period

Result = TypeVar("Result")
_Gathered = tuple[str, list[Piece], list[Volume]]
_Read = Callable[[Source, Findings], Iterator[Batch]]


class _OutOfOrderError(Exception):
    """An ICP's readings are not all together."""


class _TotalFoundError(Exception):
    """Holds the names of series that proved to be totals of the others."""


@dataclass(frozen=True)
class Request:
    """Which files to read, and how. `periods` holds the days of the ICPs that have their own."""

    files: Paths
    period: Period = field(default_factory=Period)
    periods: dict[str, Period] = field(default_factory=dict)
    time_zone: str = "nz"
    quiet: bool = False

    def period_of(self, icp: str) -> Period:
        return self.period.overlap(self.periods[icp]) if icp in self.periods else self.period


def gather(request: Request, use: Callable[[Iterator[Load], Findings], Result]) -> tuple[Result, Findings]:
    """Hand the loads to `use`, which may be called afresh.

    A long table is usually in order of ICP, and then needs no scratch space. That is tried first.
    """
    if request.time_zone not in long.TIME_ZONES:
        raise InputError(f"time zone {request.time_zone}: should be one of {', '.join(long.TIME_ZONES)}.")
    may_stream, totals = True, set[str]()
    while True:
        try:
            return _attempt(request, use, may_stream, totals)
        except _OutOfOrderError:
            may_stream = False
        except _TotalFoundError as error:
            totals |= set(error.args)


def _attempt(
    request: Request, use: Callable[[Iterator[Load], Findings], Result], may_stream: bool, totals: set[str]
) -> tuple[Result, Findings]:
    findings = Findings()
    sources = find_sources(request.files, findings)
    standing = eiep.issues(sources)
    current = eiep.current(sources, standing, findings)
    for name in sorted(totals):
        findings.add("Totals of the other series, left out", name)
    assembler = Assembler(sources, standing, eiep.unsettled(current, standing, findings), findings)
    is_streamed = may_stream and all(
        source.layout == LONG and source.columns.lacks("end") for source in current
    )
    with duckdb_connection.started() as started, _progress_bar(current, request.quiet) as bar:
        read = partial(_batches, Scanner(started, bar.update), request.time_zone)
        by_icp = _as_they_come if is_streamed else partial(_stored, started=started, bar=bar)
        with closing(by_icp(current, read, findings)) as gathered:
            loads = (
                assembler.load(icp, pieces, volumes, request.period_of(icp))
                for icp, pieces, volumes in gathered
                if icp not in totals
            )
            result = use(_watched(filter(None, loads)), findings)
    findings.raise_faults()
    return result, findings


def _watched(loads: Iterator[Load]) -> Iterator[Load]:
    watch = TotalSeries()
    for load in loads:
        watch.add(load)
        yield load
    if names := watch.names:
        raise _TotalFoundError(*names)


class _Bar(tqdm):
    # tqdm's own lock works across processes, and takes as long to make as a hundred bills.
    _lock = RLock()


def _progress_bar(sources: Iterable[Source], quiet: bool) -> Any:
    """It shows only on a run long enough to need one, and seldom writes to a log."""
    pause = 0.5 if sys.stderr.isatty() or "ipykernel" in sys.modules else 10
    total = sum(source.size for source in sources)
    shown = "{l_bar}{bar}| {elapsed}<{remaining}"
    return _Bar(
        desc="Reading",
        total=total,
        bar_format=shown,
        delay=max(pause, 2),
        mininterval=pause,
        disable=quiet,
        leave=False,
    )


def _batches(scanner: Scanner, time_zone: str, source: Source, findings: Findings) -> Iterator[Batch]:
    readers: dict[str, Callable[[Source, Scanner, Findings], Iterator[Batch]]] = {
        EIEP3: eiep3.read,
        EIEP13A: eiep13a.read,
        EIEP1: eiep1.read,
        GRID: grid.read,
        LONG: partial(long.read, time_zone=time_zone),
    }
    is_empty = True
    for batch in readers[source.layout](source, scanner, findings):
        is_empty = False
        yield batch
    if is_empty:
        findings.add("Files with no readings", str(source))


def _as_they_come(sources: list[Source], read: _Read, findings: Findings) -> Generator[_Gathered, None, None]:
    finished, icp, pieces, count = set[str](), "", list[Piece](), 0
    for source in sources:
        for batch in read(source, findings):
            if is_scattered(batch):
                raise _OutOfOrderError
            for piece in batch.pieces(source.number):
                if piece.series.icp != icp:
                    if pieces:
                        yield icp, pieces, []
                        finished.add(icp)
                    icp, pieces, count = piece.series.icp, [], 0
                    if icp in finished:
                        raise _OutOfOrderError
                pieces.append(piece)
                check_size(icp, count := count + len(piece.columns["kwh"]))
    if pieces:
        yield icp, pieces, []


def _stored(
    sources: list[Source], read: _Read, findings: Findings, started: duckdb_connection.Engine, bar: Any
) -> Generator[_Gathered, None, None]:
    with (
        (started.scratch / "readings").open("w+b") as scratch,
        (started.scratch / "scattered").open("w+b") as scattered,
    ):
        store, stop = Store(scratch, Sorter(scattered)), Event()

        def put_away(source: Source) -> Findings:
            own = Findings()
            for batch in takewhile(lambda _: not stop.is_set(), read(source, own)):
                store.add(batch, source.number)
            return own

        # A Parquet file has threads of its own.
        with ThreadPoolExecutor(
            1 if any(source.container == PARQUET for source in sources) else THREADS
        ) as pool:
            try:
                for own in pool.map(put_away, sources):
                    findings.absorb(own)
            finally:  # after a fault or Ctrl-C, the other files need not be finished
                stop.set()
        bar.set_description_str("Sorting", refresh=False)
        icps = store.finish()
        bar.set_description_str("Measuring", refresh=False)
        bar.total, bar.n, bar.last_print_n, bar.miniters = len(icps), 0, 0, 0
        for gathered in store.take(icps):
            yield gathered
            bar.update()
