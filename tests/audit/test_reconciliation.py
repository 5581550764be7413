"""Verdicts on a small printed table, added to the made-up network."""

import pytest

from pricing_lib import InputError, calculate, reconcile

TABLES = """
tables:
  printed:
    title: Printed
    section: "1"
    columns: {value: $}
    checks: {result/value: "%s"}
    undisclosed: {"[ab]/*": Needs the ledger.}
"""


@pytest.fixture
def folder(copy_case):
    folder = copy_case("example")
    (folder / "published").mkdir()
    return folder


@pytest.fixture
def judge(folder):
    def verdict(formula, printed, errata=""):
        (folder / "published/tables.yaml").write_text(TABLES % formula)
        (folder / "published/printed.csv").write_text(f"row,value\na,6.30\nb,200\nresult,{printed}\n")
        (folder / "errata.yaml").write_text(errata or "findings: []")
        return reconcile(calculate(folder)).rows

    return verdict


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("1260", "agrees"),
        ("1264", "agrees"),
        ("1265", "differs"),
        ("1264.2", "agrees"),
        ("1264.21", "differs"),
    ],
)
def test_the_tolerance_is_what_rounding_allows(judge, printed, verdict):
    # 200 × 0.005 + 6.30 × 0.5 = 4.15, and half of the result's own last digit.
    row = judge("{./a/value} * {./b/value}", printed)[-1]
    assert (row.basis, row.verdict) == ("step", verdict)


def test_a_figure_that_cannot_be_computed_says_what_it_needs(judge):
    row = judge("{./b/value}", "200")[0]
    assert (row.verdict, row.computed, row.note) == ("undisclosed", None, "Needs the ledger.")


def test_a_models_figure_lends_its_id(judge):
    row = judge("{revenue/return_on_assets/value}", "5880000")[-1]
    assert (row.figure, row.basis, row.verdict) == ("revenue/return_on_assets/value", "inputs", "agrees")


@pytest.mark.parametrize(("printed", "verdict"), [("210", "erratum"), ("211", "differs")])
def test_an_erratum_covers_no_more_than_it_states(judge, printed, verdict):
    errata = """findings:
      - {id: E1, verdict: erratum, section: "1", title: T, cause: C, figures: printed/*, up_to: {amount: 10}}"""
    row = judge("{./b/value}", printed, errata)[-1]
    assert (row.verdict, row.is_unexplained) == (verdict, verdict == "differs")


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("sum({./*/value})", 206.3),
        ("sum({groups/*/connections where class=residential})", 13_900),
        ("sum({groups/RES*/connections} * {groups/RES*/capacity_kva})", 204_300),
        ("round(max({./a/value}, -{./b/value}) / 4, 1)", 1.6),
    ],
)
def test_the_notation_of_checks(judge, formula, value):
    assert judge(formula, "1")[-1].computed.value == pytest.approx(value)


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("open('x')", "may use only"),
        ("2 ** 99999999", "does not come to an ordinary number"),
        ("{./c/value}", "does not exist"),
        ("1 +", "is not arithmetic"),
        ("1 / 0", "divide by zero"),
    ],
)
def test_a_check_is_arithmetic_and_never_code(judge, formula, message):
    with pytest.raises(InputError, match=message):
        judge(formula, "1")


def test_a_bound_counts_only_when_it_is_broken(judge):
    assert judge("max({value}, {./b/value})", "150")[-1].verdict == "differs"
    with pytest.raises(InputError, match="has no check, and is not listed as undisclosed"):
        judge("max({value}, {./b/value})", "250")


FINDING = "  - {id: %s, verdict: erratum, section: '1', title: T, cause: C, %s}\n"


@pytest.fixture
def recorded(judge, folder, run_command):
    """A result printed as 250 and computed as 200, with that difference on record."""
    errata = "findings:\n" + FINDING % ("E1", "figures: printed/*")
    assert judge("{./b/value}", "250", errata)[-1].is_unexplained
    assert run_command("differences", folder, "--write")[0] == 0
    return lambda printed: judge("{./b/value}", printed, errata)[-1]


def test_the_record_is_drafted_by_figure_and_size(recorded, folder):
    assert (folder / "differences.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "figure,basis,difference,finding",
        "printed/result/value,step,-50,E1",
    ]


@pytest.mark.parametrize(
    ("printed", "is_known"), [("250", True), ("249", False), ("205", False), ("150", False)]
)
def test_a_cause_covers_only_the_difference_that_it_was_written_for(recorded, printed, is_known):
    assert recorded(printed).is_unexplained != is_known


def test_a_record_saved_by_a_spreadsheet_reads_the_same(recorded, folder):
    text = "Figure;Basis;Difference;Finding\r\n\r\nprinted/result/value;Step;(50,0);E1\r\n"
    (folder / "differences.csv").write_text(text, encoding="utf-16")
    assert recorded("250").verdict == "erratum"


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("x,step,-50,E2", 'row 2, column "finding": errata.yaml has no'),
        ("x,step,,E1", '"difference": is empty'),
    ],
)
def test_a_faulty_record_is_refused_and_can_be_drafted_again(recorded, folder, run_command, row, message):
    (folder / "differences.csv").write_text(f"figure,basis,difference,finding\n{row}\n")
    status, _, errors = run_command("check", folder)
    assert (status, message in errors) == (2, True)
    assert run_command("differences", folder, "--write")[0] == 0
    assert row in (folder / "differences.csv.bak").read_text()
    assert run_command("check", folder)[0] == 0


def test_a_difference_that_has_gone_is_a_warning(recorded, folder, run_command):
    recorded("200")
    status, _, errors = run_command("check", folder)
    assert (status, "no check shows 1 recorded difference" in errors) == (0, True)


def test_drafting_excuses_no_difference_that_has_no_finding(judge, folder, run_command):
    judge("{./b/value}", "250")
    assert run_command("differences", folder, "--write")[0] == 1
    assert run_command("check", folder)[0] == 1


def test_findings_are_ranked_by_dollars(judge, folder):
    stakes = {"E1": "headline: true", "E2": "at_stake: '$1,000'", "E3": "at_stake: '-{printed/b/value} * 6'"}
    judge("{./b/value}", "200", "findings:\n" + "".join(FINDING % found for found in stakes.items()))
    findings = reconcile(folder).findings_table().fillna(0)
    assert list(zip(findings["id"], findings["at_stake"], strict=True)) == [
        ("E3", 1200),
        ("E2", 1000),
        ("E1", 0),
    ]
