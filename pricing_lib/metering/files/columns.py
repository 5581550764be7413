"""What the columns of a long table or a grid export hold, however their headings are spelt."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache

from pricing_lib.reading.headings import heading, is_notes, match_headings, split_unit

PERIODS = [f"tp{period}" for period in range(1, 51)]
# A column with this name and a number tells one series from another.
STREAM = "stream"

# Each column's other names. They stand in only where no column has the name itself.
_LONG = {
    "icp": "icp_number icp_no icp_id icp_identifier icp_code icp_#",
    "timestamp": "date_time date_and_time start start_time start_date_time interval_start period_start "
    "read_period_start_date_time reading_start from",
    "date": "trading_date read_date reading_date start_date day",
    "time": "time_of_day",
    "period": "trading_period tp",
    "end": "end_time end_date end_date_time interval_end period_end read_period_end_date_time reading_end to",
    "kwh": "consumption_kwh import_kwh imported_kwh usage_kwh energy_kwh active_energy_kwh quantity_kwh "
    "kwh_import kwh_imported kwh_consumed kwh_used",
    "kvarh": "reactive_kvarh reactive_energy_kvarh import_kvarh kvarh_import",
    "kvah": "apparent_kvah apparent_energy_kvah",
    "export_kwh": "exported_kwh injection_kwh generation_kwh kwh_export kwh_exported",
    "flow": "direction flow_direction energy_flow_direction import_export import_or_export",
    "register": "register_code register_content register_content_code content_code",
    "estimated": "estimate is_estimate is_estimated",
    "unit": "unit_of_measure unit_measure uom",
}
ICP_ALIASES = dict.fromkeys(_LONG["icp"].split(), "icp")
_GRID = {
    "icp": _LONG["icp"],
    "register": _LONG["register"],
    "poc": "poc_code point_of_connection gxp gxp_code",
    "nwk_code": "nwk network network_code",
    "trading_date": "date trade_date read_date reading_date",
    "flow_direction": "flow direction import_export import_or_export",
    "unit_measure": "unit units unit_of_measure uom",
    "status": "",
    **{name: f"tp{name[2:]:0>2} period_{name[2:]} trading_period_{name[2:]}" for name in PERIODS},
}
_OF_A_METER = "stream|meter|serial|channel|element|circuit|phase|device"
_NAMING = "id|no|number|serial|name"
# Every word must be one of these, so that `Meter multiplier` is named as unread and not taken for a meter.
_NAMES_A_METER = f"(?:{_OF_A_METER}|{_NAMING}|num|identifier|code|ref|type|data|sub)+"
_OF_A_GRID_SERIES = (
    f"{_OF_A_METER}|generation|generator|gen|trader|participant|retailer|loss|site|station|plant|fuel|tech"
    "|feeder|owner|scheme|customer|company|asset|.*code"
)
# These change from one reading to the next, and so would let a reading be counted twice.
_OF_A_READING = re.compile("date|time|status|read|total|kwh|factor|multiplier|version|revision|quality|file")
_UNITS = {"kwh": "kWh", "export_kwh": "kWh", "kvarh": "kVArh", "kvah": "kVAh"} | dict.fromkeys(PERIODS, "kWh")


@dataclass(frozen=True)
class Columns:
    """`names` has one for each heading, which is blank for a column that is not read."""

    names: tuple[str, ...] = ()
    # For a column of energy: the unit that its heading states, and the unit wanted.
    units: tuple[tuple[str, str, str], ...] = ()
    # The headings that are not read, less notes, each with any suggestion.
    unread: tuple[str, ...] = ()

    def lacks(self, *needed: str) -> list[str]:
        return [name for name in needed if name not in self.names]

    @property
    def long_table_lacks(self) -> list[str]:
        is_in_parts = "date" in self.names and len(self.lacks("time", "period")) < 2
        return self.lacks("icp", *(() if is_in_parts else ("timestamp",)), "kwh")

    @property
    def streams(self) -> list[str]:
        return [name for name in self.names if name.startswith(STREAM)]


@lru_cache(maxsize=256)
def long_columns(headings: tuple[str, ...]) -> Columns:
    """The time is in `timestamp`, or else in `date` with a `time` or a trading `period`."""
    names, units = matched(headings, _LONG)
    typed_as = {name: heading(typed) for typed, name in names.items()}
    parts = typed_as.keys() & {"date", "time", "period"}
    if parts == {"date"} and typed_as.get("timestamp") in ("start", "start_time", "from"):
        renamed = {"timestamp": "time", "end": ""}
    elif "timestamp" in typed_as:
        renamed = dict.fromkeys(parts, "")
    elif parts in ({"date"}, {"time"}):
        renamed = dict.fromkeys(parts, "timestamp")
    else:
        renamed = {"end": "", "period": "" if "time" in parts else "period"}
    names = {typed: new for typed, name in names.items() if (new := renamed.get(name, name))}
    return _columns(headings, names, units, _LONG, _OF_A_METER, _NAMES_A_METER)


@lru_cache(maxsize=256)
def grid_columns(headings: tuple[str, ...]) -> Columns:
    return _columns(headings, *matched(headings, _GRID), _GRID, _OF_A_GRID_SERIES)


def matched(headings: Collection[str], known: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The name for each heading that has one, and the unit that it states.

    `known` has each name's other names. A heading that is the name itself comes before one with a unit,
    and that before another name.
    """
    names = {typed: heading(typed) for typed in headings if heading(typed) in known}
    units: dict[str, str] = {}
    for has_aliases in (False, True):
        free = [name for name in known if name not in names.values()]
        aliases = {alias: name for name in free for alias in known[name].split() if has_aliases}
        found = match_headings([typed for typed in headings if typed not in names], free, aliases)
        names |= found.names
        units |= found.units
    return names, units


def _columns(
    headings: tuple[str, ...],
    names: dict[str, str],
    units: dict[str, str],
    known: Collection[str],
    keys: str,
    every_word: str = ".*",
) -> Columns:
    rest = [typed for typed in headings if typed and typed not in names and not is_notes(typed)]
    streams = [typed for typed in rest if _tells_series_apart(typed, keys, every_word)]
    names = names | {typed: f"{STREAM} {count}" for count, typed in enumerate(sorted(streams), start=1)}
    free = [name for name in known if name not in names.values()]
    hints = match_headings(rest, free).unknown
    return Columns(
        tuple(names.get(typed, "") for typed in headings),
        tuple(
            (name, units[typed], _UNITS[name])
            for typed, name in names.items()
            if typed in units and name in _UNITS
        ),
        tuple(
            f"{typed[:60]}{hints.get(typed, '').replace(' Did', ', did')}"
            for typed in rest
            if typed not in names
        ),
    )


def _tells_series_apart(typed: str, keys: str, every_word: str) -> bool:
    words = heading(re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", typed[:200])).split("_")
    return (
        any(re.fullmatch(f"(?:{keys})(?:{_NAMING})?", word) for word in words)
        and all(re.fullmatch(every_word, word) for word in words if word)
        and not _OF_A_READING.search("".join(words))
        and not split_unit(typed)[1]
    )
