"""Telling a total of other readings from more energy, so that nothing is counted twice."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.data_faults import Findings
from pricing_lib.metering.files.readings import HALF_HOUR_REGISTER, Piece, Series, Volume, is_main_register
from pricing_lib.metering.files.recognising import EIEP1, Source
from pricing_lib.metering.loads.load import Load
from pricing_lib.metering.loads.repeated_readings import CONFLICTS
from pricing_lib.reading.icps import is_identifier
from pricing_lib.reading.totals import is_total_label

_LEFT_OUT = "Daily or monthly totals of readings that are also given, left out"
_DIFFERING = "Daily or monthly totals that differ from their meter's shorter readings, left out"
_ADDED = "Daily or monthly volumes beside shorter readings of another meter or register, added to them"
# Such totals are made in spreadsheets. Beyond this many ICPs, adding up to find one would only slow the run.
_MOST_SUMMED = 300


def without_total_streams(
    pieces: list[Piece], volumes: list[Volume], findings: Findings
) -> tuple[list[Piece], list[Volume]]:
    """Less a stream or register that is called the total, where the ICP has others."""
    parts: list[Piece | Volume] = [*pieces, *volumes]
    if len(every := {part.series for part in parts}) < 2:
        return pieces, volumes
    named = {each for each in every if is_total_label(each.stream) or is_total_label(each.register)}
    totals = {each for each in named if any(other.is_export == each.is_export for other in every - named)}
    for series in sorted(totals):
        findings.add("Streams or registers of totals, left out", str(series))
    return (
        [piece for piece in pieces if piece.series not in totals],
        [volume for volume in volumes if volume.series not in totals],
    )


def without_totals(
    volumes: list[Volume],
    half_hours: Iterable[tuple[Series, Array]],
    span: tuple[int, int],
    sources: list[Source],
    findings: Findings,
) -> list[Volume]:
    """Less each volume whose energy is also there in shorter readings. `half_hours` has NaN for none."""
    # The volumes that are kept join these, spread evenly, to be weighed against longer ones.
    shorter, spread = list(half_hours), dict[Series, Array]()
    if not shorter and all(volume.series.layout == EIEP1 for volume in volumes):
        return volumes
    alike = defaultdict(list)
    for volume in volumes:
        series = volume.series
        alike[
            series.layout == EIEP1, volume.end - volume.start, volume.start, series.layout, series.is_export
        ].append(volume)
    kept = []
    for (is_reported, length, first, _, is_export), own in sorted(alike.items()):
        days = slice(first - span[0], first - span[0] + length)
        beside = [
            (series, kwh[days])
            for series, kwh in [*shorter, *spread.items()]
            if series.is_export == is_export and not np.isnan(kwh[days]).all()
        ]
        for volume in _more_energy(own, beside, sources, findings) if beside else own:
            kept.append(volume)
            if not is_reported:
                if volume.series not in spread:
                    spread[volume.series] = np.full(span[1] - span[0], np.nan)
                spread[volume.series][days] = volume.kwh / length
    return kept


def _more_energy(
    volumes: list[Volume], beside: list[tuple[Series, Array]], sources: list[Source], findings: Findings
) -> list[Volume]:
    """Those of one span's volumes that are not totals of the readings beside them."""

    def compared(own: list[Volume], rivals: Iterable[int]) -> tuple[bool, bool, str]:
        """Whether they agree, whether the readings cover the span, and the two in words."""
        readings = np.array([beside[at][1] for at in rivals])
        stated, summed = sum(volume.kwh for volume in own), float(np.nansum(readings))
        example = (
            f"{own[0].series.icp} from {clock.spelled(own[0].start)} is {stated:.10g} kWh in "
            f"{sources[own[0].file]} and {summed:.10g} kWh by half hour or day"
        )
        # A total may be in whole kWh, and half hours in hundredths.
        slack = 0.5 * len(own) + 0.005 * np.isfinite(readings).sum()
        return abs(stated - summed) <= slack, bool(np.isfinite(readings).any(axis=0).all()), example

    agrees, _, example = compared(volumes, range(len(beside)))
    if agrees:
        findings.add(_LEFT_OUT, example)
        return []
    by_rivals = defaultdict(list)
    for volume in volumes:
        likeness = [_likeness(volume.series, series) for series, _ in beside]
        by_rivals[
            max(likeness), tuple(at for at, each in enumerate(likeness) if each == max(likeness))
        ].append(volume)
    kept = []
    for (closest, rivals), own in by_rivals.items():
        agrees, is_covered, example = compared(own, rivals)
        if not closest:
            findings.add(_ADDED, example)
            kept += own
        elif agrees or (closest == 1 and is_covered):
            findings.add(_LEFT_OUT if agrees else _DIFFERING, example)
        else:
            findings.refuse(CONFLICTS, example, "Give either the totals or the shorter readings.")
    return kept


def _likeness(volume: Series, shorter: Series) -> int:
    """2 if the volume must be a total of that series, 1 if it divides the same supply another way, or else 0."""
    if volume.layout == EIEP1 or volume.layout != shorter.layout:
        return 2
    if volume.stream != shorter.stream and volume.stream and shorter.stream:
        return 0
    if shorter.register == volume.register or shorter.register.startswith(HALF_HOUR_REGISTER):
        return 2
    return int(is_main_register(volume.register) and is_main_register(shorter.register))


class TotalSeries:
    """Watches for a series that is the total of the others. On its own, a total is a load like any other."""

    def __init__(self) -> None:
        self._count, self._icps, self._kwh, self._others = 0, 0, 0.0, dict[str, float]()

    def add(self, load: Load) -> None:
        kwh, self._count = np.nan, self._count + 1
        if self._count <= _MOST_SUMMED:
            kwh = sum(float(values.sum()) for values in load.channels.values())
            kwh += sum(volume.kwh for volume in load.volumes)
        if is_identifier(load.name):
            self._icps, self._kwh = self._icps + 1, self._kwh + kwh
        else:
            self._others[load.name] = kwh

    @property
    def names(self) -> set[str]:
        """Among ICPs a label is enough, as is the sum for a lone other name. Among other names it takes both."""
        labelled, whole = set(filter(is_total_label, self._others)), self._kwh + sum(self._others.values())
        if self._icps and labelled and labelled == self._others.keys():
            return labelled
        suspects = self._others if len(self._others) == 1 and self._icps > 1 else labelled
        return {name for name in suspects if abs(2 * self._others[name] - whole) < 1e-4 * whole}
