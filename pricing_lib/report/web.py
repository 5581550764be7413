"""An nbconvert exporter that makes the arranged notebook one self-contained HTML page."""

import re
from collections.abc import Callable, Iterator
from html import unescape
from typing import Any

from nbconvert.exporters import TemplateExporter
from nbconvert.preprocessors import Preprocessor
from nbformat import NotebookNode

from pricing_lib.publish.blocks import html, image_html
from pricing_lib.report import TEMPLATES
from pricing_lib.report.coloured_code import code_html
from pricing_lib.report.content import Numbers, foreign, outputs_of, prose_of
from pricing_lib.report.cover import Cover
from pricing_lib.report.markup import PICTURE_MARK, Converted, Prose, convert
from pricing_lib.report.outline import BODY

_HEADING = re.compile(r"<h([12])>(.*?)</h\1>")
_CODE_TITLES = {"parameters": "Parameters", "injected-parameters": "Parameters of this run"}


# The script that opens a figure's formula, or a function that gives it once it is ready.
ClickThrough = str | Callable[[], str]


def html_of(document: NotebookNode, cover: Cover, click_through: ClickThrough = "", code: bool = True) -> str:
    """With `code`, each cell's is on the page, folded away."""

    def script() -> str:  # nbconvert copies its resources, but never a plain function
        return click_through() if callable(click_through) else click_through

    resources = {"cover": cover, "click_through": script, "code": code}
    lean = NotebookNode(document, cells=list(map(_html_alone, document.cells)))
    return DisclosureHtmlExporter().from_notebook_node(lean, resources)[0]


def _html_alone(cell: NotebookNode) -> NotebookNode:
    """Without the other formats of what has HTML, which nbconvert would copy twice, node by node."""
    if cell.cell_type != "code":
        return cell
    outputs = [
        NotebookNode(output, data={"text/html": page})
        if (page := output.get("data", {}).get("text/html"))
        else output
        for output in cell.outputs
    ]
    return NotebookNode(cell, outputs=outputs)


class _Parts(Preprocessor):
    """Turns each cell and output into HTML, numbers the headings as the PDF does, and lists them for the contents."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        cover, contents = resources["cover"], _Contents()
        shown = [
            (cell, part) for cell in nb.cells for part in _parts(cell, cover, resources.get("code", True))
        ]
        prose = iter(convert([part for _, part in shown if isinstance(part, Prose)], "html"))
        resources["parts"] = [
            contents.numbered(_with_pictures(next(prose)), cell.metadata.get("place", BODY))
            if isinstance(part, Prose)
            else part
            for cell, part in shown
        ]
        resources["contents"] = contents.entries
        resources["logo"] = image_html(cover.logo, cover.network) if cover.logo else ""
        if callable(resources["click_through"]):
            resources["click_through"] = resources["click_through"]()
        return nb, resources


class DisclosureHtmlExporter(TemplateExporter):
    """`resources` holds the report's `cover`, its `click_through`, and whether to show the `code`."""

    file_extension: Any = ".html"
    default_preprocessors: Any = (_Parts(enabled=True),)

    def __init__(self) -> None:
        super().__init__(template_file="disclosure.html.j2", optimistic_validation=True)

    @property
    def template_paths(self) -> list[str]:  # type: ignore[override]
        return [str(TEMPLATES)]

    def get_template_names(self) -> list[str]:
        return []

    def default_filters(self) -> Iterator[tuple[str, Any]]:
        return iter(())


def _parts(cell: NotebookNode, cover: Cover, code: bool) -> Iterator[Prose | str]:
    if cell.cell_type == "markdown":
        yield prose_of(cell, cell.source)
    elif cell.cell_type == "code" and cell.source and code:
        title = next(
            (_CODE_TITLES[tag] for tag in cell.metadata.get("tags", []) if tag in _CODE_TITLES), "Code"
        )
        yield f'<details class="source"><summary>{title}</summary>{code_html(cell.source)}</details>'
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
