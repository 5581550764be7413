"""Putting the Word file together: the cover, the contents, each piece in its place, and the margins."""

import io
import re
import zipfile
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Mm
from nbformat import NotebookNode

from pricing_lib.report.content import Piece, pieces_of
from pricing_lib.report.cover import Cover
from pricing_lib.report.markup import CELL_MARK, PICTURE_MARK, Converted, Prose, convert
from pricing_lib.report.outline import APPENDIX, BODY
from pricing_lib.report.word.blocks import Writer, field, run
from pricing_lib.report.word.styles import element, numbered, settle_styles, template_bytes

_NEW_PAGE = "<w:pageBreakBefore/>"
# A run that Word 2013 and later read. LibreOffice fills in page numbers only outside a contents field.
_FOR_WORD_ALONE = (
    '<w:r><mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15">{}</mc:Choice><mc:Fallback/></mc:AlternateContent></w:r>'
)
# The settings that Word's schema puts after `updateFields`.
_LATER_SETTINGS = (
    "hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr", "attachedSchema",
    "themeFontLang", "clrSchemeMapping", "shapeDefaults", "decimalSymbol", "listSeparator",
)  # fmt: skip


def word_of(notebook: NotebookNode, cover: Cover, contents: bool = True) -> bytes:
    """The report, without its code. The same notebook always gives the same bytes."""
    pieces, is_house = pieces_of(notebook.cells, cover.colours), cover.template is not None
    with TemporaryDirectory(prefix="lp-") as scratch:
        output, template = Path(scratch, "prose.docx"), "template.docx" if is_house else ""
        if cover.template:
            Path(scratch, template).write_bytes(template_bytes(cover.template))
        converted = convert(
            [piece.shown for piece in pieces if isinstance(piece.shown, Prose)], "docx", output, template
        )
        document = docx.Document(str(output))
    section = document.sections[-1]
    if not (
        is_house
        and section.page_width
        and section.left_margin is not None
        and section.right_margin is not None
    ):
        section.page_width, section.page_height = Mm(210), Mm(297)
        section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(20)
        section.header_distance = section.footer_distance = Mm(10)
        section.gutter = Mm(0)
    width = sum(
        int(part or 0)
        for part in (section.page_width, -(section.left_margin or 0), -(section.right_margin or 0))
    )
    writer = Writer(document, settle_styles(document, cover.colours, is_house), width / 12_700)

    body, ending = document.element.body, document.element.body.sectPr
    prose = iter(zip(_cells(body[:-1]), converted, strict=True))
    headings, contents_at = _Headings(writer, runs_on=not contents), None
    parts = list(element(_cover(writer, cover)))
    for piece in pieces:
        if isinstance(piece.shown, Prose):
            found = _prose(writer, piece, *next(prose))
            headings.number(found, piece.place)
        elif piece.shown["tag"] == "page_end":
            headings.end_page()
            continue
        else:
            found = list(element(writer.block(piece.shown)))
        if contents_at is None and (piece.place == BODY or not cover.is_reproduction):
            contents_at = len(parts)
        parts += found
    if contents and contents_at is not None and headings.entries:
        parts[contents_at:contents_at] = element(headings.contents())
        _update_fields_on_opening(document)
    _fill(body, [*parts, ending])
    _margins(document, writer, cover)
    document.core_properties.title = f"{cover.network}: {cover.title.lower()} {cover.year}"[:255]
    document.core_properties.language = "en-NZ"
    return _saved(document)


def _fill(body: Any, parts: list[Any]) -> None:
    """lxml takes time by the square of an element's size to move it, so a table goes a row at a time."""
    rows: list[list[Any]] = [part.findall(qn("w:tr")) if part.tag == qn("w:tbl") else [] for part in parts]
    for part, own in zip(parts, rows, strict=True):
        for row in own:
            part.remove(row)
    body[:] = parts
    for part, own in zip(parts, rows, strict=True):
        part.extend(own)


def _cells(elements: list[Any]) -> Iterator[list[Any]]:
    cell: list[Any] = []
    for part in elements:
        if part.tag == qn("w:p") and part.text == CELL_MARK:
            yield cell
            cell = []
        else:
            cell.append(part)


def _prose(writer: Writer, piece: Piece, elements: list[Any], converted: Converted) -> list[Any]:
    for text in [text for part in elements for text in part.iter(qn("w:t"))] if converted.pictures else ():
        words, *rest = PICTURE_MARK.split(text.text or "")
        text.text, whole = words, text.getparent()
        for number, after in reversed(list(zip(rest[::2], rest[1::2], strict=True))):
            following = deepcopy(whole)
            following.text = after
            whole.addnext(following)
            whole.addnext(element(writer.picture(converted.pictures[int(number) - 1]))[0])
    for paragraph in elements[-2:] if piece.leads_in else ():
        if paragraph.tag == qn("w:p"):
            paragraph.get_or_add_pPr().keepNext_val = True
    return elements


