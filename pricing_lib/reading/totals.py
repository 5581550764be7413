"""Finding rows of totals, which would count everything twice."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pricing_lib.reading.numbers import Number

_ONLY_TOTAL = re.compile(r"\W*(?:(?:grand|sub|overall)\W*)?(?:totals?|sum)\W*", re.IGNORECASE)
_TOTAL_WORD = re.compile(
    r"(?<![^\W_])(?:(?:sub|grand)?totals?|sum|overall|combined|aggregate)(?![^\W_])", re.IGNORECASE
)
# With the arithmetic to bear it out, less is enough.
_HINTS_AT_TOTAL = re.compile(
    r"total|[Σ∑]|\b(?:sum|overall|combined|aggregate)\b|^\W*(?:all|both|whole|entire|network|system|tot|ttl)(?![^\W_])",
    re.IGNORECASE,
)
# What a row's note says to have it taken as it is.
NOT_A_TOTAL = "not a total"


def is_total_label(text: str) -> bool:
    """`Total`, `Sub-total:`, `North total` or `All`. A real name may read so too, such as `Total Oil`."""
    return bool(_TOTAL_WORD.search(text)) or text.strip(" :").casefold() == "all"


def is_only_total(text: str) -> bool:
    """`Total` or `Sub-total:`, which no real row is called."""
    return bool(_ONLY_TOTAL.fullmatch(text))


class Row(NamedTuple):
    """`labels` are the texts that name it, its key first."""

    line: int
    labels: Sequence[str]
    numbers: Mapping[str, Number]


class Total(NamedTuple):
    """`reason` follows the row's label in a message. What is not sure may be a coincidence."""

    line: int
    is_sure: bool
    reason: str


@dataclass
class _Sum:
    value: float = 0.0
    # The sum of the squares of each number's last digit, as each may have been rounded.
    roughness: float = 0.0
    count: int = 0

    def add(self, number: Number, sign: int = 1) -> None:
        self.value += sign * number.value
        self.roughness += sign * number.step**2
        self.count += sign * bool(number.value)

    def equals(self, number: Number) -> bool:
        slack = min(max(self.roughness, 0) ** 0.5, abs(number.value) / 1000) + abs(number.value) * 1e-9
        return self.count > 0 and abs(self.value - number.value) <= slack


_Sums = dict[str, _Sum]


def _add(sums: _Sums, row: Row, sign: int = 1) -> _Sums:
    for column, number in row.numbers.items():
        sums.setdefault(column, _Sum()).add(number, sign)
    return sums


def find_totals(rows: Sequence[Row]) -> list[Total]:
    """Rows that are labelled as totals, or that are the sum of the rows above, below or beside them."""
    found: dict[int, Total] = {}
    for ordered in (rows, rows[::-1]):
        left = [row for row in ordered if row.line not in found]
        found |= {total.line: total for total in _after_their_rows(left)}
    rest = [row for row in rows if row.line not in found]
    others: _Sums = {}
    for row in rest:
        _add(others, row)
    for row in rest:
        if total := _judged(row, _add(others, row, -1), is_whole=True, is_first=row is rest[0]):
            found[row.line] = total
        elif row.labels and is_only_total(row.labels[0]):
            found[row.line] = Total(row.line, True, "looks like a row of totals")
        elif any(map(_TOTAL_WORD.search, row.labels)):
            found[row.line] = Total(row.line, False, "is named like a row of totals")
        _add(others, row)
    return sorted(found.values())


def _after_their_rows(rows: Sequence[Row]) -> Iterator[Total]:
    since_last: _Sums = {}
    from_start: _Sums = {}
    for row in rows:
        totals = [_judged(row, sums, is_whole=False) for sums in (since_last, from_start)]
        if total := next((total for total in totals if total and total.is_sure), None):
            since_last = {}
            yield total
        else:
            _add(since_last, row)
            _add(from_start, row)


def _judged(row: Row, sums: _Sums, is_whole: bool, is_first: bool = False) -> Total | None:
    """`is_whole` says that `sums` are of every other row."""
    agreeing = [
        (column, number)
        for column, number in row.numbers.items()
        if number.value and column in sums and sums[column].equals(number)
    ]
    if not agreeing:
        return None
    is_most = 2 * len(agreeing) >= sum(bool(number.value) for number in row.numbers.values())
    reason = "is the sum of other rows"
    if is_most and any(map(_HINTS_AT_TOTAL.search, row.labels)):
        return Total(row.line, True, reason)
    # Round numbers add up by chance, so the evidence is the count of digits that agree.
    digits = [
        len(f"{abs(number.value):.9g}".replace(".", "").strip("0"))
        for column, number in agreeing
        if sums[column].count > 1
    ]
    most_rows = max(sums[column].count for column, _ in agreeing)
    if is_most and digits and (sum(digits) >= 8 or (is_whole and most_rows > 2 and sum(digits) >= 3)):
        return Total(row.line, True, reason)
    if digits and is_most and is_whole:
        return Total(row.line, False, reason)
    if is_whole and not digits and len(agreeing) == len(row.numbers) and not is_first and most_rows == 1:
        return Total(row.line, False, "is the same as the only other row")
    return None
