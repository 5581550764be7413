"""Streaming a meter file's rows from disk in blocks: text through DuckDB, and Parquet through Arrow."""

import glob
import os
import re
from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from pricing_lib.errors import InputError
from pricing_lib.metering.files.checked_rows import Cells, tidy
from pricing_lib.metering.files.duckdb_connection import Engine
from pricing_lib.metering.files.recognising import MAX_LINE_CHARACTERS, PARQUET, TEXT, Source

BLOCK_CELLS = 2**22
# Row groups up to this size are decoded side by side. Larger ones are streamed, to bound memory.
_PARALLEL_GROUP_ROWS = 2**21
THREADS = min(os.cpu_count() or 1, 4)

_BEYOND = "is beyond the last column. Look for a stray comma in the row"
# DuckDB would read `1_5` as 15, and `+-8` as -8. Each pattern is under the byte that it starts with.
_MISREAD = {b"_": re.compile(rb"_(?<=\d_)\d"), b"+": re.compile(rb"\+-")}
Decoded = TypeVar("Decoded")


@dataclass(frozen=True)
class Shape:
    """A layout's columns in the file's order, with a blank name for each that is not read."""

    names: Sequence[str]
    numeric: Collection[str]
    # A row with fewer cells than this has been cut off.
    shortest: int
    # For a column whose heading states another unit: the power of ten that converts it.
    powers: Mapping[str, int] = field(default_factory=dict)


