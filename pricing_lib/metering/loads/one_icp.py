"""Putting one ICP's pieces together into its load, and saying what is missing or doubled."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.layouts.eiep import Issue, header_of, sender_of
from pricing_lib.metering.files.readings import ABSENT, Columns, Piece, Series, Volume, check_size, joined
from pricing_lib.metering.files.recognising import EIEP3, EIEP13A, GRID, Source
from pricing_lib.metering.loads import coarse_readings, totals
from pricing_lib.metering.loads.implausible import may_be_implausible, note_implausible
from pricing_lib.metering.loads.load import Channel, Load
from pricing_lib.metering.loads.repeated_readings import Referee
from pricing_lib.metering.period import Period
from pricing_lib.reading.icps import is_valid


class _Strand(NamedTuple):
    """A series as one sender reports it. Its columns span the load's days, with NaN for no reading."""

    series: Series
    sender: tuple[str, ...]
    pieces: list[Piece]
    columns: Columns
    is_hourly: Array | None = None


class Assembler:
    def __init__(
        self, sources: list[Source], standing: dict[int, Issue], unsettled: set[int], findings: Findings
    ) -> None:
        self.sources, self.findings = sources, findings
        self.referee = Referee(sources, standing, findings)
        # An unsettled correction must agree with the files beside it, as another sender's would.
        self._senders = [
            (
                source.layout,
                *sender_of(source),
                header_of(source)["recipient"],
                str(source.number) * (source.number in unsettled),
            )
            if source.layout in (EIEP3, EIEP13A)
            else (source.layout,)
            for source in sources
        ]

    def load(self, icp: str, pieces: list[Piece], volumes: list[Volume], period: Period) -> Load | None:
        """The load from the first day in `period` that has a reading to the last."""
        pieces, volumes = self.referee.unreplaced(icp, pieces, volumes)
        if len(pieces) == 1 and not volumes and (whole := _faultless(pieces[0], period)):
            return whole
        pieces, volumes = totals.without_total_streams(pieces, volumes, self.findings)
        pieces, days = coarse_readings.whole_days(pieces, self.sources)
        if days:
            self.findings.add("ICPs with readings only at midnight, taken as whole days or months", icp)
            volumes = [*volumes, *days]
        if period.first or period.last:
            pieces, volumes = self._within(icp, pieces, volumes, *period.slots)
        parts: list[Piece | Volume] = [*pieces, *volumes]
        if not parts:
            return None
        first, last = (
            clock.day_at(min(part.start for part in parts)),
            clock.day_at(max(part.end for part in parts) - 1),
        )
        load = Load(icp, first, last)
        is_grid_point = parts[0].series.layout == GRID and self.sources[parts[0].file].columns.lacks("icp")
        if not (is_grid_point or is_valid(icp)):
            self.findings.add("ICP identifiers with a wrong checksum or form, kept as written", icp)
        strands = self._strands(pieces, *load.span)
        if len(strands) > 1:
            strands = self._without_copies(strands, load.span[0])
        if volumes:
            half_hours = ((strand.series, strand.columns["kwh"]) for strand in strands)
            volumes = totals.without_totals(
                self.referee.volumes(volumes), half_hours, load.span, self.sources, self.findings
            )
            load.volumes = [volume for volume in volumes if not _is_an_hour(volume)]
            strands += _hourly_strands(filter(_is_an_hour, volumes), *load.span)
        self._add_up(load, strands)
        return load

    def _within(
        self, icp: str, pieces: list[Piece], volumes: list[Volume], start: int, end: int
    ) -> tuple[list[Piece], list[Volume]]:
        kept = [part for piece in pieces if (part := piece.within(start, end))]
        inside = [volume for volume in volumes if volume.start < end and volume.end > start]
        for volume in inside:
            if volume.start < start or volume.end > end:
                self.findings.refuse(
                    "Volumes that run across the start or end of the period",
                    f"{volume.series} from {clock.spelled(volume.start)} in {self.sources[volume.file]}",
                    "Choose days that they start and end on.",
                )
        before, after = (sum(len(piece.columns["kwh"]) for piece in group) for group in (pieces, kept))
        if count := before - after + len(volumes) - len(inside):
            self.findings.add("Readings outside the period, left out", icp, count)
        return kept, inside

    def _strands(self, pieces: list[Piece], start: int, end: int) -> list[_Strand]:
        grouped = defaultdict(list)
        for piece in pieces:
            for part in self._by_sender(piece):
                grouped[part.series, self._senders[part.file]].append(part)
        check_size(pieces[0].series.icp if pieces else "", len(grouped) * (end - start))
        strands = []
        for (series, sender), own in sorted(grouped.items()):
            columns = self._spread(own, start, end)
            note_implausible(series, columns, self.findings)
            if (is_hourly := coarse_readings.hourly(own, start, end)) is not None:
                columns = coarse_readings.halved(columns, is_hourly)
            strands.append(_Strand(series, sender, own, columns, is_hourly))
        return strands

    def _by_sender(self, piece: Piece) -> list[Piece]:
        if "file" not in piece.columns:
            return [piece]
        files = defaultdict(list)
        for file in np.unique(piece.files()).tolist():
            files[self._senders[file]].append(file)
        if len(files) == 1:
            return [piece._replace(file=int(piece.files()[0]))]
        parts = (piece.where(np.isin(piece.files(), own)) for own in files.values())
        return [part._replace(file=int(part.files()[0])) for part in parts if part]

    def _spread(self, pieces: list[Piece], start: int, end: int) -> Columns:
        """One series' columns with a value for each half hour from `start` to `end`."""
        if (
            len(pieces) == 1
            and (pieces[0].start, pieces[0].end) == (start, end)
            and pieces[0].columns.keys() <= ABSENT.keys()
        ):
            return pieces[0].columns
        names = [name for name in ABSENT if any(name in piece.columns for piece in pieces)]
        pieces = sorted(pieces, key=lambda piece: piece.start)
        parts = [piece.columns for piece in pieces]
        edges = [start, *(piece.end for piece in pieces)]
        is_unbroken = edges == [*(piece.start for piece in pieces), end]
        if is_unbroken and not any("slot" in piece.columns for piece in pieces):
            return joined(parts, names)
        slots = np.concatenate([piece.slots() for piece in pieces])
        if np.bincount(slots - start).max() > 1:
            files = np.concatenate([piece.files() for piece in pieces])
            columns = {"slot": slots, "file": files} | joined(parts, ABSENT)
            columns = self.referee.readings(pieces[0].series, columns)
        else:
            columns = {"slot": slots} | joined(parts, names)
        spread = {name: np.full(end - start, ABSENT[name]) for name in names}
        for name, values in spread.items():
            values[columns["slot"] - start] = columns[name]
        return spread

    def _without_copies(self, strands: list[_Strand], start: int) -> list[_Strand]:
        """Two senders or layouts that cover a half hour describe the same energy, whatever their streams."""
        kept: list[_Strand] = []
        for sender in sorted({strand.sender for strand in strands}):
            for is_export in (False, True):
                ours = [
                    each for each in strands if (each.sender, each.series.is_export) == (sender, is_export)
                ]
                theirs = [each for each in kept if each.series.is_export == is_export]
                if ours and theirs and (shared := _covered(ours) & _covered(theirs)).any():
                    slots, sides = np.flatnonzero(shared) + start, (theirs, ours)
                    kwh = [
                        np.nansum([each.columns["kwh"][shared] for each in side], axis=0) for side in sides
                    ]
                    pair = {name: np.full(2 * len(slots), absent) for name, absent in ABSENT.items()}
                    pair |= {"slot": np.tile(slots, 2), "kwh": np.concatenate(kwh)}
                    pair["file"] = np.concatenate([_files(side, start)[shared] for side in sides])
                    self.referee.readings(ours[0].series._replace(stream="", register=""), pair)
                    ours = [
                        each._replace(
                            columns={**each.columns, "kwh": np.where(shared, np.nan, each.columns["kwh"])}
                        )
                        for each in ours
                    ]
                kept += ours
        return kept

    def _add_up(self, load: Load, strands: list[_Strand]) -> None:
        start, end = load.span
        is_whole, is_read, holes = False, np.zeros(end - start, bool), np.zeros(end - start, bool)
        presence: dict[Series, Array] = {}
        for series, _, _, columns, is_hourly in strands:
            if is_hourly is not None:
                load.is_hourly = is_hourly if load.is_hourly is None else load.is_hourly | is_hourly
            kwh, kvarh, present = columns["kwh"], columns.get("kvarh"), None
            if np.isnan(kwh.min()):
                if not (present := ~np.isnan(kwh)).any():
                    continue
                kwh = np.where(present, kwh, 0.0)
                presence[series] = present | presence.get(series, False)
            channel = Channel(series.is_export, series.register)
            load.channels[channel] = load.channels[channel] + kwh if channel in load.channels else kwh
            if "estimated" in columns:
                load.estimated += int((columns["estimated"] & (True if present is None else present)).sum())
            if series.is_export:
                continue
            if present is None:
                is_whole = True
            else:
                is_read |= present
            if kvarh is None or (np.isnan(kvarh) & (kwh > 0)).any():
                load.lacks_reactive = True
            if kvarh is not None and not np.isnan(kvarh).all():
                kvarh = np.nan_to_num(kvarh if present is None else kvarh * present)
                load.kvarh = kvarh if load.kvarh is None else load.kvarh + kvarh
        for present in presence.values():
            inside = slice(present.argmax(), len(present) - present[::-1].argmax())
            holes[inside] |= ~present[inside]
        load.is_read = None if is_whole else is_read
        if not is_whole and (not strands or any(not strand.series.is_export for strand in strands)):
            holes |= ~is_read
        for volume in load.volumes:
            holes[volume.start - start : volume.end - start] = False
        self._report(load, holes)

    def _report(self, load: Load, holes: Array) -> None:
        if holes.any():
            load.missing = int(holes.sum())
            example = f"{load.name} from {clock.spelled(load.span[0] + int(holes.argmax()))}"
            self.findings.add("Half hours with no reading, not filled", example, load.missing)
            if holes[0] and holes[-47:].all() and load.missing == 48 and load.days > 1:
                kind = "ICPs read from 00:30 to 00:00. If the times are the half hours' ends, take 30 minutes off"
                self.findings.add(kind, load.name)
        if load.is_hourly is not None:
            self.findings.add("ICPs with hourly readings, which show no half hour's demand", load.name)
        if estimates := load.estimated + sum(volume.is_estimate for volume in load.volumes):
            self.findings.add("Estimated readings, used as given", load.name, estimates)
        read = load.is_read
        if read is not None and read.sum() > 1 and not (read[1:] & read[:-1]).any():
            self.findings.add(
                "ICPs with no two half hours in a row. If the readings are hourly, demand is overstated",
                load.name,
            )


