"""Converting the notebooks' own Markdown, with its maths and images, by pandoc."""

import base64
import json
import os
import re
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from pathlib import Path
from shutil import which
from typing import Any, NamedTuple
from urllib.parse import unquote, unquote_to_bytes

from pricing_lib.case.own_files import IMAGE
from pricing_lib.errors import BuildError, InputError
from pricing_lib.publish.pictures import SVG, picture, picture_file
from pricing_lib.report import TEMPLATES
from pricing_lib.report.maths import for_pandoc, for_typst

MARKDOWN = "commonmark+tex_math_dollars+pipe_tables+definition_lists+strikeout+smart"
# prose.lua leaves these characters of private use: around an image's number, around maths, and after each cell.
PICTURE_MARK = re.compile("\ue000(\\d+)\ue001")
_MATHS_MARK = re.compile("\ue002(.*?)\ue003", re.DOTALL)
CELL_MARK = "\ue004"
_CODE = re.compile(r"(^ {0,3}(?:```|~~~)(?s:.*?)^ {0,3}(?:```|~~~)|`[^`\n]+`)", re.MULTILINE)
_TEXT_WIDTH = 481.0
# For each target, pandoc's answer to each text and format of the latest series.
_READY: dict[str, dict[tuple[str, str], dict[str, Any]]] = {}


@dataclass(frozen=True)
class Prose:
    """A cell's Markdown, or the HTML that it displays. `source` names the cell, and `folder` is its notebook's."""

    text: str
    format: str = MARKDOWN
    source: str = "A notebook"
    folder: str = "."
    attachments: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


class Converted(NamedTuple):
    """Each `PICTURE_MARK` in the text counts from 1 among the pictures."""

    text: str
    pictures: list[dict[str, Any]]


def _pandoc() -> str:
    """The copy in pypandoc_binary comes first, so that a user's own pandoc cannot change the result."""
    package = find_spec("pypandoc")
    folder = Path(package.origin).parent / "files" if package and package.origin else None
    if program := which("pandoc", path=folder) or which("pandoc"):
        return program
    raise BuildError("pandoc is missing. Install the pypandoc_binary package.")


def convert(
    cells: Sequence[Prose], target: str, output: Path | None = None, template: str = ""
) -> list[Converted]:
    """Each cell as `html` or `typst`. As `docx` they are one file, `output`, styled by a `template` beside it."""
    texts = [(_tidied(cell), cell.format) for cell in cells]
    known = {} if output else dict(_READY.get(target, {}))
    fresh = texts if output else [text for text in texts if text not in known]
    if fresh or output:
        known |= zip(fresh, _answers(fresh, target, output, template), strict=True)
    converted = []
    for cell, answer in zip(cells, map(known.__getitem__, texts), strict=True):
        for maths in answer["bad_maths"]:
            raise InputError(
                f"{cell.source}: this maths cannot be set: {' '.join(maths.split())[:200]}. "
                "Check its commands and braces. A dollar sign that starts no maths is typed \\$."
            )
        text = _MATHS_MARK.sub(lambda match: for_typst(match[1]), answer["text"])
        converted.append(Converted(text, [_picture(cell, **image) for image in answer["images"]]))
    return converted


def convert_ahead(sources: Sequence[str]) -> None:
    """Get Markdown ready for `convert`, while the notebooks run and a core is idle."""
    texts = [(_tidied(Prose(source)), MARKDOWN) for source in sources]
    for target in ("typst", "html"):
        _READY[target] = dict(zip(texts, _answers(texts, target), strict=True))


def _answers(
    texts: Sequence[tuple[str, str]], target: str, output: Path | None = None, template: str = ""
) -> list[dict[str, Any]]:
    job = {
        "target": target,
        "output": output.name if output else "",
        "template": template,
        "cells": [{"text": text, "format": text_format} for text, text_format in texts],
    }
    result = subprocess.run(
        [_pandoc(), "lua", "-E", str(TEMPLATES / "prose.lua")],
        input=json.dumps(job),
        capture_output=True,
        encoding="utf-8",
        check=False,
        cwd=output.parent if output else None,
        env=os.environ | {"SOURCE_DATE_EPOCH": "0"},
    )
    if result.returncode:
        raise BuildError(f"A notebook's Markdown cannot be converted. {result.stderr.strip()}")
    return json.loads(result.stdout)


def _tidied(cell: Prose) -> str:
    """What Jupyter takes, in the form that CommonMark does."""
    text = re.sub("[\ue000-\ue004]", "", cell.text)
    if cell.format != MARKDOWN:
        return text
    parts = _CODE.split(text)
    parts[::2] = [IMAGE.sub(r"\1(<\2>)", for_pandoc(part)) for part in parts[::2]]
    return "".join(parts)


def _picture(cell: Prose, address: str, description: str, width: str) -> dict[str, Any]:
    name = f"{cell.source}, {'an image' if address.startswith('data:') else unquote(address)[:200]}"
    if address.startswith("attachment:"):
        key = address.removeprefix("attachment:")
        if not (formats := cell.attachments.get(key) or cell.attachments.get(unquote(key))):
            raise InputError(f"{name}: the cell has no such image. Paste it in again.")
        found = stored_picture(formats, name) or picture(b"", name)
    elif address.startswith("data:"):
        kind, _, data = address.partition(",")
        found = picture(_decoded(data) if kind.endswith("base64") else unquote_to_bytes(data), name)
    elif re.match(r"\w\w+:|//", address):
        raise InputError(
            f"{name}: a report loads nothing from elsewhere. Save the image beside the notebook."
        )
    else:
        found = picture_file(Path(cell.folder, unquote(address)), name)
    if size := re.fullmatch(r"(\d+(?:\.\d+)?) *(%|px)?", width):
        points = max(1, float(size[1])) * (_TEXT_WIDTH / 100 if size[2] == "%" else 0.75)
        found |= {"width": points, "height": found["height"] * points / found["width"]}
    return found | {"description": description}


def stored_picture(formats: Mapping[str, str], name: str) -> dict[str, Any] | None:
    """The image in an output or an attachment, as a notebook stores it."""
    for mime in sorted(formats, key=lambda mime: mime != SVG):
        if mime.startswith("image/"):
            is_text = formats[mime].lstrip().startswith("<")
            return picture(formats[mime].encode() if is_text else _decoded(formats[mime]), name)
    return None


def _decoded(data: str) -> bytes:
    try:
        return base64.b64decode(unquote(data))
    except ValueError:
        return b""