class Scanner:
    """`advance` is told how many more bytes have been read."""

    def __init__(self, engine: Engine, advance: Callable[[float], object]) -> None:
        self.engine, self.advance = engine, advance

    def scan(self, source: Source, shape: Shape, decode: Callable[[Cells], Decoded]) -> Iterator[Decoded]:
        """`decode` applied to each block, in the file's order. It may be called from several threads."""
        if source.container == PARQUET:
            return self._parquet(source, shape, decode)
        return map(decode, self._text(source, shape))

    def _text(self, source: Source, shape: Shape) -> Iterator[Cells]:
        done, unreported, row_bytes = 0, float(source.size), _row_bytes(source)
        for table in self._tables(source, shape):
            cells = Cells(table, done, lambda at: _place(source, at), source.decimal_mark, shape.powers)
            for name in filter(str.isdigit, table.schema.names):
                cells.read(name, _nothing)
            yield cells
            done += len(cells)
            self.advance(step := min(unreported, len(cells) * row_bytes))
            unreported -= step
        self.advance(unreported)

    def _tables(self, source: Source, shape: Shape) -> Iterator[pa.RecordBatch]:
        """DuckDB reads for as long as the rows are regular. Python takes over, to read the rest or say why not."""
        done = 0
        is_plain = source.container == TEXT and source.encoding.startswith("utf-8") and source.top == 0
        if is_plain and not source.has_labels and source.width >= shape.shortest:
            with suppress(
                duckdb.InvalidInputException, duckdb.ConversionException, OSError, pa.ArrowException
            ):
                for table in self._regular_tables(source, shape):
                    yield table
                    done += table.num_rows
                return
        rows = _squared_rows(source, shape, done)
        while block := list(islice(rows, BLOCK_CELLS // 8 // len(shape.names))):
            columns = zip(shape.names, zip(*block, strict=True), strict=True)
            yield pa.record_batch({name: pa.array(cells, pa.string()) for name, cells in columns if name})

    def _regular_tables(self, source: Source, shape: Shape) -> Iterator[pa.RecordBatch]:
        # A cell beyond the layout is named by its position, and must be empty.
        names = [*shape.names, *map(str, range(len(shape.names) + 1, source.width + 1))][: source.width]
        numeric = () if _may_be_misread(source) else shape.numeric
        with closing(self.engine.cursor()) as cursor:
            rows = cursor.read_csv(
                glob.escape(str(source.path.resolve())),
                columns={
                    f"c{at}": "DOUBLE" if name in numeric else "VARCHAR" for at, name in enumerate(names)
                },
                delimiter=source.separator,
                decimal=source.decimal_mark or ".",
                # Looking out for the word slows every row by a tenth.
                na_values=["", "null", "NULL"] if source.writes_null else [""],
                header=False,
                skiprows=1,
                auto_detect=False,
                quotechar='"',
                escapechar='"',
                strict_mode=True,
                compression="none",
                hive_partitioning=False,
            )
            wanted = rows.project(", ".join(f'c{at} AS "{name}"' for at, name in enumerate(names) if name))
            yield from (
                table for table in wanted.to_arrow_reader(BLOCK_CELLS // len(names)) if table.num_rows
            )

    def _parquet(self, source: Source, shape: Shape, decode: Callable[[Cells], Decoded]) -> Iterator[Decoded]:
        try:
            metadata = pq.read_metadata(source.path)
            written = metadata.schema.to_arrow_schema().names
            names = {column: name for column, name in zip(written, shape.names, strict=True) if name}
            texts = [column for column, name in names.items() if name not in shape.numeric]
            block_rows = BLOCK_CELLS // max(len(names), 4)

            def blocks(groups: list[int], done: int) -> Iterator[Decoded]:
                with pq.ParquetFile(
                    source.path, metadata=metadata, read_dictionary=texts, pre_buffer=False, buffer_size=2**20
                ) as file:
                    if len(groups) == 1:
                        tables = file.iter_batches(block_rows, groups, list(names), use_threads=False)
                    else:
                        together = file.read_row_groups(groups, list(names), use_threads=False)
                        tables = together.unify_dictionaries().combine_chunks().to_batches()
                    for table in tables:
                        table = table.rename_columns([names[column] for column in table.schema.names])
                        yield decode(
                            Cells(table, done, lambda at: f"{source}, row {at + 1}", powers=shape.powers)
                        )
                        done += table.num_rows
                        self.advance(source.size * table.num_rows / metadata.num_rows)

            with ThreadPoolExecutor(THREADS) as pool:
                ahead, done = deque[Future[list[Decoded]]](), 0
                for groups, rows in _gathered_groups(metadata, block_rows):
                    is_large = rows > _PARALLEL_GROUP_ROWS
                    while len(ahead) > (0 if is_large else THREADS):
                        yield from ahead.popleft().result()
                    if is_large:
                        yield from blocks(groups, done)
                    elif rows:
                        ahead.append(pool.submit(list, blocks(groups, done)))
                    done += rows
                while ahead:
                    yield from ahead.popleft().result()
        except (pa.ArrowException, OSError) as error:
            raise InputError(f"{source}: is not a readable Parquet table of readings ({error}).") from None


def _gathered_groups(metadata: pq.FileMetaData, most_rows: int) -> Iterator[tuple[list[int], int]]:
    """Small row groups taken several at a time, with their count of rows."""
    groups, rows = list[int](), 0
    for group in range(metadata.num_row_groups):
        own = metadata.row_group(group).num_rows
        if groups and rows + own > most_rows:
            yield groups, rows
            groups, rows = [], 0
        groups.append(group)
        rows += own
    yield groups, rows


def _nothing(text: str) -> None:
    if text:
        raise ValueError(_BEYOND)


def _may_be_misread(source: Source) -> bool:
    """If so, its numbers are taken as text and checked. Looking for one byte is nearly free, so that comes first."""
    with source.path.open("rb") as file:
        # An EIEP header often has a file name such as RETA_202306_1.
        file.seek(len(file.readline(MAX_LINE_CHARACTERS).partition(b"\r")[0]))
        while block := file.read(2**18) + file.readline(MAX_LINE_CHARACTERS):
            if any(byte in block and pattern.search(block) for byte, pattern in _MISREAD.items()):
                return True
    return False


def _row_bytes(source: Source) -> float:
    """A rough mean, for the progress bar."""
    with source.path.open("rb") as file:
        head = file.read(2**14)
    return len(head) / max(1, head.count(b"\n"))


def _data_rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    """Each row below the header with its number, less the empty lines that DuckDB also skips."""
    numbered = islice(enumerate(source.records(), start=1), source.top + 1, None)
    return islice(((line, row) for line, row in numbered if row), source.has_labels, None)


def _place(source: Source, position: int) -> str:
    """DuckDB does not number rows, so a fault's row is found by reading the file again."""
    line, _ = next(islice(_data_rows(source), position, None), (position + source.top + 2, None))
    return f"{source}, row {line}"


def _squared_rows(source: Source, shape: Shape, skip: int) -> Iterator[list[str]]:
    """The rows after the first `skip`, each with a cell for every column of the layout."""
    width = len(shape.names)
    for line, row in islice(_data_rows(source), skip, None):
        if len(row) != width and any(map(tidy, row)):
            place = f"{source}, row {line}"
            if tidy(row[0]).upper() == "HDR":
                raise InputError(f"{place}: has a second HDR record. Give each EIEP file separately.")
            if len(row) < shape.shortest and source.container == TEXT:
                raise InputError(f"{place}: has {len(row)} of {shape.shortest} fields. Is it cut off?")
            if extra := next(filter(None, map(tidy, row[width:])), ""):
                raise InputError(f'{place}: "{extra[:80]}" {_BEYOND}.')
        yield row if len(row) == width else [*row, *[""] * width][:width]