def _faultless(piece: Piece, period: Period) -> Load | None:
    """Most ICPs are one unbroken run of whole days' kWh, which needs no putting together and no warning."""
    series, _, start, end, columns = piece
    first, last = clock.day_at(start), clock.day_at(end - 1)
    if (
        columns.keys() == {"kwh"}
        and (start, end) == (clock.midnight(first), clock.midnight(last + 1))
        and (period.first or first) <= first <= last <= (period.last or last)
        and not series.is_export
        and is_valid(series.icp)
        and not may_be_implausible(columns["kwh"])
    ):
        return Load(
            series.icp, first, last, {Channel(False, series.register): columns["kwh"]}, lacks_reactive=True
        )
    return None


def _is_an_hour(volume: Volume) -> bool:
    return volume.end - volume.start == 2 and volume.start % 2 == 0


def _hourly_strands(hours: Iterable[Volume], start: int, end: int) -> Iterator[_Strand]:
    by_series = defaultdict(list)
    for volume in hours:
        by_series[volume.series].append(volume)
    for series, own in by_series.items():
        columns = {name: np.full(end - start, ABSENT[name]) for name in ("kwh", "estimated")}
        firsts = [volume.start - start for volume in own]
        columns["kwh"][firsts] = [volume.kwh for volume in own]
        columns["estimated"][firsts] = [volume.is_estimate for volume in own]
        is_hourly = ~np.isnan(columns["kwh"][::2])
        yield _Strand(series, (), [], coarse_readings.halved(columns, is_hourly), is_hourly)


def _covered(strands: list[_Strand]) -> Array:
    return np.any([~np.isnan(strand.columns["kwh"]) for strand in strands], axis=0)


def _files(strands: list[_Strand], start: int) -> Array:
    """A file that has a reading for each half hour."""
    files = np.zeros(len(strands[0].columns["kwh"]), np.intp)
    for piece in (piece for strand in strands for piece in strand.pieces):
        files[piece.slots() - start] = piece.files()
    return files
