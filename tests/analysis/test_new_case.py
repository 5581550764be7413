import pytest

from pricing_lib import calculate, list_cases, new_case
from pricing_lib.analysis.reasons import change_since_last_year
from pricing_lib.case.folder import case_files, find_case


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in case_files(folder)}


@pytest.mark.parametrize(("arguments", "source"), [([], "example"), (["--from", "eil-2023"], "eil-2023")])
def test_a_copy_is_the_whole_case(run_command, tmp_path, arguments, source):
    assert run_command("new", tmp_path / "a" / "Ōtautau lines", *arguments)[0] == 0
    assert contents(tmp_path / "a" / "Ōtautau lines") == contents(find_case(source))


def test_nothing_is_overwritten_or_left_behind(run_command, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for arguments in ([tmp_path], [tmp_path / "notes.txt"], [tmp_path / "x", "--from", "nowhere"]):
        assert run_command("new", *arguments)[0] == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("notes.txt", "mine")]


def test_an_empty_folder_is_filled(tmp_path):
    assert (new_case(tmp_path) / "case.yaml").is_file()


@pytest.mark.parametrize("name", list_cases())
def test_next_year_keeps_the_numbers_and_drops_the_document(model_of, tmp_path, name):
    old, new = model_of(name), calculate(new_case(tmp_path / "next", name, next_year=True))
    assert {path.name for path in new.case.folder.iterdir()} == {"case.yaml", "inputs"} | (
        {"text"} if old.case.spec.source is None else set()
    )
    assert new.case.spec.year_start == old.case.spec.year_end
    assert new.case.spec.source is None and not new.case.spec.clauses
    assert {(f.kind, f.origin.source) for f in new.ledger if f.origin and "price_rules" not in f.id} == {
        ("assumed", "")
    }
    if not old.case.spec.is_prices_only:
        assert new["revenue/previous_target/value"].value == pytest.approx(
            old["revenue/total/target"].value, abs=0.005
        )
    for code, prices in old.tariff.prices.items():
        for component, price in prices.items():
            assert new[f"previous_prices/{code}/{component}"].value == pytest.approx(price.value, rel=1e-14)
    for figure in old.ledger:
        if figure.origin and not any(
            word in figure.id
            for word in ("previous", "conventions", "price_rules", "roadmap_years", "/hours")
        ):
            assert new[figure.id].value == figure.value


def test_a_second_year_explains_its_change_from_the_first(small_folder, tmp_path, edit):
    (small_folder / "inputs/revenue.csv").write_text("Line;Value\nallowed;400.000,50\n", encoding="utf-16")
    first = new_case(tmp_path / "first", small_folder, next_year=True)
    edit(first / "inputs/pools.csv", "390000", "395000")
    second = new_case(tmp_path / "second", first, next_year=True)
    edit(second / "inputs/pools.csv", "395000", "402000")
    model = calculate(second)
    assert change_since_last_year(model).reasons == {"Costs": 7000}
    assert model["revenue/total/allowable"].value == 400_000.5
    assert model["price_rules/low_user_cap/value"].value == 0.3
    assert "year_start: 2022-04-01  # a year of" in (second / "case.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "pool",
    [
        "{source: '1', kind: assumed, part: distribution, weights: {connections: 1}}",
        "{part: distribution, weights: {connections: 1}, source: '1', kind: assumed}",
        "\n    source: >-\n      Section\n    kind: assumed\n    part: distribution\n    weights: {connections: 1}",
        "\n    part: distribution\n    weights: {connections: 1}\n    source: |\n      Section one\n    # kept",
    ],
)
def test_sources_are_dropped_however_the_yaml_is_laid_out(small_folder, tmp_path, edit, pool):
    edit(small_folder / "case.yaml", "{part: distribution, weights: {connections: 1}}", pool)
    edit(small_folder / "case.yaml", "pools: {}", "pools:\n    source: '2'\n    kind: assumed")
    text = (new_case(tmp_path / "next", small_folder, next_year=True) / "case.yaml").read_text(
        encoding="utf-8"
    )
    assert "source" not in text and "kind" not in text and "Section" not in text
    assert ("# kept" in text) == ("# kept" in pool)
