"""Making the arranged notebook one self-contained HTML page."""

import re
from collections.abc import Iterator
from html import unescape
from typing import Any

from jinja2 import Environment, FileSystemLoader
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from pricing_lib.publish.blocks import html, image_html
from pricing_lib.report import TEMPLATES
from pricing_lib.report.content import Numbers, foreign, outputs_of, prose_of
from pricing_lib.report.cover import Cover
from pricing_lib.report.markup import PICTURE_MARK, Converted, Prose, convert
from pricing_lib.report.outline import BODY

_HEADING = re.compile(r"<h([12])>(.*?)</h\1>")
_CODE_TITLES = {"parameters": "Parameters", "injected-parameters": "Parameters of this run"}
_LEXER, _FORMATTER = PythonLexer(), HtmlFormatter(cssclass="code")


def html_of(document: NotebookNode, cover: Cover, click_through: str = "", code: bool = True) -> str:
    """`click_through` is the script that opens a figure's formula. With `code`, each cell's is there, folded."""
    shown = [(cell, part) for cell in document.cells for part in _parts(cell, cover, code)]
    prose = iter(convert([part for _, part in shown if isinstance(part, Prose)], "html"))
    contents = _Contents()
    parts = [
        contents.numbered(_with_pictures(next(prose)), cell.metadata.get("place", BODY))
        if isinstance(part, Prose)
        else part
        for cell, part in shown
    ]
    template = Environment(loader=FileSystemLoader(TEMPLATES), autoescape=True).get_template(
        "disclosure.html.j2"
    )
    logo = image_html(cover.logo, cover.network) if cover.logo else ""
    return template.render(
        cover=cover, logo=logo, contents=contents.entries, parts=parts, click_through=click_through
    )


def _parts(cell: NotebookNode, cover: Cover, code: bool) -> Iterator[Prose | str]:
    if cell.cell_type == "markdown":
        yield prose_of(cell, cell.source)
    elif cell.cell_type == "code" and cell.source and code:
        title = next(
            (_CODE_TITLES[tag] for tag in cell.metadata.get("tags", []) if tag in _CODE_TITLES), "Code"
        )
        yield f'<details class="source"><summary>{title}</summary>{highlight(cell.source, _LEXER, _FORMATTER)}</details>'
    for data in outputs_of(cell):
        part: Any = data.get("text/html") or foreign(cell, data, cover.colours)
        if isinstance(part, dict):
            part = image_html(part, part["caption"] or "Chart") if part["tag"] == "picture" else html(part)
        yield part


def _with_pictures(converted: Converted) -> str:
    pictures = [image_html(picture, picture["description"]) for picture in converted.pictures]
    return PICTURE_MARK.sub(lambda mark: pictures[int(mark[1]) - 1], converted.text)


class _Contents:
    def __init__(self) -> None:
        self.entries: list[tuple[int, str, str]] = []
        self._numbers = Numbers()

    def numbered(self, prose: str, place: str) -> str:
        def heading(match: re.Match[str]) -> str:
            level, anchor = int(match[1]), f"section-{len(self.entries) + 1}"
            title = f"{self._numbers.heading(place, level)} {match[2]}".strip()
            self.entries.append(
                (level, anchor, unescape(re.sub("<annotation.*?</annotation>|<[^>]*>", "", title)))
            )
            return f'<h{level} id="{anchor}">{title}</h{level}>'

        return _HEADING.sub(heading, prose)


class DisclosureHtmlExporter:
    def from_notebook_node(self, nb: NotebookNode, resources: Any) -> tuple[str, Any]:
        return html_of(nb, resources["cover"], resources["click_through"]), resources
