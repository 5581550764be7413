"""Readings for an hour, a day or a month, in a long table that does not say how long each lasts."""

from collections import defaultdict
from datetime import timedelta

import numpy as np

from pricing_lib.metering import clock
from pricing_lib.metering.clock import Array
from pricing_lib.metering.files.readings import Columns, Piece, Series, Volume
from pricing_lib.metering.files.recognising import LONG, Source

# With fewer readings than this, being all on the hour may be chance.
_FEWEST_HOURS = 12


def whole_days(pieces: list[Piece], sources: list[Source]) -> tuple[list[Piece], list[Volume]]:
    """The half hours, and a volume for each reading of a series that has only midnights.

    They are months if all are on the 1st, and otherwise days.
    """
    if not any(piece.series.layout == LONG and _is_sparse(piece) for piece in pieces):
        return pieces, []
    grouped: dict[tuple[Series, bool], list[Piece]] = defaultdict(list)
    for piece in pieces:
        grouped[piece.series, sources[piece.file].has_only_dates].append(piece)
    kept, volumes = list[Piece](), list[Volume]()
    for (series, has_only_dates), own in grouped.items():
        if series.layout != LONG or not all(map(_is_at_midnights, own)):
            kept += own
            continue
        dates = {clock.date_of(clock.day_at(slot)) for piece in own for slot in piece.slots().tolist()}
        if len(dates) == 1 and not has_only_dates:
            kept += own
        else:
            is_monthly = len(dates) > 1 and all(each.day == 1 for each in dates)
            volumes += [volume for piece in own for volume in _volumes(piece, is_monthly)]
    return kept, volumes


def _is_sparse(piece: Piece) -> bool:
    return "slot" in piece.columns or piece.end - piece.start == 1


def _is_at_midnights(piece: Piece) -> bool:
    slots = piece.slots()
    return (
        not any((clock.to_clock(some) % 48).any() for some in (slots[:2], slots[-2:]))
        and not (clock.to_clock(slots) % 48).any()
    )


def _volumes(piece: Piece, is_monthly: bool) -> list[Volume]:
    kwh = piece.columns["kwh"]
    estimated = piece.columns.get("estimated", np.zeros(len(kwh), bool))
    volumes = []
    for row in np.flatnonzero(~np.isnan(kwh)).tolist():
        first = clock.date_of(clock.day_at(start := int(piece.slots()[row])))
        after = (first + timedelta(31)).replace(day=1) if is_monthly else first + timedelta(1)
        end, file = clock.midnight(clock.day_of(after)), int(piece.files()[row])
        volumes.append(Volume(piece.series, file, start, end, float(kwh[row]), bool(estimated[row])))
    return volumes


def hourly(pieces: list[Piece], start: int, end: int) -> Array | None:
    """For each hour, whether the series has a row for it on a day with no row on a half hour."""
    if pieces[0].series.layout != LONG or not any(map(_is_sparse, pieces)):
        return None
    is_given = np.zeros(end - start, bool)
    for piece in pieces:
        is_given[piece.slots() - start] = True
    on_hour, on_half = is_given[::2], is_given[1::2]
    if on_hour.sum() - on_half.sum() < _FEWEST_HOURS:
        return None
    if not on_half.any():
        return on_hour
    days = clock.to_clock(np.arange(start, end, 2)) // 48 - clock.day_at(start)
    is_hourly_day = (np.bincount(days, on_half) == 0) & (np.bincount(days, on_hour) >= _FEWEST_HOURS)
    return on_hour & is_hourly_day[days] if is_hourly_day.any() else None


def halved(columns: Columns, is_hourly: Array) -> Columns:
    """With each hourly reading, which stands in its first half hour, shared evenly with the second."""
    firsts, shared = np.flatnonzero(is_hourly) * 2, {name: values.copy() for name, values in columns.items()}
    for name, values in shared.items():
        values[firsts] = values[firsts + 1] = values[firsts] if name == "estimated" else values[firsts] / 2
    return shared
