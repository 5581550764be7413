"""Units as people write them, and the factor from one to another: `$000` to `$`, `c/kWh` to `$/MWh`."""

import re
from collections import Counter
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

# Each usual spelling, with what it measures, its size as a power of ten, and its other spellings.
_SIMPLE: dict[str, tuple[str, int, str]] = {
    "$": ("$", 0, "dollar nzd nz$ $nz $nzd"),
    "c": ("$", -2, "cent ¢"),
    "$000": ("$", 3, "$k k$ 000$ $1000 $thousand thousand$ thousanddollar thousandsofdollar knzd"),
    "$m": ("$", 6, "m$ $mn $mil $mill $million million$ milliondollar millionsofdollar $000000 mnzd"),
    "W": ("kW", -3, "watt"),
    "kW": ("kW", 0, "kilowatt"),
    "MW": ("kW", 3, "megawatt"),
    "GW": ("kW", 6, "gigawatt"),
    "VA": ("kVA", -3, ""),
    "kVA": ("kVA", 0, ""),
    "MVA": ("kVA", 3, ""),
    "kVAr": ("kVAr", 0, ""),
    "MVAr": ("kVAr", 3, ""),
    "Wh": ("kWh", -3, "watthour"),
    "kWh": ("kWh", 0, "kilowatthour kwhr"),
    "MWh": ("kWh", 3, "megawatthour mwhr 000kwh kwh000"),
    "GWh": ("kWh", 6, "gigawatthour gwhr"),
    "kVAh": ("kVAh", 0, ""),
    "MVAh": ("kVAh", 3, ""),
    "kVArh": ("kVArh", 0, ""),
    "MVArh": ("kVArh", 3, ""),
    "km": ("km", 0, "kilometre kilometer"),
    "metres": ("km", -3, "metre meter"),
    "day": ("day", 0, "d"),
    "month": ("month", 0, "mth mo"),
    "year": ("year", 0, "yr y annum"),
    "hour": ("hour", 0, "hr h"),
    "ICP": ("", 0, "connection con customer consumer number no count #"),
    "share": ("", 0, "ratio factor fraction % percent"),
}
_SPELLINGS = {
    spelling: usual
    for usual, (_, _, others) in _SIMPLE.items()
    for spelling in (usual.casefold(), *others.split())
}


class Unit(NamedTuple):
    """What is measured, as powers of `$`, `kW` and so on, and the unit's size as a power of ten."""

    measures: frozenset[tuple[str, int]]
    exponent: int

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = Counter(dict(self.measures))
        for measure, count in other.measures:
            powers[measure] += power * count
        measures = frozenset(item for item in powers.items() if item[1])
        return Unit(measures, self.exponent + power * other.exponent)


PURE_NUMBER = Unit(frozenset(), 0)


def _simple(text: str) -> str | None:
    squashed = re.sub(r"[\s_.,'’()-]", "", text)
    squashed = re.sub(r"^(?:nz\$|\$nzd?|nzd)(?=.)", "$", squashed)
    return _SPELLINGS.get(squashed) or _SPELLINGS.get(squashed.removesuffix("s"))


@lru_cache(maxsize=4096)
def usual_spelling(text: str) -> str | None:
    """`cents per kwh` as `c/kWh`, or None if any part is not a known unit."""
    tidy = re.sub(r"[\s_]p\.?a\.?$", "/year", text.casefold().strip()[:80])
    parts = [_simple(part) for part in re.split(r"/|(?<![a-z])per[\s_]+(?!cent$)|[\s_]an?[\s_]", tidy)]
    return None if None in parts or len(text) > 80 else "/".join(filter(None, parts))


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit | None:
    """The unit that `text` spells, or None. A count of ICPs is a pure number, so `$/ICP/day` is `$/day`."""
    if (spelling := usual_spelling(text)) is None:
        return None
    unit = PURE_NUMBER
    for position, part in enumerate(spelling.split("/")):
        measure, exponent, _ = _SIMPLE[part]
        simple = Unit(frozenset({(measure, 1)} if measure else ()), exponent)
        unit = unit.times(simple, -1 if position else 1)
    return unit


def _yearly(unit: Unit) -> frozenset[tuple[str, int]]:
    """Every amount in a case is for its year, so `$` and `$/year` are alike."""
    return unit.measures - {("year", -1)}


def power_between(given: Unit, wanted: Unit) -> int | None:
    return given.exponent - wanted.exponent if _yearly(given) == _yearly(wanted) else None


def power_of_ten(given: str, wanted: str) -> int | None:
    """3 from `MWh` to `kWh`. None if they measure unlike things, or one is unknown and they differ."""
    if given.casefold() == wanted.casefold():
        return 0
    first, second = parse_unit(given), parse_unit(wanted)
    return None if first is None or second is None else power_between(first, second)


def shifted(value: float, power: int) -> float:
    """`value` times a power of ten, exactly as if it had been typed that way: 1.1 and 2 give 110."""
    return float(Decimal(repr(value)).scaleb(power)) if power else value


def converted(value: float, given: str, wanted: str) -> float:
    """Raises ValueError, with the reason, for unlike units."""
    if (power := power_of_ten(given, wanted)) is None:
        raise ValueError(f"is in {given}, which cannot be converted to {wanted or 'a plain number'}")
    return shifted(value, power)
