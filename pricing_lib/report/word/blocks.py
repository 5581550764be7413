"""Blocks of data as Word's XML. It is written as text, since python-docx takes seconds over a long table."""

import base64
import io
import re
from collections.abc import Iterable, Mapping
from html import escape
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import typst
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.shared import Pt
from lxml import etree

from pricing_lib.errors import InputError
from pricing_lib.publish import FONTS
from pricing_lib.publish.blocks import Node, node
from pricing_lib.publish.pictures import SVG
from pricing_lib.report.content import Numbers
from pricing_lib.report.table_fitting import fitted, is_for_writing_in
from pricing_lib.report.word.styles import Numbering, numbered

KEEP_WITH_NEXT = "<w:keepNext/>"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_INLINE = ("strong", "em", "code", "number", "link", "br")
_TALLEST_PICTURE, _PICTURE_IN_CELL = 600.0, 100.0
_DRAWING_PIXELS = 1300
# A house font, or a reader's stand-in for ours, may be this much wider than the PDF's, and no number may wrap.
_WIDEST_FONT = 1.2


def run(text: str, look: str = "") -> str:
    clean = escape(_NOT_XML.sub("", text), quote=False)
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{clean}</w:t></w:r>' if text else ""


def field(instruction: str, shown: str = "") -> str:
    return f'<w:fldSimple w:instr=" {instruction} ">{run(shown or " ")}</w:fldSimple>'


