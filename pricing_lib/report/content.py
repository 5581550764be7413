"""What the arranged notebook shows, without its code: prose for pandoc, and blocks of data."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from nbformat import NotebookNode

from pricing_lib.publish.blocks import CHART_LABEL, MIME, node
from pricing_lib.publish.pictures import SVG
from pricing_lib.report.colours import Colours
from pricing_lib.report.markup import MARKDOWN, Prose, stored_picture
from pricing_lib.report.outline import APPENDIX, BODY

_PROSE_FORMATS = {"text/markdown": MARKDOWN, "text/latex": MARKDOWN, "text/html": "html"}


class Piece(NamedTuple):
    """`place` is the part of the report. Prose that `leads_in` to a result is kept on its page."""

    place: str
    shown: Prose | dict[str, Any]
    source: str
    leads_in: bool = False


def pieces_of(cells: Sequence[NotebookNode], colours: Colours) -> list[Piece]:
    pieces = []
    for cell, following in zip_longest(cells, cells[1:]):
        place, prose = cell.metadata.get("place", BODY), prose_of(cell, cell.source)
        if cell.cell_type == "markdown":
            leads_in = bool(following and following.cell_type == "code" and not cell.source.startswith("# "))
            pieces.append(Piece(place, prose, prose.source, leads_in))
        for data in outputs_of(cell):
            if MIME not in data:
                pieces.append(Piece(place, foreign(cell, data, colours), prose.source))
            elif data[MIME]["tag"] != "chart":  # the image that follows carries the same caption
                blocks = data[MIME]["body"] if data[MIME]["tag"] == "prose" else [data[MIME]]
                pieces += [Piece(place, block, prose.source) for block in blocks]
    return [_kept_with(piece, following) for piece, following in zip_longest(pieces, pieces[1:])]


def _kept_with(piece: Piece, following: Piece | None) -> Piece:
    """A paragraph stays on the page of the table that it introduces."""
    tags = [one.shown["tag"] for one in (piece, following) if one and isinstance(one.shown, dict)]
    if tags == ["p", "table"] and isinstance(piece.shown, dict):
        return piece._replace(shown=piece.shown | {"leads_in": True})
    return piece


def prose_of(cell: NotebookNode, text: str, text_format: str = MARKDOWN) -> Prose:
    source, folder = cell.metadata.get("source", "A notebook"), cell.metadata.get("folder", ".")
    return Prose(text, text_format, source, str(folder), cell.get("attachments") or {})


def outputs_of(cell: NotebookNode) -> Iterator[Mapping[str, Any]]:
    """Each output by its formats. Warnings are no part of a report."""
    for output in cell.get("outputs", []):
        if output.get("name") != "stderr":
            yield output.get("data", {"text/plain": output.get("text", "")})


def foreign(cell: NotebookNode, data: Mapping[str, Any], colours: Colours) -> Prose | dict[str, Any]:
    """An output that is not one of our blocks: a chart, or what a user's own cell shows, such as a data frame."""
    if mime := next((mime for mime in _PROSE_FORMATS if mime in data), None):
        return prose_of(cell, data[mime], _PROSE_FORMATS[mime])
    text = data.get("text/plain", "")
    if SVG in data and text.startswith(CHART_LABEL):
        data = {SVG: colours.in_chart(data[SVG])}
    found = stored_picture(data, f"{prose_of(cell, '').source}, an image")
    return found | {"caption": text.partition(CHART_LABEL)[2]} if found else node("pre", text)


class Numbers:
    """Numbers headings, tables and figures as the PDF does: not at the front, then 1.1, and A.1 in appendices."""

    def __init__(self) -> None:
        self._place, self._section, self._counts = "", 0, dict[str, int]()

    def heading(self, place: str, level: int) -> str:
        if place != self._place:
            self._place, self._section, self._counts = place, 0, {}
        if level > 1:
            return self.within_section("heading")
        self._section, self._counts = self._section + 1, {}
        return self._section_number

    def within_section(self, kind: str) -> str:
        self._counts[kind] = self._counts.get(kind, 0) + 1
        return self._section_number and f"{self._section_number}.{self._counts[kind]}"

    @property
    def _section_number(self) -> str:
        return {BODY: str(self._section), APPENDIX: chr(ord("A") + self._section - 1)}.get(self._place, "")
