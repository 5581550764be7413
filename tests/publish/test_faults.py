"""Whatever stops a build, the last good report stays whole and no kernel is left running."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from pricing_lib import BuildError, InputError, build
from pricing_lib.report.folder import file_hashes, replacing_report

# Records the kernel's process id, where the test can find it.
SIGN_IN = "import os, pathlib, time\npathlib.Path('pid').write_text(str(os.getpid()))"
posix_only = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


@pytest.fixture
def report(tmp_path, monkeypatch):
    """The folder of an earlier report, which the test must leave as it is, with nothing half made beside it."""
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "out/example"
    folder.mkdir(parents=True)
    (folder / "disclosure.pdf").write_text("the last good report")
    (folder / "manifest.json").write_text(json.dumps({"outputs": file_hashes(folder)}))
    return folder


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def kernel_has_signed_in():
    return Path("pid").exists() and Path("pid").read_text()


def kernel_is_gone():
    try:
        return psutil.Process(int(Path("pid").read_text())).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_untouched(report):
    assert (report / "disclosure.pdf").read_text() == "the last good report"
    assert sorted(path.name for path in report.iterdir()) == ["disclosure.pdf", "manifest.json"]
    assert [path for path in report.parent.iterdir() if path.is_dir()] == [report]
    assert kernel_is_gone()


def start_build(notebooks, *cases):
    command = [
        sys.executable,
        "-m",
        "pricing_lib",
        "build",
        *(cases or ["example"]),
        "--out=out",
        f"--notebooks={notebooks}",
    ]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True)


def test_a_failing_cell_is_named(report, series, run_command):
    status, _, errors = run_command(
        "build", "example", "--out=out", "--notebooks", series(["print(1)"], [SIGN_IN, "1 / 0"])
    )
    assert status == 1
    assert errors.splitlines()[-1] == "01_step.ipynb, cell 3 (1 / 0): ZeroDivisionError: division by zero"
    assert_untouched(report)


def test_a_killed_kernel(report, series):
    with pytest.raises(BuildError, match=r"00_step.ipynb, cell 3: the kernel stopped"):
        build("example", "out", notebooks=series([SIGN_IN, "import psutil\npsutil.Process().kill()"]))
    assert_untouched(report)


@posix_only
@pytest.mark.parametrize(
    ("sent", "cases"), [("SIGINT", []), ("SIGTERM", []), ("SIGINT", ["example", "ntl-2020"])]
)
def test_an_interrupt(report, series, sent, cases):
    process = start_build(series([SIGN_IN, "time.sleep(600)"]), *cases)
    wait_until(kernel_has_signed_in)
    started = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(getattr(signal, sent))
    errors = process.communicate(timeout=120)[1]
    assert (process.returncode, errors.splitlines()[-1]) == (130, "Interrupted.")
    assert "Traceback" not in errors
    assert not [child for child in started if child.is_running()]
    assert_untouched(report)


@posix_only
def test_a_build_killed_outright_takes_its_kernel_with_it(report, series):
    process = start_build(series([SIGN_IN, "time.sleep(600)"]))
    wait_until(kernel_has_signed_in)
    process.kill()
    process.communicate()
    wait_until(kernel_is_gone)
    assert (report / "disclosure.pdf").read_text() == "the last good report"


@pytest.mark.parametrize("file", ["disclosure.pdf", "model.xlsx", "figures.csv"])
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk(report, series, monkeypatch, file):
    """The build writes the PDF, and its kernel the other two, so both get the same faulty `open`."""
    faulty_open = f"""
import builtins, io
def open_on_full_disk(path, *arguments, real_open=open, **keywords):
    is_full = {file!r} in str(path) and ".new" in str(path)
    return real_open("/dev/full" if is_full else path, *arguments, **keywords)
builtins.open = io.open = open_on_full_disk
"""
    for name in ("builtins.open", "io.open"):
        monkeypatch.setattr(name, open)  # so that both are put back
    exec(faulty_open, {})
    with pytest.raises(BuildError, match=os.strerror(errno.ENOSPC)):
        build("example", "out", notebooks=series([SIGN_IN, faulty_open]))
    assert_untouched(report)


def test_two_builds_into_one_folder_take_turns(report, series):
    notebooks = series([SIGN_IN, "while not os.path.exists('go'):\n    time.sleep(0.05)\nprint(1)"])
    first = start_build(notebooks)
    wait_until(kernel_has_signed_in)
    second = start_build(notebooks)
    assert "waiting for another build" in second.stderr.readline()
    Path("go").touch()
    for process in (first, second):
        process.communicate(timeout=120)
    assert (first.returncode, second.returncode) == (0, 0)
    written = file_hashes(report)
    del written["manifest.json"]
    assert json.loads((report / "manifest.json").read_text())["outputs"] == written
    assert kernel_is_gone()


def test_a_report_caught_in_mid_swap_is_put_back(report):
    report.rename(report.with_name(".example.old"))
    with pytest.raises(KeyboardInterrupt), replacing_report(report, print):
        raise KeyboardInterrupt
    assert (report / "disclosure.pdf").read_text() == "the last good report"


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_users_files_in_the_report_folder_are_kept(report, is_edited):
    (report / "notes.txt").write_text("mine")
    if is_edited:
        (report / "disclosure.pdf").write_text("annotated")
    with replacing_report(report, print) as staged:
        (staged / "disclosure.pdf").write_text("new")
    kept = {"disclosure-kept-1.pdf": "annotated"} if is_edited else {}
    assert {path.name: path.read_text() for path in report.iterdir()} == {
        "disclosure.pdf": "new",
        "notes.txt": "mine",
    } | kept


def test_a_report_never_replaces_its_own_case(copy_case):
    folder = copy_case("example")
    with pytest.raises(InputError, match="Choose another --out"):
        build(folder, folder.parent)
    assert (folder / "case.yaml").is_file()
