"""Dates as people type them. All of the text is read, or it is refused."""

import re
from datetime import date

_MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october",
    "november", "december",
)  # fmt: skip
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY, _YEAR = r"(?P<day>\d{1,2})(?:st|nd|rd|th)?", r"(?P<year>\d{4}|\d\d)"
_SPELLINGS = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"(?P<year>\d{4})[-/. ](?P<month>\d{1,2}|[a-z]+)[-/. ](?P<day>\d{1,2})",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d{{1,2}})(?P<gap>[-/. ])(?P<month>\d{{1,2}})(?P=gap){_YEAR}",
        rf"{_DAY}(?: of)?[-/. ]*(?P<month>[a-z]+)[-/., ]*{_YEAR}",
        rf"(?P<month>[a-z]+)[-/. ]+{_DAY}[-/, ]+(?P<year>\d{{4}})",
    )
]
_MIDNIGHT = re.compile(r"[ t](?:0?0:00(?::00(?:\.0+)?)?|12:00(?::00)? ?a\.?m\.?)$")


def _position(word: str, names: tuple[str, ...]) -> int | None:
    word = word.strip().casefold().removesuffix(".")
    return next((at for at, name in enumerate(names) if len(word) >= 3 and name.startswith(word)), None)


def month_number(word: str) -> int | None:
    """9 for `Sep`, `Sept.` or `September`. None for anything more, such as `Sep to May` or `Separate`."""
    position = _position(word, _MONTHS)
    return None if position is None else position + 1


def weekday_number(word: str) -> int | None:
    """0 for `Mon`, `Monday` or `Mondays`, as `date.weekday` counts."""
    return _position(re.sub(r"(?i)(?<=day)s$|(?<=^wed)s$", "", word.strip()), _WEEKDAYS)


def parse_date(text: str, *, day_first: bool = True) -> date:
    """Raises ValueError with the reason, worded to follow the text in quotes.

    Figures are read day first, as in New Zealand. Without `day_first`, what could be month first is refused.
    """
    tidy = _MIDNIGHT.sub("", " ".join(text.casefold().replace("–", "-").split())).removesuffix(".")
    first, _, rest = tidy.partition(" ")
    if (weekday := weekday_number(first.removesuffix(","))) is not None:
        tidy = rest
    match = next(filter(None, (spelling.fullmatch(tidy) for spelling in _SPELLINGS if len(tidy) < 64)), None)
    month = match and (int(match["month"]) if match["month"].isdigit() else month_number(match["month"]))
    if not match or month is None:
        raise ValueError("is no date. Write it like 2027-04-01 or 1 April 2027")
    day, year = int(match["day"]), int(match["year"])
    if len(match["year"]) == 2:
        year += 1900 if year >= 90 else 2000
    if match.groupdict().get("gap") and day != month and day <= 12:
        if month > 12:
            raise ValueError("has the month before the day. Write it like 2027-04-25 or 25/04/2027")
        if not day_first:
            raise ValueError("could be read two ways. Write it like 2027-04-01 or 1 April 2027")
    try:
        found = date(year, month, day)
    except ValueError:
        raise ValueError("is not a day in the calendar") from None
    if weekday not in (None, found.weekday()):
        raise ValueError(f"names the wrong day of the week: it is a {_WEEKDAYS[found.weekday()].title()}")
    return found
