"""A report's colours, all of which follow from the one that a case gives."""

import colorsys
import re
from dataclasses import dataclass

from pricing_lib.publish.chart_style import COLOURS

# White text on the main colour, and headings in it, then have the contrast of 4.5 that WCAG asks for.
_MOST_LUMINANCE = 0.18


@dataclass(frozen=True)
class Colours:
    """`brand` is the case's own colour, and `main` is that made dark enough for text."""

    brand: str = COLOURS[0]
    main: str = COLOURS[0]
    accent: str = COLOURS[1]
    tint: str = "#eff5f8"
    charts: tuple[str, ...] = COLOURS

    def in_chart(self, svg: str) -> str:
        swaps = dict(zip(COLOURS, self.charts, strict=True))
        return re.sub("|".join(COLOURS), lambda match: swaps[match[0]], svg)


def colours_of(brand: str) -> Colours:
    if not brand:
        return Colours()
    hue, lightness, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(brand[1:])))

    def shade(light: float, strength: float = saturation) -> str:
        return "#" + bytes(round(255 * part) for part in colorsys.hls_to_rgb(hue, light, strength)).hex()

    while _luminance(shade(lightness)) > _MOST_LUMINANCE:
        lightness -= 0.01
    main, soft = shade(lightness), min(saturation, 0.45)
    accent = shade(min(lightness + 0.2, 0.62), soft)
    # A warm colour could be taken for the charts' gold and rust, so blues then stand in for those.
    is_warm = saturation > 0.15 and not 0.19 < hue < 0.93
    others = (COLOURS[1], COLOURS[0], *COLOURS[5:]) if is_warm else COLOURS[3:]
    return Colours(brand, main, accent, shade(0.96, soft / 1.5), (main, accent, shade(0.79, soft), *others))


def _luminance(colour: str) -> float:
    parts = (part / 255 for part in bytes.fromhex(colour[1:]))
    linear = (part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts)
    return sum(weight * part for weight, part in zip((0.2126, 0.7152, 0.0722), linear, strict=True))
