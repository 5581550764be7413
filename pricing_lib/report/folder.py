"""Replacing a report's folder all at once, so that a build that fails leaves the last good one whole."""

import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from pricing_lib.case.folder import CASE_FILE
from pricing_lib.errors import BuildError, InputError
from pricing_lib.files import file_hash, patiently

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
        _refuse_if_held(folder, previous)
        staged.mkdir()
        yield staged
        try:
            if folder.is_dir():
                _keep_users_files(folder, staged, tell)
                patiently(folder.rename, previous)
            patiently(staged.rename, folder)
        except PermissionError:
            kept = _set_aside(staged, folder)
            raise BuildError(
                f"{folder}: cannot be replaced, as {_held(folder)} is open in another program. The new report is "
                f"in {kept}, and any earlier one is unchanged. Close the file and build again, or use that folder."
            ) from None
    finally:
        try:
            _settle(folder, staged, previous)
        finally:
            lock.release()


def _refuse_if_held(folder: Path, previous: Path) -> None:
    """Windows cannot rename a folder that holds an open file, and only trying tells. So try before the work."""
    if folder.is_dir():
        try:
            patiently(folder.rename, previous)
        except PermissionError:
            raise BuildError(
                f"{folder}: cannot be replaced, as {_held(folder)} is open in another program, or is read-only. "
                "Close it and build again, or choose another --out."
            ) from None
        patiently(previous.rename, folder)


def _held(folder: Path) -> str:
    """The name of a file that cannot be opened for writing. A viewer may hold one that can be."""
    for path in sorted(folder.glob("[!.~]*.*")):
        try:
            path.open("r+b").close()
        except OSError:
            return path.name
    return "a file in it, such as the PDF,"


def _set_aside(staged: Path, folder: Path) -> Path:
    names = (folder.with_name(f"{folder.name}-new{f'-{number}' * (number > 1)}") for number in count(1))
    kept = next(name for name in names if not name.exists())
    try:
        patiently(staged.rename, kept)
    except PermissionError:  # what is held is one of the new files
        shutil.copytree(staged, kept)
    return kept


def _settle(folder: Path, staged: Path, previous: Path) -> None:
    if previous.is_dir() and not folder.exists():
        patiently(previous.rename, folder)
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
