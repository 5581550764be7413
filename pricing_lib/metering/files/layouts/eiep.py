"""What the EIEP layouts share: the HDR record, the count of DET records, and replacement files."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import NoReturn

from pricing_lib.errors import InputError
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.checked_rows import Cells
from pricing_lib.metering.files.dates import parse_moment
from pricing_lib.metering.files.layouts import tables
from pricing_lib.metering.files.recognising import EIEP1, EIEP3, EIEP13A, Source
from pricing_lib.reading.numbers import parse_number
from pricing_lib.reading.totals import is_total_label

_SHARED = ("record", "type", "version", "sender", "on behalf of", "recipient", "run date")
_FIELDS = {
    EIEP3: (*_SHARED, "run time", "file id", "count", "month", "utility", "status"),
    EIEP13A: (*_SHARED, "request id", "count", "start", "end"),
    EIEP1: (*_SHARED, "run time", "file id", "count", "start", "end", "month", "utility", "status"),
}
_VERSIONS = {EIEP3: (10, 11), EIEP13A: (1.1, 1.2, 1.3, 1.4), EIEP1: (10, 11)}


def header_of(source: Source) -> dict[str, str]:
    return defaultdict(str, zip(_FIELDS[source.layout], map(str.upper, source.header), strict=False))


def sender_of(source: Source) -> tuple[str, str]:
    """Who sent it, and for whom."""
    header = header_of(source)
    return header["sender"], header["on behalf of"] or header["sender"]


def _refuse(source: Source, field: str, problem: str) -> NoReturn:
    raise InputError(
        f'{source}, row {source.top + 1}, field "{field}": "{header_of(source)[field][:80]}" {problem}.'
    )


class Details:
    """Picks out a file's DET records, and checks its header against them."""

    def __init__(self, source: Source, findings: Findings) -> None:
        self._source, self._findings, self._count = source, findings, 0

    def of(self, cells: Cells) -> Cells:
        def is_detail(text: str) -> bool:
            if text.upper() == "HDR":
                raise ValueError("starts a second file. Give each EIEP file separately")
            if is_total_label(text):
                self._findings.add("Rows of totals, left out", f"{text[:40]} in {self._source}")
            elif text.upper() not in ("DET", "DES", ""):  # a DES record holds column titles
                raise ValueError("should be DET")
            return text.upper() == "DET"

        kinds = cells.read("record type", is_detail)
        if not all(kinds.values):
            is_untyped = cells.read("record type", lambda text: not text).rows()
            cells.require(
                ~(is_untyped & cells.read("icp", bool).rows()), "record type", lambda _: "should be DET"
            )
            cells = cells.where(kinds.rows())
        self._count += len(cells)
        return tables.without_totals(cells, "icp", self._source, self._findings)

    def check_header(self) -> None:
        header, layout = header_of(self._source), self._source.layout
        version = parse_number(header["version"].removeprefix("V").replace(",", "."))
        if version is None or version.value not in _VERSIONS[layout]:
            self._findings.add(
                f"{layout} files of an unknown version, read as version {_VERSIONS[layout][-1]}. Check their fields",
                f'{self._source} says "{header["version"][:20]}"',
            )
        stated = header["count"]
        if stated.replace(",", "").lstrip("0") != str(self._count).lstrip("0"):
            self._findings.add(
                "Files whose header gives the wrong count of records",
                f"{self._source} says {stated[:20].lstrip('0') or 0} and has {self._count}",
            )


@dataclass(frozen=True)
class Issue:
    """Where a file stands among those that one sender made for one month."""

    family: tuple[str, ...]
    # When it was run. Of two run at the same time, a replacement is the later.
    order: tuple[int, int]
    status: str

    @property
    def senders_month(self) -> tuple[str, ...]:
        """Files that share this report the same energy, whatever their type and recipient."""
        return self.family[:3]

    def amends(self, other: "Issue") -> bool:
        return self.status in "RX" and self.family == other.family and self.order > other.order


def issues(sources: list[Source]) -> dict[int, Issue]:
    """The standing of each file that can replace or be replaced, by file number."""
    found = {}
    for source in (source for source in sources if source.layout in (EIEP3, EIEP1)):
        header = header_of(source)
        if header["utility"] == "G":
            _refuse(source, "utility", "is gas, not electricity")
        if header["status"] not in ("I", "R", "X"):
            _refuse(source, "status", "should be I (initial), R (replacement) or X (partial replacement)")
        if not re.fullmatch(r"\d{4}(0[1-9]|1[0-2])", header["month"]):
            _refuse(source, "month", "should be like 202304")
        try:
            run = parse_moment(f"{header['run date'].removesuffix(' 00:00:00')} {header['run time']}").seconds
        except ValueError as error:
            _refuse(source, "run date", f'with the run time "{header["run time"][:20]}" {error}')
        family = (*sender_of(source), header["month"], header["type"], header["recipient"])
        found[source.number] = Issue(family, (run, "IRX".index(header["status"])), header["status"])
    return found


def current(sources: list[Source], standing: dict[int, Issue], findings: Findings) -> list[Source]:
    """The files that no later file replaces in full."""
    latest: dict[tuple[str, ...], int] = {}
    for number, issue in sorted(standing.items(), key=lambda item: item[1].order):
        if issue.status == "R":
            latest[issue.family] = number
    kept = []
    for source in sources:
        own = standing.get(source.number)
        if own and own.family in latest and standing[latest[own.family]].amends(own):
            findings.add(
                "Files set aside for a later replacement", f"{source} by {sources[latest[own.family]]}"
            )
        else:
            kept.append(source)
    return kept


def unsettled(sources: list[Source], standing: dict[int, Issue], findings: Findings) -> set[int]:
    """The corrections that cannot replace another file: it was run at the same time, or is a later initial."""
    families = defaultdict(list)
    for source in sources:
        if issue := standing.get(source.number):
            families[issue.family].append((issue, source))
    found = set()
    for family in families.values():
        alike = Counter(issue.order for issue, _ in family)
        last_initial = max((issue.order for issue, _ in family if issue.status == "I"), default=(0, 0))
        for issue, source in family:
            if issue.status != "I" and (alike[issue.order] > 1 or issue.order < last_initial):
                found.add(source.number)
                findings.add(
                    "Corrections run no later than another file for the month, which they do not replace",
                    str(source),
                )
    return found
