"""An nbconvert exporter that makes the arranged notebook one self-contained HTML page."""

import base64
import re
from collections.abc import Iterator
from typing import Any

from nbconvert.exporters import TemplateExporter
from nbconvert.preprocessors import Preprocessor
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from pricing_lib.report import TEMPLATES
from pricing_lib.report.markup import convert
from pricing_lib.report.outline import APPENDIX, BODY

_HEADING = re.compile(r"<h([12])>(.*?)</h\1>")


class _Prose(Preprocessor):
    """Converts the Markdown, numbers its headings as the PDF does, and lists them for the contents."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        cells = [cell for cell in nb.cells if cell.cell_type == "markdown"]
        resources["contents"], counts, place = [], [0, 0], ""

        def numbered(heading: re.Match[str]) -> str:
            level = int(heading[1])
            counts[:] = [counts[0] + 1, 0] if level == 1 else [counts[0], counts[1] + 1]
            first = {BODY: str(counts[0]), APPENDIX: chr(ord("A") + counts[0] - 1)}.get(place, "")
            number = f"{first}.{counts[1]}" if first and level == 2 else first
            anchor, title = f"section-{len(resources['contents']) + 1}", f"{number} {heading[2]}".strip()
            resources["contents"].append((level, anchor, title))
            return f'<h{level} id="{anchor}">{title}</h{level}>'

        for cell, converted in zip(cells, convert([cell.source for cell in cells], "html"), strict=True):
            if cell.metadata.place != place:
                place, counts[:] = cell.metadata.place, [0, 0]
            cell.source = _HEADING.sub(numbered, converted)
        return nb, resources


class DisclosureHtmlExporter(TemplateExporter):
    """`resources` holds the report's `cover`, and its `click_through` script."""

    file_extension: Any = ".html"
    default_preprocessors: Any = (_Prose(enabled=True),)

    def __init__(self) -> None:
        super().__init__(template_file="disclosure.html.j2", optimistic_validation=True)

    @property
    def template_paths(self) -> list[str]:  # type: ignore[override]
        return [str(TEMPLATES)]

    def get_template_names(self) -> list[str]:
        return []

    def default_filters(self) -> Iterator[tuple[str, Any]]:
        lexer, formatter = PythonLexer(), HtmlFormatter(cssclass="code")
        yield "python", lambda source: highlight(source, lexer, formatter)
        yield "base64", lambda text: base64.b64encode(text.encode()).decode()
        yield "markdown", lambda text: convert([text], "html")[0]
