"""Setting the arranged notebook as a PDF, with Typst."""

import base64
import json
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

import typst
from nbformat import NotebookNode

from pricing_lib.errors import BuildError, InputError
from pricing_lib.publish import FONTS
from pricing_lib.publish.blocks import node
from pricing_lib.report import TEMPLATES
from pricing_lib.report.content import Piece, pieces_of
from pricing_lib.report.cover import Cover
from pricing_lib.report.markup import PICTURE_MARK, Converted, Prose, convert
from pricing_lib.report.outline import APPENDIX, BODY
from pricing_lib.report.table_fitting import fitted

_OPENINGS = {BODY: "#show: body-matter", APPENDIX: "#show: appendices"}


def pdf_of(document: NotebookNode, cover: Cover, contents: bool = True) -> bytes:
    """The report, without its code."""
    return _typeset(document, cover, {"contents": contents, "short": ""})


def short_pdf(document: NotebookNode, cover: Cover, title: str) -> bytes:
    """A paper of a page or two: a title in place of the cover, and no contents or section numbers."""
    return _typeset(document, cover, {"contents": False, "short": title})


def _typeset(document: NotebookNode, cover: Cover, layout: dict[str, Any]) -> bytes:
    pieces = pieces_of(document.cells, cover.colours)
    prose = iter(convert([piece.shown for piece in pieces if isinstance(piece.shown, Prose)], "typst"))
    with tempfile.TemporaryDirectory(prefix="lp-") as scratch:
        folder = _Folder(Path(scratch))
        texts = [
            folder.prose(next(prose), piece.leads_in)
            if isinstance(piece.shown, Prose)
            else folder.drawn(piece.shown)
            for piece in pieces
        ]
        logo = cover.logo and folder.laid_out(cover.logo)
        front = asdict(cover) | {"footer": cover.footer, "logo": logo, "template": None}
        report = {"cover": front, "blocks": folder.blocks, **layout}
        (folder.path / "report.json").write_text(json.dumps(report), encoding="utf-8")
        openings = {} if layout["short"] else dict(_OPENINGS)
        body = [
            f"{openings.pop(piece.place, '')}\n\n{text}" for piece, text in zip(pieces, texts, strict=True)
        ]
        try:
            return folder.compiled(body)
        except typst.TypstError as error:
            raise _fault(folder, pieces, texts, error) from None


class _Folder:
    """What Typst reads. What code displays joins `blocks`, which the template draws as data."""

    def __init__(self, path: Path) -> None:
        self.path, self.blocks = path, list[Any]()
        # Each picture's file, and its name for messages.
        self.pictures: dict[str, str] = {}

    def prose(self, converted: Converted, leads_in: bool) -> str:
        text = PICTURE_MARK.sub(
            lambda mark: self.drawn(converted.pictures[int(mark[1]) - 1] | {"inline": "prose"}) + ";",
            converted.text,
        )
        return f"#lead-in[\n{text}\n]" if leads_in else text

    def drawn(self, block: dict[str, Any]) -> str:
        self.blocks.append(self.laid_out(block))
        return f"#draw(report.blocks.at({len(self.blocks) - 1}))"

    def laid_out(self, block: Any) -> Any:
        if isinstance(block, str):
            return block
        if block["tag"] == "table":
            rows = [[self._cell(cell) for cell in row] for row in block["rows"]]
            return node("group", *fitted(block | {"rows": rows}))
        if block["tag"] == "picture":
            file = f"{len(self.pictures)}.{block['mime'].removeprefix('image/').removesuffix('+xml')}"
            self.pictures[file] = block["name"]
            (self.path / file).write_bytes(base64.b64decode(block["data"]))
            return block | {"data": "", "file": file}
        return block | {"body": list(map(self.laid_out, block["body"]))}

    def _cell(self, cell: Any) -> Any:
        is_rich = isinstance(cell, dict) and "body" in cell
        return cell | {"body": list(map(self.laid_out, cell["body"]))} if is_rich else cell

    def compiled(self, texts: list[str], template: bool = True) -> bytes:
        start = (TEMPLATES / "disclosure.typ").read_text(encoding="utf-8") if template else ""
        (self.path / "report.typ").write_text("\n\n".join([start, *texts]), encoding="utf-8")
        return typst.compile(str(self.path / "report.typ"), font_paths=[str(FONTS)], ignore_system_fonts=True)

    def refusal(self, texts: list[str], template: bool = True) -> str:
        try:
            self.compiled(texts, template)
        except typst.TypstError as error:
            return error.message
        return ""


def _fault(folder: _Folder, pieces: list[Piece], texts: list[str], error: typst.TypstError) -> Exception:
    """Typst does not say whose text it failed on, so the document is halved until one piece is left."""
    for file, name in folder.pictures.items():
        if reason := folder.refusal([f'#image("{file}")'], template=False):
            return InputError(f"{name}: is not a picture that can be set: {reason}. Save it as PNG.")
    first, end = 0, len(texts)
    while end - first > 1:
        middle = (first + end) // 2
        first, end = (first, middle) if folder.refusal(texts[first:middle]) else (middle, end)
    if not folder.refusal([]) and (reason := folder.refusal(texts[first:end])):
        return InputError(f"{pieces[first].source}: cannot be set in the PDF: {reason}. Check its maths.")
    return BuildError(f"The PDF cannot be typeset: {error.message}")
