"""The tutorial can be followed as it is written."""

import re
import shlex
from pathlib import Path

import openpyxl
import pytest

from pricing_lib import calculate
from pricing_lib.analysis.review import review_lines
from pricing_lib.report.public import public_model
from pricing_lib.report.sections import text_warnings

TUTORIAL = (Path(__file__).parent.parent / "docs/tutorial.md").read_text(encoding="utf-8")
STEP = re.compile(
    r"```(?P<kind>sh|yaml)\n(?P<text>.*?)```|[Ss]heets?\s(?P<sheets>`\w+`(?: and `\w+`)?):\n\n(?P<table>\|.*?)\n\n"
    r"|delete the sheets (?P<deleted>.*?), and their",
    re.DOTALL,
)
FIRST_HEADING_ROW = 3


def cells(line):
    return [cell.strip() or None for cell in line.split("|")[1:-1]]


def replace_key(path, key, new="", indent=""):
    """A key's line, and those indented under it."""
    old = re.compile(rf"^{indent}{key}:.*\n(?:{indent} .*\n)*", re.MULTILINE)
    text, count = old.subn(lambda _: new, path.read_text(encoding="utf-8"), count=1)
    assert count, key
    path.write_text(text, encoding="utf-8")


def follow(folder, run_command):
    for step in STEP.finditer(TUTORIAL):
        if step["kind"] == "sh":
            for _, *arguments in map(shlex.split, step["text"].splitlines()):
                if arguments[0] != "build":  # the starter's build is tested with its public copy
                    assert run_command(*arguments)[0] == 0, arguments
        elif step["kind"] == "yaml":
            indent = re.match(" *", step["text"])[0]
            for part in re.finditer(rf"^{indent}(\w+):.*\n(?:{indent} .*\n)*", step["text"], re.MULTILINE):
                replace_key(folder / "case.yaml", part[1], part[0], indent)
        elif step["deleted"]:
            book = openpyxl.load_workbook(folder / "inputs/model.xlsx")
            for name in re.findall(r"`(\w+)`", step["deleted"]):
                del book[name]
                replace_key(folder / "case.yaml", name, indent="  ")
            book.save(folder / "inputs/model.xlsx")
        else:
            book = openpyxl.load_workbook(folder / "inputs/model.xlsx")
            header, _, *rows = map(cells, step["table"].splitlines())
            for name in re.findall(r"`(\w+)`", step["sheets"]):
                book[name].delete_rows(FIRST_HEADING_ROW, book[name].max_row)
                for row in (header, *rows):
                    book[name].append(row)
            book.save(folder / "inputs/model.xlsx")
    replace_key(folder / "case.yaml", "made_up")


def test_it_ends_in_a_network_that_collects_its_target_and_may_be_published(
    tmp_path, monkeypatch, run_command
):
    monkeypatch.chdir(tmp_path)
    follow(tmp_path / "mine", run_command)
    model = calculate("mine")
    target = 52e6 * (0.058 - 0.02) + 2.1e6 + 510e3 + 1.9e6 + 2.2e6 + 1.8e6 + 170e3
    assert list(model.tariff.codes) == ["HOME", "SMALL", "BIZ", "IRRIG"]
    assert model["revenue/total/target"].value == pytest.approx(target)
    assert model["revenue/total/collected"].value == pytest.approx(target, rel=5e-4)
    assert not review_lines(model)
    assert ["still describe" in warning for warning in model.warnings] == [True]
    assert not text_warnings(model) and not public_model(model, tmp_path / "scratch").warnings


@pytest.mark.parametrize("line", TUTORIAL.partition("| Without |")[2].splitlines()[2:])
def test_the_starter_calculates_without(copy_case, edit, line):
    folder = copy_case("starter")
    without, sheets, others = cells(line)
    if "low-user" in without:
        for path in [*folder.glob("inputs/*.csv"), folder / "text/groups.md"]:
            text = re.sub(r".*(\bLOW\b|Residential low user).*\n", "", path.read_text(encoding="utf-8"))
            path.write_text(text, encoding="utf-8")
        edit(folder / "case.yaml", ", merge: {LOW: RES}", "")
    for name in re.findall(r"`(\w+)`", sheets or ""):
        (folder / f"inputs/{name}.csv").unlink()
        replace_key(folder / "case.yaml", name, indent="  ")
    for key, indent in (("individual_prices", ""), ("roadmap", ""), ("confidential", "  ")):
        if f"`{key}`" in (others or ""):
            replace_key(folder / "case.yaml", key, indent=indent)
    if "previous_target" in line:
        edit(folder / "inputs/revenue.csv", "previous_target,Last year's target revenue,15520000,$\n", "")
    if "non_standard_contracts" in line:
        edit(folder / "text/non_standard_contracts.md", "{{all_charges/individuals/total}}", "nothing")
    model = calculate(folder, solve=True)
    assert not model.warnings and not text_warnings(model)
