"""What Windows does differently, with mocks."""

import asyncio
import codecs
import json
import os
import stat
from pathlib import Path
from types import SimpleNamespace

import pytest

from pricing_lib import BuildError, build, calculate, files, new_case
from pricing_lib.report import kernel
from pricing_lib.report.folder import file_hashes, replacing_report


@pytest.fixture
def held(monkeypatch):
    """Files that are open elsewhere, each with the number of tries that it blocks. So does its folder."""
    tries: dict[Path, float] = {}

    def guard(method):
        real = getattr(Path, method)

        def guarded(path, other="r", *arguments, **keywords):
            is_opening = method == "open"
            for file in tries if not is_opening or "+" in other else ():
                if tries[file] > 0 and file.exists() and (file.is_relative_to(path) or file == other):
                    tries[file] -= 1
                    raise PermissionError(13, "Access is denied")
            return real(path, other, *arguments, **keywords)

        monkeypatch.setattr(
            Path,
            method,
            lambda path, *rest, mode=None, **more: guarded(path, *filter(None, [mode]), *rest, **more),
        )

    for method in ("rename", "replace", "open"):
        guard(method)
    monkeypatch.setattr(files, "_WAITS", (0, 0, 0))
    return tries


@pytest.fixture
def report(tmp_path):
    folder = tmp_path.resolve() / "example"
    folder.mkdir()
    (folder / "disclosure.pdf").write_text("old")
    (folder / "manifest.json").write_text(json.dumps({"outputs": file_hashes(folder)}))
    return folder


def test_a_rebuild_with_the_pdf_open_says_so_before_any_notebook_runs(report, held):
    held[report / "disclosure.pdf"], steps = float("inf"), []
    with pytest.raises(BuildError, match=r"disclosure\.pdf is open in another program"):
        build("example", report.parent, progress=steps.append)
    assert steps == []
    assert (report / "disclosure.pdf").read_text() == "old"


@pytest.mark.parametrize("opened", ["example", ".example.new"])
def test_a_pdf_opened_during_a_build_loses_no_work(report, held, opened):
    with pytest.raises(BuildError, match="example-new"), replacing_report(report, print) as staged:
        (staged / "disclosure.pdf").write_text("new")
        held[report.with_name(opened) / "disclosure.pdf"] = float("inf")
    assert (report / "disclosure.pdf").read_text() == "old"
    assert (report.with_name("example-new") / "disclosure.pdf").read_text() == "new"


def test_a_file_held_for_a_moment_is_waited_for(report, held):
    held[report / "disclosure.pdf"] = 2
    with replacing_report(report, print) as staged:
        (staged / "disclosure.pdf").write_text("new")
        held[staged / "disclosure.pdf"] = 2
    assert (report / "disclosure.pdf").read_text() == "new"
    held[report / "disclosure.pdf"] = 2
    files.write_text(report / "disclosure.pdf", "newer")
    assert (report / "disclosure.pdf").read_text() == "newer"


@pytest.mark.parametrize("tries", [2, float("inf")])
def test_a_new_case_survives_a_virus_scanner(tmp_path, held, monkeypatch, tries):
    monkeypatch.setattr(files.secrets, "token_hex", lambda _: "scratch")
    scanned = tmp_path.resolve() / ".scratch/mine/case.yaml"
    held[scanned] = tries
    assert calculate(new_case(tmp_path / "mine", "starter")).warnings == []
    assert held[scanned] in (0, float("inf"))
    assert [path.name for path in tmp_path.iterdir()] == ["mine"]


def test_a_new_case_is_never_inside_a_private_folder(tmp_path, monkeypatch):
    """On Windows a folder made with the mode 0o700 passes its privacy on to all that is made in it."""
    modes, real = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.append(mode), real(path, mode)))
    folder = new_case(tmp_path / "mine", "starter", next_year=True, workbook=True)
    assert set(modes) == {0o777}
    (tmp_path / "plain").touch()
    assert stat.S_IMODE((folder / "case.yaml").stat().st_mode) == stat.S_IMODE(
        (tmp_path / "plain").stat().st_mode
    )


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("platform", ["win32", "linux"])
def test_the_kernel_starts_on_a_selector_loop_and_the_callers_policy_returns(monkeypatch, platform):
    class Selector(asyncio.DefaultEventLoopPolicy):
        pass

    usual, seen = asyncio.get_event_loop_policy(), []
    monkeypatch.setattr(kernel, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(asyncio, "WindowsSelectorEventLoopPolicy", Selector, raising=False)
    monkeypatch.setattr(
        kernel.WarmKernel, "start_kernel", lambda *_, **__: seen.append(asyncio.get_event_loop_policy())
    )
    with pytest.raises(KeyboardInterrupt), kernel.warm_kernel():
        raise KeyboardInterrupt
    assert isinstance(seen[0], Selector) == (platform == "win32")
    assert asyncio.get_event_loop_policy() is usual


def test_the_guide_needs_no_powershell_script():
    guide = (Path(__file__).parents[2] / "docs/automation.md").read_text(encoding="utf-8")
    assert "$env:Path" in guide


def test_csv_files_have_a_mark_for_excel_and_standard_output_has_none(tmp_path, run_command):
    folder = new_case(tmp_path / "mine", "starter", next_year=True)
    for name in ("individuals", "previous_prices"):  # one copied with its macrons, and one written
        data = (folder / f"inputs/{name}.csv").read_bytes()
        assert data.startswith(codecs.BOM_UTF8) and data.count(codecs.BOM_UTF8) == 1
    assert not (folder / "case.yaml").read_bytes().startswith(codecs.BOM_UTF8)
    assert run_command("calc", folder)[1][0].isalpha()