class Writer:
    """`styles` gives the document's id for each of ours, and `width` is that of its text, in points."""

    def __init__(self, document: Any, styles: Mapping[str, str], width: float) -> None:
        self._part, self.styles, self.width = document.part, styles, width
        self.numbering, self.numbers = Numbering(document), Numbers()
        self._pictures = 0

    def paragraph(self, style: str, runs: str, settings: str = "") -> str:
        return f'<w:p><w:pPr><w:pStyle w:val="{escape(self.styles[style])}"/>{settings}</w:pPr>{runs}</w:p>'

    def block(self, item: Any, style: str = "BodyText", depth: int = 0) -> str:
        if isinstance(item, str) or item["tag"] in _INLINE:
            item = node("p", item)
        body = item["body"]
        match item["tag"]:
            case "p":
                indent = f'<w:ind w:left="{425 * depth}"/>' if depth else ""
                return self.paragraph(style, self._runs(body), KEEP_WITH_NEXT * ("leads_in" in item) + indent)
            case "h3":
                return self.paragraph("Heading3", self._runs(body))
            case "pre":
                return "".join(self.paragraph("SourceCode", run(line)) for line in "".join(body).splitlines())
            case "ul" | "ol":
                return self._list(item, style, depth)
            case "blockquote":
                style = "BlockText"
            case "note" | "check":
                title = self.paragraph("Panel", run(item["title"], "<w:b/>"), KEEP_WITH_NEXT)
                return title + "".join(self.block(part, "Panel") for part in body)
            case "working":
                steps = [part for step in body[1:] for part in (node("br"), "= ", step)]
                return self.paragraph("Working", self._runs([node("strong", body[0]), *steps]))
            case "tiles":
                return self._tiles(body)
            case "table":
                return "".join(map(self._table, fitted(item, self.width / _WIDEST_FONT)))
            case "picture":
                caption = self._caption("Figure", item["caption"]) if item["caption"] else ""
                return caption + self.paragraph("Figure", self.picture(item))
        return "".join(self.block(part, style, depth) for part in body)

    def _runs(self, items: Iterable[Node], size: str = "", marks: frozenset[str] = frozenset()) -> str:
        runs = []
        for item in items:
            if isinstance(item, str):
                runs.append(run(item, self._look(marks) + size))
            elif item["tag"] == "br":
                runs.append("<w:r><w:br/></w:r>")
            elif item["tag"] == "picture":
                runs.append(self.picture(item, _PICTURE_IN_CELL))
            elif item["tag"] == "link":
                link = self._part.relate_to(item["address"], RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
                inner = self._runs(item["body"] or [item["address"]], size, marks | {"link"})
                runs.append(f'<w:hyperlink r:id="{link}">{inner}</w:hyperlink>')
            else:
                runs.append(self._runs(item["body"], size, marks | {item["tag"]}))
        return "".join(runs)

    def _look(self, marks: frozenset[str]) -> str:
        style = "Hyperlink" if "link" in marks else "VerbatimChar" if "code" in marks else ""
        named = f'<w:rStyle w:val="{escape(self.styles[style])}"/>' if style else ""
        return named + "<w:b/>" * ("strong" in marks) + "<w:i/>" * ("em" in marks)

    def _list(self, item: dict[str, Any], style: str, depth: int) -> str:
        pattern = "•" if item["tag"] == "ul" else item.get("pattern", "1.")
        label, xml = numbered(self.numbering.for_list(pattern, item.get("start", 1), depth)), []
        for entry in item["body"]:
            parts = entry["body"]
            if parts and isinstance(parts[0], dict) and parts[0]["tag"] == "p":
                first, parts = parts[0]["body"], parts[1:]
            elif all(isinstance(part, str) or part["tag"] in _INLINE for part in parts):
                first, parts = parts, []
            else:
                first = []
            xml.append(self.paragraph("Compact" if style == "BodyText" else style, self._runs(first), label))
            xml += [self.block(part, style, depth + 1) for part in parts]
        return "".join(xml)

    def _caption(self, kind: str, text: str) -> str:
        number = self.numbers.within_section(kind)
        return self.paragraph("Caption", run(f"{kind} {number}  {text}" if number else text), KEEP_WITH_NEXT)

    def _tiles(self, tiles: list[dict[str, Any]]) -> str:
        cells = (
            self.paragraph("TileNumber", self._runs(tile["body"]))
            + self.paragraph("TableText", run(tile["label"]))
            for tile in tiles
        )
        widths = [self.width / len(tiles)] * len(tiles) if tiles else []
        return (
            self._grid("Tiles", widths, [_row(cells, widths)]) + self.paragraph("TableNote", "")
            if tiles
            else ""
        )

    def _table(self, table: dict[str, Any]) -> str:
        widths = [width * table["span"] * self.width / sum(table["widths"]) for width in table["widths"]]
        size = f'<w:sz w:val="{int(2 * table["size"])}"/>'
        sides = [
            '<w:jc w:val="right"/>'
            if is_numeric
            else f'<w:ind w:left="{20 * indent:.0f}"/>'
            if indent
            else ""
            for is_numeric, indent in zip(table["numeric"], table["indents"], strict=True)
        ]

        def row(cells: Iterable[str], style: str, is_tied: bool, settings: str = "") -> str:
            paragraphs = (
                self.paragraph(style, runs, KEEP_WITH_NEXT * is_tied + side)
                for runs, side in zip(cells, sides, strict=True)
            )
            return _row(paragraphs, widths, settings)

        headings = (
            self._runs([label, *([node("br"), unit] if unit else [])], size)
            for label, unit in table["header"]
        )
        rows = [row(headings, "TableHeading", True, "<w:tblHeader/>")]
        body = [*table["rows"], table["total"]] if table["total"] else table["rows"]
        ends_of_runs = set(accumulate(table["runs"]))
        for position, cells in enumerate(body, start=1):
            # A short table stays on one page, and a long one keeps its last rows with its total and its note.
            is_tied = (position < len(body) or bool(table["note"])) and (
                not table["is_long"] or position > len(body) - 3 or position not in ends_of_runs
            )
            style = "TableTotal" if cells is table["total"] else "TableText"
            height = '<w:trHeight w:val="760"/>' * is_for_writing_in(cells)
            rows.append(row((self._cell(cell, size) for cell in cells), style, is_tied, height))
        if table["caption"] and table["continued"]:
            caption = self.paragraph("Caption", run(f"{table['caption']} (more columns)"), KEEP_WITH_NEXT)
        elif table["caption"]:
            caption = self._caption("Table", table["caption"])
        else:  # a table has no space of its own above it
            caption = self.paragraph("TableNote", "", KEEP_WITH_NEXT)
        # The note is there even when empty, or Word would join this table to the next.
        note = self.paragraph("TableNote", run(table["note"]))
        return caption + self._grid("Table", widths, rows, bool(table["total"])) + note

    def _cell(self, cell: Node, size: str) -> str:
        if isinstance(cell, str):
            return run(cell, size)
        if "body" in cell:
            return self._runs(cell["body"], size)
        line_end = [node("br")] if cell["text"] else []
        lead = self._runs([node("strong", cell["lead"]), *line_end], size) if "lead" in cell else ""
        return (
            lead
            + run(cell["text"], size)
            + run(cell.get("mark", ""), f'{size}<w:vertAlign w:val="superscript"/>')
        )

    def _grid(self, style: str, widths: list[float], rows: list[str], has_total: bool = False) -> str:
        columns = "".join(f'<w:gridCol w:w="{20 * width:.0f}"/>' for width in widths)
        return (
            f'<w:tbl><w:tblPr><w:tblStyle w:val="{escape(self.styles[style])}"/>'
            f'<w:tblW w:w="{20 * sum(widths):.0f}" w:type="dxa"/>'
            f'<w:tblLook w:val="{"0660" if has_total else "0620"}" w:firstRow="1" w:lastRow="{has_total:d}"/>'
            f"</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
        )

    def picture(self, item: dict[str, Any], width: float = 0, height: float = _TALLEST_PICTURE) -> str:
        """A run that holds the picture, no larger than the text's width or than it is given."""
        content = base64.b64decode(item["data"])
        scale = min(1, (width or self.width) / item["width"], height / item["height"])
        inline = self._part.new_pic_inline(
            io.BytesIO(_as_png(content, item["name"]) if item["mime"] == SVG else content),
            Pt(item["width"] * scale),
            Pt(item["height"] * scale),
        )
        inline.attrib.update(dict.fromkeys(("distL", "distR"), "0"))
        self._pictures += 1
        inline.docPr.id, inline.docPr.name = 100_000 + self._pictures, f"Picture {self._pictures}"
        inline.docPr.set("descr", _NOT_XML.sub("", item.get("description") or item["caption"]))
        return f"<w:r><w:drawing>{etree.tostring(inline, encoding='unicode')}</w:drawing></w:r>"


def _row(cells: Iterable[str], widths: list[float], settings: str = "") -> str:
    drawn = (
        f'<w:tc><w:tcPr><w:tcW w:w="{20 * width:.0f}" w:type="dxa"/></w:tcPr>{cell}</w:tc>'
        for cell, width in zip(cells, widths, strict=True)
    )
    return f"<w:tr><w:trPr><w:cantSplit/>{settings}</w:trPr>{''.join(drawn)}</w:tr>"


def _as_png(svg: bytes, name: str) -> bytes:
    """Every version of Word shows a PNG."""
    with TemporaryDirectory(prefix="lp-") as scratch:
        Path(scratch, "drawing.svg").write_bytes(svg)
        page = Path(scratch, "page.typ")
        page.write_text(
            '#set page(width: 1in, height: auto, margin: 0pt, fill: none)\n#image("drawing.svg", width: 100%)',
            encoding="utf-8",
        )
        try:
            return typst.compile(
                str(page),
                format="png",
                ppi=_DRAWING_PIXELS,
                font_paths=[str(FONTS)],
                ignore_system_fonts=True,
            )
        except typst.TypstError as error:
            raise InputError(
                f"{name}: is not a picture that can be set: {error.message}. Save it as PNG."
            ) from None
