"""What every layout is read into."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise, repeat
from typing import NamedTuple

import numpy as np

from pricing_lib.errors import InputError
from pricing_lib.metering.clock import Array

# A half hour's readings by column: always `slot` and `kwh`, and `kvarh` and `estimated` where known.
# A blank reading has a `kwh` of NaN.
Columns = dict[str, Array]
# What stands for each of the readings' values where it is not given.
ABSENT = {"kwh": np.nan, "kvarh": np.nan, "estimated": False}

# One ICP is in memory at a time. This is ten streams for more than 25 years.
MAX_ICP_READINGS = 5_000_000

# The register content code for half-hour data, which says nothing of what the load is.
HALF_HOUR_REGISTER = "7304"
_MAIN_REGISTERS = ("UN", "IN", "D", "N")
_REGISTER_WORDS = {
    word: code
    for code, words in {
        "UN": "UNCONTROLLED",
        "CN": "CONTROLLED",
        "IN": "INCLUSIVE ALLINCLUSIVE",
        "D": "DAY",
        "N": "NIGHT",
        "EG": "EXPORT EXP GENERATION GEN INJECTION INJ EMBEDDEDGENERATION DG SOLAR",
    }.items()
    for word in words.split()
}


def joined(parts: Sequence[Columns], names: Iterable[str] | None = None) -> Columns:
    """The parts end to end, with the named columns or else all that any of them has."""
    return {
        name: np.concatenate(
            [part[name] if name in part else np.full(len(part["kwh"]), ABSENT[name]) for part in parts]
        )
        for name in names or dict.fromkeys(name for part in parts for name in part)
    }


def check_size(icp: str, half_hours: int) -> None:
    if half_hours > MAX_ICP_READINGS:
        raise InputError(
            f"{icp}: has more than the limit of {MAX_ICP_READINGS:,} half hours over all its streams. "
            "Do several ICPs share this identifier, or does each reading have its own stream?"
        )


class Series(NamedTuple):
    """One meter channel. It has at most one reading for each half hour."""

    icp: str
    is_export: bool
    layout: str
    stream: str = ""
    register: str = ""

    def __str__(self) -> str:
        parts = [self.icp, self.stream, self.register, "export" if self.is_export else ""]
        return " ".join(filter(None, parts))


class Piece(NamedTuple):
    """Some of a series' readings. Without a `slot` column, they run unbroken from `start`.

    They are from one file, unless a `file` column gives each reading's.
    """

    series: Series
    file: int
    start: int
    end: int
    columns: Columns

    def slots(self) -> Array:
        return self.columns["slot"] if "slot" in self.columns else np.arange(self.start, self.end)

    def files(self) -> Array:
        return self.columns.get("file", np.broadcast_to(self.file, len(self.columns["kwh"])))

    def within(self, start: int, end: int) -> "Piece | None":
        if start <= self.start and self.end <= end:
            return self
        slots = self.slots()
        return self.where((slots >= start) & (slots < end))

    def where(self, keep: Array) -> "Piece | None":
        kept = {name: values[keep] for name, values in {**self.columns, "slot": self.slots()}.items()}
        return piece_of(self.series, self.file, kept) if keep.any() else None


def piece_of(series: Series, file: int, columns: Columns) -> Piece:
    slots = columns["slot"]
    start, end = int(slots[0]), int(slots[-1]) + 1
    if end - start == len(slots) and (slots[1:] > slots[:-1]).all():
        return Piece(series, file, start, end, {name: columns[name] for name in columns if name != "slot"})
    return Piece(series, file, int(slots.min()), int(slots.max()) + 1, columns)


class Volume(NamedTuple):
    """Energy over a span longer than a half hour, from slot `start` up to slot `end`."""

    series: Series
    file: int
    start: int
    end: int
    kwh: float
    is_estimate: bool


@dataclass
class Batch:
    """Rows of one file, as runs that each belong to one series."""

    series: list[Series]
    # For each run: its series' position in `series`, and the row after its last.
    codes: Array
    ends: Array
    columns: Columns
    volumes: list[Volume] = field(default_factory=list)
    # If given, each run's first slot where it is known to be unbroken, or else 0. Such a run's slots are not set.
    starts: list[int] = field(default_factory=list)

    def row_codes(self) -> Array:
        return np.repeat(self.codes, np.diff(self.ends, prepend=0))

    def pieces(self, file: int) -> Iterator[Piece]:
        """The series' readings, in the order that the series first appear."""
        columns, codes, ends = self.columns, self.codes, self.ends
        # The series may take turns, as import and export often do.
        if len(codes) > len(self.series) and not self.starts:
            used, firsts, inverse = np.unique(codes, return_index=True, return_inverse=True)
            ranks = np.repeat(firsts.argsort().argsort()[inverse], np.diff(ends, prepend=0))
            order = np.argsort(ranks, kind="stable")
            columns = {name: values[order] for name, values in columns.items()}
            codes, ends = used[firsts.argsort()], np.cumsum(np.bincount(ranks))
        spans = pairwise([0, *ends.tolist()])
        for code, (start, end), first in zip(codes.tolist(), spans, self.starts or repeat(0), strict=False):
            own = {name: values[start:end] for name, values in columns.items()}
            if first:
                del own["slot"]
                yield Piece(self.series[code], file, first, first + end - start, own)
            elif end > start:
                yield piece_of(self.series[code], file, own)


def register_code(written: str) -> str:
    """`cn-16` as `CN16`."""
    return re.sub(r"[\W_]+", "", written.upper())


@lru_cache(maxsize=2**10)
def usual_register(written: str) -> str:
    """`cn-08` and `Controlled 8` as `CN8`."""
    code = register_code(written)
    content = code.rstrip("0123456789")
    if not content:
        return code
    return _REGISTER_WORDS.get(content, content) + code[len(content) :].lstrip("0")


def is_register(register: str, codes: Iterable[str]) -> bool:
    """Whether it is one of these. A code with no hours, such as `CN`, stands for any hours."""
    return bool({register, register.rstrip("0123456789")} & set(map(usual_register, codes)) - {""})


def is_export_register(register: str) -> bool:
    return is_register(register, ["EG"])


def is_main_register(register: str) -> bool:
    """Whether it is an ordinary supply, which needs no price of its own."""
    return not register or register.startswith(HALF_HOUR_REGISTER) or is_register(register, _MAIN_REGISTERS)
