"""The user's list of ICPs: each one's price code, sizes, days and any other attributes."""

import re
from collections.abc import Collection
from pathlib import Path

import pandas as pd

from pricing_lib.errors import InputError, raise_any, suggestion
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.icp import full_icp
from pricing_lib.metering.period import Period
from pricing_lib.reading.sheets import Sheet, heading, read_sheet

_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")
_DATES = ("start_date", "end_date")


class IcpList:
    """With no path, a list that holds nobody."""

    def __init__(self, path: str | Path | None) -> None:
        self.is_given = path is not None
        self.sheet = Sheet("", [], {}, "") if path is None else read_sheet(Path(path), "icp")
        self.lines: dict[str, int] = {}
        self.warnings: list[str] = []
        problems = []
        for line in self.sheet.rows:
            if not (icp := full_icp(self.sheet.text(line, "icp"))):
                problems.append(f"{self.sheet.place(line, 'icp')}: is empty, but every row needs one.")
            elif self.lines.setdefault(icp, line) != line:
                problems.append(
                    f'{self.sheet.place(line, "icp")}: "{icp}" is a duplicate of row {self.lines[icp]}.'
                )
        self.periods = self._periods(problems)
        raise_any(problems)

    def __contains__(self, icp: str) -> bool:
        return icp in self.lines

    def column(self, name: str) -> str:
        """The heading of a column that must be there."""
        if not self.is_given:
            raise InputError(f'The column "{name}" needs a list of ICPs. Give one with --icps.')
        if heading(name) not in self.sheet.header:
            raise InputError(
                f'{self.sheet.name}: has no column "{name}".{suggestion(name, self.sheet.header)}'
            )
        return heading(name)

    def text(self, icp: str, column: str) -> str:
        return self.sheet.text(self.lines[icp], column) if icp in self.lines else ""

    def numbers(self, columns: Collection[str], signed: bool = False) -> dict[tuple[str, str], float]:
        """By ICP and column, without the blanks."""
        problems: list[str] = []
        found = self.sheet.numbers(columns, problems)
        for (line, column), number in found.items():
            if number.value < 0 and not signed:
                problems.append(f"{self.sheet.place(line, column)}: {number.value:g} is negative.")
            elif column == "loss_factor" and not 0.5 <= number.value <= 2:
                problems.append(f"{self.sheet.place(line, column)}: should be a multiplier such as 1.05.")
        raise_any(problems)
        icps = {line: icp for icp, line in self.lines.items()}
        return {(icps[line], column): number.value for (line, column), number in found.items()}

    def with_attributes(self, table: pd.DataFrame, used: Collection[str] = ()) -> pd.DataFrame:
        """The table with the list's other columns added. `listed_` tells apart a name that both have."""
        attributes = {}
        for column in (column for column in self.sheet.header if column not in ("icp", *used)):
            texts = [self.text(icp, column) for icp in table["icp"]]
            # Whole numbers, such as deciles, should sort as numbers. Anything else stays as it was typed.
            is_whole = all(_WHOLE_NUMBER.fullmatch(text) for text in texts if text)
            cells = [(int(text) if is_whole else text) if text else None for text in texts]
            attributes[f"listed_{column}" if column in table else column] = pd.Series(
                cells, dtype=None if all(texts) else object
            )
        return table.assign(**attributes)

    def _periods(self, problems: list[str]) -> dict[str, Period]:
        order, periods = DateOrder(), {}
        for icp, line in self.lines.items() if set(_DATES) & set(self.sheet.header) else ():
            days: list[int | None] = []
            for column in _DATES:
                text = self.sheet.text(line, column)
                try:
                    days.append(order.read(text).day if text else None)
                except ValueError as error:
                    problems.append(f'{self.sheet.place(line, column)}: "{text[:80]}" {error}.')
            if len(days) == 2 and any(days):
                periods[icp] = Period(*days)
                if days[0] and days[1] and days[1] < days[0]:
                    problems.append(f"{self.sheet.place(line, 'end_date')}: is before the start_date.")
        if order.is_open:
            self.warnings.append(f"Dates that could be month first, read day first: {self.sheet.name}.")
        return periods
