"""Replacing a report's folder all at once, so that a build that fails leaves the last good one whole."""

import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from pricing_lib.case.folder import CASE_FILE
from pricing_lib.errors import InputError
from pricing_lib.files import file_hash

MANIFEST = "manifest.json"


def file_hashes(folder: Path) -> dict[str, str]:
    files = (path for path in folder.rglob("*") if path.is_file())
    hashes = {path.relative_to(folder).as_posix(): file_hash(path) for path in files}
    return dict(sorted(hashes.items()))


@contextmanager
def replacing_report(folder: Path, tell: Callable[[str], None]) -> Iterator[Path]:
    """Yield an empty folder that takes the place of `folder` only if the block finishes."""
    if (folder / CASE_FILE).exists() or folder.is_file() or Path.cwd().is_relative_to(folder.resolve()):
        raise InputError(f"{folder}: cannot be replaced by a report, as it is in use. Choose another --out.")
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    lock_file, staged, previous = (
        folder.with_name(f".{folder.name}.{end}") for end in ("lock", "new", "old")
    )
    lock = FileLock(lock_file)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        tell("waiting for another build into the same folder")
        lock.acquire()
    try:
        _settle(folder, staged, previous)  # after a build that was killed outright
        staged.mkdir()
        yield staged
        if folder.is_dir():
            _keep_users_files(folder, staged, tell)
            folder.rename(previous)
        staged.rename(folder)
    finally:
        _settle(folder, staged, previous)
        lock.release()


def _settle(folder: Path, staged: Path, previous: Path) -> None:
    if previous.is_dir() and not folder.exists():
        previous.rename(folder)
    for leftover in (staged, previous):
        shutil.rmtree(leftover, ignore_errors=True)


def _keep_users_files(folder: Path, staged: Path, tell: Callable[[str], None]) -> None:
    """Carry over whatever the last build did not write, and whatever has been edited since."""
    try:
        written = dict(json.loads((folder / MANIFEST).read_bytes())["outputs"])
    except (OSError, ValueError, KeyError, TypeError):
        written = {}
    fresh = file_hashes(staged)
    for name, digest in file_hashes(folder).items():
        if digest in (written.get(name), fresh.get(name)) or (name == MANIFEST and written):
            continue
        target = staged / name
        if target.exists():
            copies = (target.with_stem(f"{target.stem}-kept-{number}") for number in count(1))
            target = next(
                copy for copy in copies if not (copy.exists() or (folder / copy.relative_to(staged)).exists())
            )
            tell(f"{name} was changed since it was built, so it is kept as {target.name}")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(folder / name, target)
