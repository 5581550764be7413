"""Dates and times as meter files and spreadsheets spell them."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from pricing_lib.case.tariff import MONTHS
from pricing_lib.metering import clock

_TIME = re.compile(
    r"(?P<date>.*?)(?:[ T,]+(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:\.\d+)?)?"
    r" ?(?:(?P<noon>[AP])\.? ?M\.?)? ?(?P<zone>Z|UTC|GMT|NZ[SD]T|[+-]\d\d(?::?\d\d)?)?)?"
)
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d{1,2})\2(\d{1,2})")
_DAY_FIRST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d\d)")
_NAMED = (
    re.compile(r"(?P<day>\d{1,2})(?:ST|ND|RD|TH)?[-/. ]*(?P<month>[A-Z]{3,9})[-/., ]*(?P<year>\d{4}|\d\d)"),
    re.compile(r"(?P<month>[A-Z]{3,9})\.? (?P<day>\d{1,2})(?:ST|ND|RD|TH)?,? (?P<year>\d{4})"),
)
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? ")
_SPREADSHEET_SERIAL = re.compile(r"\d{5}(?:\.\d+)?")
_SPREADSHEET_EPOCH = clock.day_of(date(1899, 12, 30))
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "NZST": 12, "NZDT": 13}


class Written(NamedTuple):
    """A moment as it was written, in seconds since 1970 on its own clock."""

    seconds: int
    # Seconds ahead of UTC, if the text says.
    offset: int | None = None
    # For a date written day first in figures: its day if read month first, or -1 if it cannot be.
    swapped: int | None = None

    @property
    def day(self) -> int:
        return self.seconds // 86_400


@lru_cache(maxsize=2**17)
def parse_moment(text: str) -> Written:
    """Raises ValueError with the reason. Dates in figures are read day first, as in New Zealand."""
    tidy = _WEEKDAY.sub("", " ".join(text.upper().split())[:64])
    match = _TIME.fullmatch(tidy)
    assert match  # every part of the pattern is optional
    if _SPREADSHEET_SERIAL.fullmatch(tidy):
        # A spreadsheet may keep too few decimals for the seconds to mean anything.
        written = Written(round((float(tidy) + _SPREADSHEET_EPOCH) * 1440) * 60)
    else:
        day, swapped = _day(match["date"])
        written = Written(day * 86_400 + _seconds(match), _offset(match["zone"]), swapped)
    if not clock.FIRST_DAY <= written.day < clock.END_DAY:
        raise ValueError(f"is outside the years {clock.FIRST_YEAR} to {clock.LAST_YEAR}")
    return written


def _day(text: str) -> tuple[int, int | None]:
    if (match := _YEAR_FIRST.fullmatch(text)) and (match[2] or len(text) == 8):
        day, swapped = _valid(match[1], int(match[3]), int(match[4])), None
    elif match := _DAY_FIRST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
        day, swapped = _valid(match[4], second, first), _valid(match[4], first, second)
        if day < 0 <= swapped:
            raise ValueError("has the month before the day. Save dates as DD/MM/YYYY or YYYY-MM-DD")
    elif (match := _NAMED[0].fullmatch(text) or _NAMED[1].fullmatch(text)) and (
        month := match["month"][:3].lower()
    ) in MONTHS:
        day, swapped = _valid(match["year"], MONTHS.index(month) + 1, int(match["day"])), None
    else:
        raise ValueError("is not a date such as 2023-04-25 or 25/04/2023, with any time as 17:30")
    if day < 0:
        raise ValueError(f"is not a day in the calendar from {clock.FIRST_YEAR} to {clock.LAST_YEAR}")
    return day, swapped


def _valid(year: str, month: int, day: int) -> int:
    century = 0 if len(year) == 4 else 1900 if int(year) >= clock.FIRST_YEAR % 100 else 2000
    try:
        return clock.day_of(date(century + int(year), month, day))
    except ValueError:
        return -1


def _seconds(match: re.Match[str]) -> int:
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if (hour, minute, second) > ((12, 59, 59) if match["noon"] else (24, 0, 0)):
        raise ValueError("is not a time of day")
    if match["noon"]:
        hour = hour % 12 + (12 if match["noon"] == "P" else 0)
    return hour * 3600 + minute * 60 + second


def _offset(zone: str | None) -> int | None:
    if zone is None:
        return None
    if zone in _ZONE_HOURS:
        return _ZONE_HOURS[zone] * 3600
    minutes = int(zone[1:3]) * 60 + int(zone[3:].lstrip(":") or 0)
    return minutes * (-60 if zone[0] == "-" else 60)


class DateOrder:
    """Watches one file's dates for signs that they were written month first."""

    def __init__(self) -> None:
        self._swapped: dict[int, int] = {}

    def read(self, text: str) -> Written:
        written = parse_moment(text)
        if written.swapped is not None:
            self._swapped[written.day] = written.swapped
        return written

    @property
    def is_open(self) -> bool:
        """Whether every date could be read either way, to a different effect."""
        pairs = self._swapped.items()
        return all(other >= 0 for _, other in pairs) and any(day != other for day, other in pairs)

    @property
    def looks_month_first(self) -> bool:
        """Meter readings run day after day, so the reading that scatters them is the wrong one."""
        days, others = self._swapped.keys(), self._swapped.values()
        return self.is_open and max(others) - min(others) < max(days) - min(days)

    @property
    def is_unsettled(self) -> bool:
        return self.is_open and len(self._swapped) == 1
