"""The user's list of ICPs: each one's price code, sizes, days and any other attributes."""

import math
import re
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from pricing_lib.errors import InputError, raise_any, suggestion
from pricing_lib.metering.files.dates import DateOrder
from pricing_lib.metering.period import Period
from pricing_lib.reading.icps import full_icp
from pricing_lib.reading.sheets import Sheet, heading, read_sheet

_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")
_DATES = ("start_date", "end_date")


class Spell(NamedTuple):
    """One row of the list, and the days that it holds for."""

    line: int
    period: Period


class IcpList:
    """With no path, a list that holds nobody.

    An ICP has several `spells`, in order of date, when its code or size changes. `lines`, `text` and
    `numbers` go by its last.
    """

    def __init__(self, path: str | Path | None) -> None:
        self.is_given = path is not None
        self.sheet = Sheet("", [], {}, "") if path is None else read_sheet(Path(path), "icp")
        self.spells: dict[str, list[Spell]] = {}
        self.warnings: list[str] = []
        problems: list[str] = []
        for line, period in self._periods(problems).items():
            if icp := full_icp(self.sheet.text(line, "icp")):
                self.spells.setdefault(icp, []).append(Spell(line, period))
            else:
                problems.append(f"{self.sheet.place(line, 'icp')}: is empty, but every row needs one.")
        for icp, spells in self.spells.items():
            if len(spells) > 1:
                self.spells[icp] = self._in_turn(icp, spells, problems)
        raise_any(problems)
        self.lines = {icp: spells[-1].line for icp, spells in self.spells.items()}
        whole = {icp: Period(own[0].period.first, own[-1].period.last) for icp, own in self.spells.items()}
        self.periods = {icp: period for icp, period in whole.items() if period != Period()}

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
        icps = {line: icp for icp, line in self.lines.items()}
        found = self.numbers_by_line(columns, signed)
        return {(icps[line], column): value for (line, column), value in found.items() if line in icps}

    def numbers_by_line(self, columns: Collection[str], signed: bool = False) -> dict[tuple[int, str], float]:
        problems: list[str] = []
        found = self.sheet.numbers(columns, problems)
        for (line, column), number in found.items():
            if number.value < 0 and not signed:
                problems.append(f"{self.sheet.place(line, column)}: {number.value:g} is negative.")
            elif column == "loss_factor" and not 0.5 <= number.value <= 2:
                problems.append(f"{self.sheet.place(line, column)}: should be a multiplier such as 1.05.")
        raise_any(problems)
        return {cell: number.value for cell, number in found.items()}

    def with_attributes(
        self, table: pd.DataFrame, used: Collection[str] = (), lines: Sequence[int | None] = ()
    ) -> pd.DataFrame:
        """The table with the list's other columns added. `listed_` tells apart a name that both have.

        `lines` has the list's row for each of the table's, where that may not be the ICP's last.
        """
        attributes, lines = {}, lines or [self.lines.get(icp) for icp in table["icp"]]
        for column in (column for column in self.sheet.header if column not in ("icp", *used)):
            texts = [self.sheet.text(line, column) if line else "" for line in lines]
            # Whole numbers, such as deciles, should sort as numbers. Anything else stays as it was typed.
            is_whole = all(_WHOLE_NUMBER.fullmatch(text) for text in texts if text)
            cells = [(int(text) if is_whole else text) if text else None for text in texts]
            attributes[f"listed_{column}" if column in table else column] = pd.Series(
                cells, dtype=None if all(texts) else object
            )
        return table.assign(**attributes)

    def _periods(self, problems: list[str]) -> dict[int, Period]:
        order, periods = DateOrder(), dict.fromkeys(self.sheet.rows, Period())
        for line in periods if set(_DATES) & set(self.sheet.header) else ():
            days: list[int | None] = []
            for column in _DATES:
                text = self.sheet.text(line, column)
                try:
                    days.append(order.read(text).day if text else None)
                except ValueError as error:
                    problems.append(f'{self.sheet.place(line, column)}: "{text[:80]}" {error}.')
            if len(days) == 2:
                periods[line] = Period(*days)
                if days[0] and days[1] and days[1] < days[0]:
                    problems.append(f"{self.sheet.place(line, 'end_date')}: is before the start_date.")
        if order.is_open:
            self.warnings.append(f"Dates that could be month first, read day first: {self.sheet.name}.")
        return periods

    def _in_turn(self, icp: str, spells: list[Spell], problems: list[str]) -> list[Spell]:
        """In order of date. A row with no end runs until the next starts, and one with no start follows on."""
        spells = sorted(spells, key=lambda spell: spell.period.first or spell.period.last or math.inf)
        if spells[-1].period == Period() and spells[0].period.first:
            spells.insert(0, spells.pop())
        for at in range(1, len(spells)):
            (line, earlier), (next_line, later) = spells[at - 1 : at + 1]
            last = earlier.last or (later.first and later.first - 1)
            first = later.first or (last and last + 1)
            if not (first and last and (earlier.first or 0) <= last < first <= (later.last or first)):
                problems.append(
                    f'{self.sheet.place(max(line, next_line), "icp")}: "{icp}" is a duplicate of row '
                    f"{min(line, next_line)}. For a change of code, give each row its own days in "
                    "start_date and end_date."
                )
            spells[at - 1] = Spell(line, Period(earlier.first, last))
            spells[at] = Spell(next_line, Period(first, later.last))
        return spells
