"""Choosing column widths, so that no table runs off the PDF's page."""

import re
from itertools import pairwise
from statistics import mean
from typing import Any

from pricing_lib.publish.blocks import Node

# In points. The template sets the same page width and padding.
PAGE_WIDTH = 481.0
_PADDING = 7.0
_INDENT = 8.0
_MOST_SPARE = 62.0
_FONT_SIZES = (8.8, 8.2, 7.6)
# In ems: what a column of sentences may be squeezed to, and the most that a heading spreads a column of numbers.
_NARROWEST_TEXT = 13.0
_WIDEST_HEADING = 7.5
# A table no longer than this is kept on one page.
_SHORT_ROWS, _SHORT_LETTERS = 10, 1200
_LONG_WORD = re.compile(r"\S{22}(?=\S)")
_NARROW = frozenset("iljtfrI.,:;'’()- ")
_WIDE = frozenset("mwMW%@—")


def _ems(text: str) -> float:
    """A little more than the text's width in the report's font."""
    return sum(
        0.3 if letter in _NARROW else 0.86 if letter in _WIDE else 0.63 if letter.isupper() else 0.52
        for letter in text
    )  # fmt: skip


def _text(cell: Node) -> str:
    return cell if isinstance(cell, str) else f"{cell.get('lead', '')}{cell['text']}{cell.get('mark', '')}"


def _breakable(cell: Node) -> Node:
    return (
        _LONG_WORD.sub(lambda match: f"{match[0]}\N{ZERO WIDTH SPACE}", cell)
        if isinstance(cell, str)
        else cell
    )


def _limits(heading: list[str], cells: list[Node], is_numeric: bool) -> tuple[float, float]:
    """The least and most width, in ems, that a column can use."""
    texts = set(map(_text, cells))
    widest = max(map(_ems, texts), default=0)
    pieces = re.split(r"[ \u200b]", " ".join([*heading, *(() if is_numeric else texts)]))
    least = max(1.05 * max(map(_ems, pieces)), widest if is_numeric else min(widest, _NARROWEST_TEXT))
    # A few long cells may wrap, where the rest of their column is short.
    return least, max(
        least,
        min(widest, 2 * mean(map(_ems, texts or [""]))),
        min(1.05 * max(map(_ems, heading)), _WIDEST_HEADING),
    )


def is_for_writing_in(row: list[Node]) -> bool:
    """An empty row of a case's own table, such as one for a director's signature."""
    return all(isinstance(cell, dict) and cell.get("body") == [] for cell in row)


def fitted(table: dict[str, Any], page_width: float = PAGE_WIDTH) -> list[dict[str, Any]]:
    """The table with its layout. One too wide becomes several, each with the first column."""
    header = [[str(_breakable(label)), unit] for label, unit in table["header"]]
    rows = [list(map(_breakable, row)) for row in table["rows"]]
    every_row, numeric = [*rows, table["total"]] if table["total"] else rows, table["numeric"]
    limits = [
        _limits(heading, [row[at] for row in every_row], numeric[at]) for at, heading in enumerate(header)
    ]
    # Text would otherwise run on from the number to its left.
    indents = [0.0, *(_INDENT * (before and not own) for before, own in pairwise(numeric))]

    def least(columns: list[int], size: float) -> list[float]:
        return [limits[at][0] * size + _PADDING + indents[at] for at in columns]

    everything, count = list(range(len(header))), 1
    size = next((size for size in _FONT_SIZES if sum(least(everything, size)) <= page_width), _FONT_SIZES[1])
    while any(sum(least(part, size)) > page_width and len(part) > 2 for part in _parts(everything, count)):
        count += 1
    tables = []
    for position, columns in enumerate(_parts(everything, count)):
        wanted = [(limits[at][1] - limits[at][0]) * size for at in columns]
        widths = _widths(least(columns, size), wanted, page_width)
        if any(map(is_for_writing_in, rows)):
            widths = [width + (page_width - sum(widths)) / len(widths) for width in widths]
        kept = [
            [row[at] for at in columns] for row in rows if count == 1 or any(row[at] for at in columns[1:])
        ]
        letters = sum(len(_text(cell)) for row in kept for cell in row)
        by_column = {"header": header, "numeric": numeric, "indents": indents, "total": table["total"]}
        tables.append(
            table
            | {name: values and [values[at] for at in columns] for name, values in by_column.items()}
            | {"rows": kept, "size": size, "widths": widths, "span": min(1, sum(widths) / page_width)}
            | {"is_long": len(kept) > _SHORT_ROWS or letters > _SHORT_LETTERS, "continued": position > 0}
            | {"note": table["note"] if position == count - 1 else ""}
        )
    return tables


def _parts(columns: list[int], count: int) -> list[list[int]]:
    first, *rest = columns
    return [[first, *rest[len(rest) * at // count : len(rest) * (at + 1) // count]] for at in range(count)]


def _widths(least: list[float], wanted: list[float], page_width: float) -> list[float]:
    """Each column's least width, and as much of the more that it wants as the page allows."""
    given = min(1.0, max(0.0, page_width - sum(least)) / (sum(wanted) or 1))
    widths = [low + more * given for low, more in zip(least, wanted, strict=True)]
    spare = max(0.0, page_width - sum(widths)) / len(widths)
    # A small table stays narrow, since the eye could not follow its rows across the page.
    return [round(width + (spare if spare <= _MOST_SPARE else _MOST_SPARE / 2), 2) for width in widths]
