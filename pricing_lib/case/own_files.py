"""A case's own words and pictures: the files in `text/`, and those that they and `report` name."""

import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

from pricing_lib.errors import InputError
from pricing_lib.reading.documents import read_document
from pricing_lib.reading.text import read_text

TEXT_ENDINGS = (".md", ".markdown", ".txt")
PICTURE_ENDINGS = (".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp", ".bmp", ".tif", ".tiff")
MAX_TEXT_BYTES = 2**20
# A Markdown image, with its address and any title. The address may have spaces, as people type it.
IMAGE = re.compile(
    r'(!\[[^\]]{0,1000}\])\(\s*<?((?:[^()<>"\n]|\([^()\n]{0,50}\)){1,300}?)>?( "[^"\n]{0,300}")?\)'
)


def text_name(name: str) -> str:
    """`Method changes` and `method-changes` are both `method_changes`."""
    return re.sub(r"[\s_-]+", "_", name.strip().casefold())


def text_paths(folder: Path) -> list[Path]:
    """The case's text files in order of name, with 2 before 10."""
    paths = (path for path in (folder / "text").glob("[!.~]*") if path.suffix.casefold() in TEXT_ENDINGS)
    return sorted(
        filter(Path.is_file, paths),
        key=lambda path: (re.sub(r"\d+", lambda digits: digits[0].zfill(9), text_name(path.stem)), path.name),
    )


def text_files(folder: Path) -> dict[str, Path]:
    """Those files by name."""
    return {text_name(path.stem): path for path in text_paths(folder)}


def own_file(folder: Path, address: str, beside: str = "") -> Path | None:
    """The file that an address names from the subfolder `beside`, or else from the case folder itself.

    None if there is no such file inside the case folder, to which a link is not allowed to lead out.
    """
    for start in (folder / beside, folder):
        for name in (address, unquote(address)):
            with suppress(OSError, ValueError, RuntimeError):
                path = start / name.strip().replace("\\", "/")
                # Only the name is judged at first, so that no file or network share outside is touched.
                is_relative = not re.match(r"[/\\]|.*:", name.strip())
                if is_relative and path.resolve().is_relative_to(folder.resolve()) and path.is_file():
                    return folder / path.resolve().relative_to(folder.resolve())
    return None


def own_picture(folder: Path, address: str) -> Path | None:
    path = own_file(folder, address, "text")
    return path if path and path.suffix.casefold() in PICTURE_ENDINGS else None


def report_files(case_file: Path) -> list[Path]:
    """The logo, the Word template and the commentary's pictures. A fault in any file is reported elsewhere."""
    folder, found = case_file.parent, list[Path | None]()
    with suppress(InputError, AttributeError):
        rules = read_document(case_file).content.get("report", {})
        found += [own_file(folder, str(rules.get(key, ""))) for key in ("logo", "template")]
    for path in text_paths(folder):
        with suppress(InputError):
            text = read_text(path, path.name, MAX_TEXT_BYTES)
            found += [own_picture(folder, match[2]) for match in IMAGE.finditer(text)]
    return sorted(set(filter(None, found)))