class _Headings:
    def __init__(self, writer: Writer, runs_on: bool) -> None:
        """In a short paper, which `runs_on`, the body and the appendices start no new page."""
        self._writer, self._place, self._runs_on = writer, "", runs_on
        self._levels = {writer.styles["Heading1"]: 1, writer.styles["Heading2"]: 2}
        self._lists = {BODY: writer.numbering.for_headings("1"), APPENDIX: writer.numbering.for_headings("A")}
        self.entries: list[tuple[int, str, str]] = []

    def end_page(self) -> None:
        self._place = ""

    def number(self, elements: list[Any], place: str) -> None:
        for paragraph in elements:
            if place != self._place and paragraph.tag == qn("w:p"):
                paragraph.get_or_add_pPr().pageBreakBefore_val = not (self._runs_on and self._place)
                self._place = place
            if paragraph.tag == qn("w:p") and (level := self._levels.get(paragraph.style)):
                self.entries.append((level, self._writer.numbers.heading(place, level), paragraph.text))
                at = len(self.entries)
                label, start, end = element(
                    numbered(self._lists.get(place, 0), level - 1)
                    + f'<w:bookmarkStart w:id="{100_000 + at}" w:name="_Toc{at}"/><w:bookmarkEnd w:id="{100_000 + at}"/>'
                )
                paragraph.pPr._insert_numPr(label)
                paragraph.pPr.addnext(start)
                paragraph.append(end)

    def contents(self) -> str:
        """A field that Word keeps up to date. Only its page numbers wait for Word, which lays the pages out."""
        writer, tab = self._writer, "<w:r><w:tab/></w:r>"
        begin, separate, end = (
            _FOR_WORD_ALONE.format(f'<w:fldChar w:fldCharType="{kind}"/>')
            for kind in ("begin", "separate", "end")
        )
        stops = (
            '<w:tabs><w:tab w:val="left" w:pos="737"/>'
            f'<w:tab w:val="right" w:leader="dot" w:pos="{20 * writer.width:.0f}"/></w:tabs>'
        )
        lines = [
            f'<w:hyperlink w:anchor="_Toc{at}">{run(number)}{tab}{run(title)}{tab}'
            "</w:hyperlink>" + field(f"PAGEREF _Toc{at} \\h")
            for at, (_, number, title) in enumerate(self.entries, start=1)
        ]
        instruction = _FOR_WORD_ALONE.format('<w:instrText>TOC \\o "1-2" \\h \\z</w:instrText>')
        lines[0] = begin + instruction + separate + lines[0]
        lines[-1] += end
        return writer.paragraph("TOCHeading", run("Contents"), _NEW_PAGE) + "".join(
            writer.paragraph(f"TOC{level}", line, stops)
            for (level, *_), line in zip(self.entries, lines, strict=True)
        )


def _update_fields_on_opening(document: Any) -> None:
    settings = document.settings.element
    if settings.find(qn("w:updateFields")) is None:
        later = (
            at for at, part in enumerate(settings) if str(part.tag).rpartition("}")[2] in _LATER_SETTINGS
        )
        settings.insert(next(later, len(settings)), element('<w:updateFields w:val="true"/>')[0])


def _cover(writer: Writer, cover: Cover) -> str:
    logo = writer.picture(cover.logo | {"description": cover.network}, 227, 91) if cover.logo else ""
    lines = [
        ("Standing", cover.standing),
        ("Title", cover.network),
        ("Subtitle", cover.title),
        ("Date", cover.period),
        ("CoverText", cover.scenario and f"Scenario: {cover.scenario}"),
        *(("CoverText", text) for text in (cover.description, cover.issued, cover.statement)),
    ]
    return writer.paragraph("CoverLogo", logo) + "".join(
        writer.paragraph(style, run(text)) for style, text in lines if text
    )


def _margins(document: Any, writer: Writer, cover: Cover) -> None:
    """A house template's header and footer stay. What a reader must know of the report is added to them."""
    section = document.sections[-1]
    if cover.template is None:
        section.different_first_page_header_footer = True
    headers, footers = [section.header], [section.footer]
    if section.different_first_page_header_footer:
        headers.append(section.first_page_header)
    if document.settings.odd_and_even_pages_header_footer:
        headers.append(section.even_page_header)
        footers.append(section.even_page_footer)
    stop = f'<w:tabs><w:tab w:val="right" w:pos="{20 * writer.width:.0f}"/></w:tabs>'
    page = f"<w:r><w:tab/></w:r>{run('Page ')}{field('PAGE', '1')}{run(' of ')}{field('NUMPAGES', '1')}"
    is_numbered = any(
        _has_content(part) and re.search(r"\bPAGE\b", part._element.xml) for part in (*headers, *footers)
    )
    for footer in footers:
        if not is_numbered:
            _add(footer, writer.paragraph("PageFoot", run(cover.footer) + page, stop))
        elif cover.standing:
            _add(footer, writer.paragraph("PageFoot", run(cover.footer)))
    for header in headers if cover.caution else ():
        _add(header, writer.paragraph("Caution", run(cover.caution)))


def _has_content(margin: Any) -> bool:
    return not margin.is_linked_to_previous and bool(margin._element.xpath(".//w:r[*]"))


def _add(margin: Any, xml: str) -> None:
    kept = list(margin._element) if _has_content(margin) else []
    margin._element[:] = [*kept, *element(xml)]


def _saved(document: Any) -> bytes:
    """python-docx stamps each part with the time, so the parts are packed again without it."""
    document.save(stamped := io.BytesIO())
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(plain := io.BytesIO(), "w") as target:
        for name in source.namelist():
            part = zipfile.ZipInfo(name)
            part.create_system = 0
            target.writestr(part, source.read(name), zipfile.ZIP_DEFLATED)
    return plain.getvalue()
