"""The record of each known difference by figure and size, so that a new slip in the same cell still shows."""

import math
from codecs import BOM_UTF8
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from pricing_lib.errors import suggestion
from pricing_lib.files import csv_text, write_text
from pricing_lib.reading.sheets import read_sheet
from pricing_lib.tracing import Figure

RECORD_FILE = "differences.csv"
# For an exact figure, such as a count, which has no last digit to go by.
_RELATIVE_PLAY = 1e-7


class KnownDifference(NamedTuple):
    """`difference` is the computed figure less the printed one."""

    figure: str
    basis: str
    difference: float
    finding: str

    def is_of(self, printed: Figure, difference: float, basis: str) -> bool:
        is_same_check = (self.figure, self.basis) == (printed.id, basis)
        return is_same_check and abs(difference - self.difference) <= play(printed, difference)


def play(printed: Figure, difference: float) -> float:
    """Half of the last printed digit, which is less than any slip."""
    return max(printed.origin.rounding if printed.origin else 0, _RELATIVE_PLAY * abs(difference))


def as_recorded(printed: Figure, difference: float, basis: str, finding: str) -> KnownDifference:
    """With no more digits than are needed to know it again."""
    decimals = -math.floor(math.log10(play(printed, difference)))
    return KnownDifference(printed.id, basis, round(difference, decimals), finding)


def read_record(folder: Path, findings: Collection[str], problems: list[str]) -> list[KnownDifference]:
    """A row with no finding is a difference that has no cause yet, and excuses nothing."""
    if not (folder / RECORD_FILE).is_file():
        return []
    sheet = read_sheet(folder / RECORD_FILE, "figure", RECORD_FILE)
    if missing := [column for column in KnownDifference._fields if column not in sheet.header]:
        problems.append(f'{RECORD_FILE}: has no column "{missing[0]}".')
        return []
    sizes, record = sheet.numbers({"difference"}, problems), []
    for line in sheet.rows:
        finding = sheet.text(line, "finding")
        if finding and finding not in findings:
            problems.append(
                f'{sheet.place(line, "finding")}: errata.yaml has no finding "{finding[:80]}".'
                + (suggestion(finding, findings) or " Draft the record again with `linepricing differences`.")
            )
        elif sheet.is_blank(line, "difference"):
            problems.append(f"{sheet.place(line, 'difference')}: is empty.")
        elif size := sizes.get((line, "difference")):
            basis = sheet.text(line, "basis").casefold()
            record.append(KnownDifference(sheet.text(line, "figure"), basis, size.value, finding))
    return record


def write_record(folder: Path, record: Sequence[KnownDifference]) -> str:
    """Save the record, keeping the one that it replaces. Returns what was done, in words."""
    path, kept = folder / RECORD_FILE, folder / f"{RECORD_FILE}.bak"
    text = csv_text(KnownDifference._fields, record)
    if not path.is_file():
        write_text(path, text)
        return f"Wrote {path}."
    before = path.read_bytes()
    old_lines, lines = before.removeprefix(BOM_UTF8).splitlines(), text.encode().splitlines()
    if old_lines == lines:
        return f"{path} is up to date."
    kept.write_bytes(before)
    write_text(path, text)
    changed = set(lines) - set(old_lines)
    return (
        f"Wrote {path}, with {len(changed):,} new or changed rows. Compare it with the old one, {kept.name}."
    )
