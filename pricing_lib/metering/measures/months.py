"""Cutting a run of days at the ends of months, and counting its days in months."""

from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from pricing_lib.metering import clock


def in_months(first: int, last: int) -> Iterator[tuple[int, int, date, int]]:
    """For each month that these days touch: its first and last of them, its own first date, and its length."""
    while first <= last:
        month = clock.date_of(first).replace(day=1)
        following = clock.day_of(date(month.year + month.month // 12, month.month % 12 + 1, 1))
        yield first, min(last, following - 1), month, following - clock.day_of(month)
        first = following


@lru_cache(2**12)
def months_in(first: int, last: int) -> float:
    """Each day counts as its share of its own month."""
    return sum((end - start + 1) / length for start, end, _, length in in_months(first, last))


@lru_cache(2**12)
def month_edges(first: int, last: int) -> tuple[int, ...]:
    """Where each month starts among these days' half hours, and then their count."""
    days = [*(start for start, *_ in in_months(first, last)), last + 1]
    return tuple(clock.midnight(day) - clock.midnight(first) for day in days)


@lru_cache(2**12)
def hours_in(first: int, last: int, hours_a_day: tuple[float, ...]) -> float:
    """`hours_a_day` has a number for each month, from January."""
    return sum(
        (end - start + 1) * hours_a_day[month.month - 1] for start, end, month, _ in in_months(first, last)
    )
