"""A table of the times at which a network controlled load: a `start` and an `end` for each period."""

import re
from pathlib import Path

import numpy as np

from pricing_lib.errors import InputError, raise_any
from pricing_lib.metering import clock
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.columns import matched
from pricing_lib.metering.files.dates import DateOrder, time_of_day
from pricing_lib.reading.headings import is_notes
from pricing_lib.reading.sheets import Sheet, read_sheet
from pricing_lib.reading.totals import is_total_label

MAX_CONTROL_HOURS = 48
# A period that ends at an earlier time than it starts runs past midnight, unless that makes it longer than this.
_LONGEST_NIGHT_SECONDS = 12 * 3600
_DAY_SECONDS = 86_400
_MORNING_OR_NOT = re.compile(r"(?:^|\s)(?:[1-9]|1[01]):\d\d(?::\d\d)?$")
_AFTERNOON = re.compile(r"(?i)p\.? ?m\.?$")
_COLUMNS = {
    "start": "start_time start_date_time period_start control_start from",
    "end": "end_time end_date_time period_end control_end to finish finish_time stop",
    "date": "start_date trading_date",
    "end_date": "",
}


def read_control_periods(path: Path, findings: Findings) -> list[tuple[int, int]]:
    """Each period's start and end in seconds since 1970 began in UTC, earliest first."""
    sheet = read_sheet(path, "start", aliases=dict.fromkeys(_COLUMNS["start"].split(), "start"))
    table, problems, spans = _Table(sheet, findings), list[str](), []
    for line in table.sheet.rows:
        if any(
            is_total_label(sheet.text(line, name))
            for name in (sheet.header[0], "start")
            if not is_notes(name)
        ):
            findings.add("Rows of totals, left out", f"{table.sheet.name}, row {line}")
            continue
        try:
            spans.append((*table.span(line), line))
        except InputError as error:
            problems += error.problems
    raise_any(problems)
    if table.order.is_open and not table.order.looks_day_first:
        raise InputError(
            f"{table.sheet.name}: every date could be day first or month first. Save them as YYYY-MM-DD."
        )
    if table.order.is_open:
        findings.add("Control periods whose dates could be month first, read day first", table.sheet.name)
    last_end = 0
    for start, end, line in sorted(spans):
        if start < last_end:
            raise InputError(f"{table.place(line, 'start')}: is inside another control period.")
        if end - start > _LONGEST_NIGHT_SECONDS:
            findings.add("Control periods of over 12 hours, used as given", f"{sheet.name}, row {line}")
        last_end = end
    return sorted((start, end) for start, end, _ in spans)


class _Table:
    """A time on its own takes its day from a column of dates, or an end's from its start."""

    def __init__(self, sheet: Sheet, findings: Findings) -> None:
        self.sheet, self.order = sheet, DateOrder()
        self._columns = {name: column for column, name in matched(sheet.header, _COLUMNS)[0].items()}
        if "end" not in self._columns:
            raise InputError(
                f'{sheet.name}: has no column "end". Each control period needs a start and an end.'
            )
        unread = [
            sheet.typed[name]
            for name in sheet.header
            if name not in self._columns.values() and not is_notes(name)
        ]
        if unread:
            findings.add("Columns not read", f"{'; '.join(unread)[:200]} in {sheet.name}", len(unread))

    def place(self, line: int, name: str) -> str:
        return self.sheet.place(line, self._columns.get(name, name))

    def span(self, line: int) -> tuple[int, int]:
        day = self._read(line, "date")[0] if self._text(line, "date") else None
        start, start_offset, start_has_time = self._read(line, "start", day)
        if (
            day is not None
            and start_offset is None
            and not 0 <= start - day + day % _DAY_SECONDS <= _DAY_SECONDS
        ):
            raise InputError(f"{self.place(line, 'start')}: is not on the row's date.")
        if _MORNING_OR_NOT.search(self._text(line, "start")) and _AFTERNOON.search(self._text(line, "end")):
            raise InputError(f"{self.place(line, 'start')}: needs am or pm, since the end has it.")
        is_end_dated = bool(self._text(line, "end_date"))
        end, end_offset, end_has_time = self._read(
            line, "end", self._read(line, "end_date")[0] if is_end_dated else start
        )
        if not (start_has_time or end_has_time):
            raise InputError(
                f"{self.place(line, 'start')}: has no time of day. Write it like 2027-06-14 17:30."
            )
        if time_of_day(self._text(line, "end")) is not None:
            end_offset = start_offset
            if not is_end_dated and end < start and end + _DAY_SECONDS - start <= _LONGEST_NIGHT_SECONDS:
                end += _DAY_SECONDS
        start, end = _in_utc(start, start_offset), _in_utc(end, end_offset)
        if not 0 < end - start <= MAX_CONTROL_HOURS * 3600:
            raise InputError(
                f"{self.place(line, 'end')}: should be within {MAX_CONTROL_HOURS} hours after the start."
            )
        return start, end

    def _text(self, line: int, name: str) -> str:
        return self.sheet.text(line, self._columns.get(name, ""))

    def _read(self, line: int, name: str, same_day: int | None = None) -> tuple[int, int | None, bool]:
        """Its seconds as written, any offset from UTC, and whether it has a time."""
        text = self._text(line, name)
        try:
            if same_day is not None and (seconds := time_of_day(text)) is not None:
                return same_day - same_day % _DAY_SECONDS + seconds, None, True
            written = self.order.read(text)
        except ValueError as error:
            is_for_time = same_day is not None and re.fullmatch(r"\d\d?[.h]?\d{0,2}", text)
            reason = "is not a time such as 17:30" if is_for_time else error
            problem = f'"{text[:80]}" {reason}' if text else "is blank"
            raise InputError(f"{self.place(line, name)}: {problem}.") from None
        return written.seconds, written.offset, written.has_time


def _in_utc(seconds: int, offset: int | None) -> int:
    if offset is not None:
        return seconds - offset
    half_hour, beyond = divmod(seconds, clock.HALF_HOUR_SECONDS)
    return int(clock.from_clock(np.array([half_hour]))[0][0]) * clock.HALF_HOUR_SECONDS + beyond
