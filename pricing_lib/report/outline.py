"""Arranging the executed notebooks as one document."""

from collections.abc import Iterable, Iterator

import nbformat
from nbformat import NotebookNode

# A tag on a cell that starts with a heading moves it, with all under it, to that end of the document.
FRONT, BODY, APPENDIX = "summary", "body", "appendix"


def arrange(notebooks: Iterable[NotebookNode]) -> NotebookNode:
    """One notebook of the cells that apply to the case. Each cell's `place` says where in the report it is."""
    places: dict[str, list[NotebookNode]] = {FRONT: [], BODY: [], APPENDIX: []}
    for notebook in notebooks:
        if _is_silent(notebook.cells):
            continue
        for section in _sections(notebook.cells):
            head = section[0]
            place = next((tag for tag in head.metadata.get("tags", []) if tag in places), BODY)
            is_title = head.source.startswith("# ")
            if not is_title and _is_silent(section):
                continue
            kept = [cell for step in _steps(section) if head in step or not _is_silent(step) for cell in step]
            for cell in map(NotebookNode, kept):
                cell.metadata = NotebookNode(cell.metadata, place=place)
                if place != BODY and cell.cell_type == "markdown" and cell.source.startswith("##"):
                    cell.source = cell.source[1:]
                places[place].append(cell)
    document = nbformat.v4.new_notebook()
    document.cells = [cell for cells in places.values() for cell in cells]
    for position, cell in enumerate(document.cells):
        cell.id = f"cell-{position}"
    return document


def _sections(cells: list[NotebookNode]) -> Iterator[list[NotebookNode]]:
    starts = [
        at
        for at, cell in enumerate(cells)
        if cell.cell_type == "markdown" and cell.source.startswith(("# ", "## "))
    ]
    return _split(cells, starts)


def _steps(cells: list[NotebookNode]) -> Iterator[list[NotebookNode]]:
    """Prose, with the code that follows it."""
    return _split(cells, [at for at, cell in enumerate(cells) if cell.cell_type == "markdown"])


def _split(cells: list[NotebookNode], starts: list[int]) -> Iterator[list[NotebookNode]]:
    bounds = sorted({0, *starts})
    return (cells[start:end] for start, end in zip(bounds, [*bounds[1:], len(cells)], strict=True))


def _is_silent(cells: list[NotebookNode]) -> bool:
    """Code that shows nothing does not apply to the case, and nor does the prose that leads up to it."""
    code = [cell for cell in cells if cell.cell_type == "code"]
    return bool(code) and all(output.get("name") == "stderr" for cell in code for output in cell.outputs)
