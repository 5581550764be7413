"""A run of whole days."""

from dataclasses import dataclass
from datetime import date

from pricing_lib.errors import InputError
from pricing_lib.metering import clock
from pricing_lib.metering.files.dates import OutsideTheYearsError, parse_moment

When = str | date | None


@dataclass(frozen=True)
class Period:
    """`first` and `last` are days, and both are included. An end that is None is open."""

    first: int | None = None
    last: int | None = None

    @property
    def slots(self) -> tuple[int, int]:
        first = clock.FIRST_DAY - 1 if self.first is None else self.first
        return clock.midnight(first), clock.midnight((clock.END_DAY if self.last is None else self.last) + 1)

    def overlap(self, other: "Period") -> "Period":
        firsts, lasts = {self.first, other.first}, {self.last, other.last}
        return Period(max(filter(None, firsts), default=None), min(filter(None, lasts), default=None))


def period_of(start: When, end: When) -> Period:
    def day(when: When, name: str) -> int | None:
        try:
            return parse_moment(str(when)).day if when else None
        except ValueError as error:
            if isinstance(error, OutsideTheYearsError) and error.is_late == (name == "end"):
                return None
            raise InputError(f'{name}: "{str(when)[:80]}" {error}.') from None

    period = Period(day(start, "start"), day(end, "end"))
    if period.first and period.last and period.last < period.first:
        raise InputError(f"end: {end} is before the start, {start}.")
    return period


def years_in(first: int, last: int, year_start: date) -> float:
    """Each day counts as its share of its own pricing year, so that a whole year is 1, leap or not."""

    def opening(year: int) -> int:
        return clock.day_of(date(year, year_start.month, 1)) + year_start.day - 1

    years = 0.0
    for year in range(clock.date_of(first).year - 1, clock.date_of(last).year + 1):
        start, end = opening(year), opening(year + 1)
        years += max(0, min(end, last + 1) - max(start, first)) / (end - start)
    return years
