"""An nbconvert exporter that sets the arranged notebook as a PDF, with Typst."""

import base64
import json
import tempfile
from dataclasses import asdict
from itertools import zip_longest
from pathlib import Path
from typing import Any

import typst
from nbconvert.exporters import Exporter
from nbformat import NotebookNode

from pricing_lib.errors import BuildError
from pricing_lib.publish import FONTS
from pricing_lib.publish.blocks import CHART_LABEL, MIME, node
from pricing_lib.report import TEMPLATES
from pricing_lib.report.markup import convert
from pricing_lib.report.outline import APPENDIX, BODY, FRONT
from pricing_lib.report.table_fitting import fitted

_OPENINGS = {FRONT: "", BODY: "#show: body-matter", APPENDIX: "#show: appendices"}


class DisclosurePdfExporter(Exporter):
    """`resources["cover"]` is the report's `Cover`. Code is left out."""

    file_extension: Any = ".pdf"

    def from_notebook_node(  # type: ignore[override]
        self, nb: NotebookNode, resources: Any = None, **_: Any
    ) -> tuple[bytes, Any]:
        with tempfile.TemporaryDirectory(prefix="lp-") as scratch:
            folder, blocks = Path(scratch), list[Any]()
            body = _body(nb.cells, blocks, folder)
            data = {"cover": asdict(resources["cover"]), "blocks": blocks}
            (folder / "report.json").write_text(json.dumps(data), encoding="utf-8")
            template = (TEMPLATES / "disclosure.typ").read_text(encoding="utf-8")
            (folder / "report.typ").write_text(f"{template}\n{body}", encoding="utf-8")
            try:
                document = typst.compile(
                    str(folder / "report.typ"),
                    font_paths=[str(FONTS)],
                    ignore_system_fonts=True,
                )
            except typst.TypstError as error:
                raise BuildError(f"The PDF cannot be typeset: {error.message}") from None
        return document, resources


def _body(cells: list[NotebookNode], blocks: list[Any], folder: Path) -> str:
    """Typst for the prose. What code displays joins `blocks`, which the template draws as data."""
    prose = iter(convert([cell.source for cell in cells if cell.cell_type == "markdown"], "typst"))
    pieces, openings = [], dict(_OPENINGS)
    for cell, following in zip_longest(cells, cells[1:]):
        pieces.append(openings.pop(cell.metadata.place, ""))
        if cell.cell_type == "markdown":
            leads_to_result = following and following.cell_type == "code" and not cell.source.startswith("# ")
            pieces.append(f"#lead-in[\n{next(prose)}]" if leads_to_result else next(prose))
        for output in cell.get("outputs", []):
            data = output.get("data", {"text/plain": output.get("text", "")})
            if MIME in data and data[MIME]["tag"] == "chart":
                continue  # the image that follows carries the same caption

            if MIME not in data and (source := _markup_in(data)):
                pieces += convert([data[source]], "typst", source.removeprefix("text/"))
            elif output.get("name") != "stderr":
                pieces.append(f"#draw(report.blocks.at({len(blocks)}))")
                blocks.append(_laid_out(data[MIME]) if MIME in data else _foreign(data, folder, len(blocks)))
    return "\n\n".join(pieces)


def _markup_in(data: dict[str, Any]) -> str:
    """The format of an output that a user's own cell shows, such as a data frame."""
    return next((source for source in ("text/markdown", "text/html") if source in data), "")


def _foreign(data: dict[str, Any], folder: Path, position: int) -> dict[str, Any]:
    if "image/svg+xml" in data:
        name, content = f"{position}.svg", data["image/svg+xml"].encode()
    elif "image/png" in data:
        name, content = f"{position}.png", base64.b64decode(data["image/png"])
    else:
        return node("pre", data.get("text/plain", ""))
    (folder / name).write_bytes(content)
    return node("image", file=name, caption=data.get("text/plain", "").partition(CHART_LABEL)[2])


def _laid_out(block: Any) -> Any:
    if isinstance(block, str):
        return block
    if block["tag"] == "table":
        return node("group", *fitted(block))
    return {**block, "body": list(map(_laid_out, block["body"]))}
