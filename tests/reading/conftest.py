import pytest

from pricing_lib import InputError, calculate


@pytest.fixture(scope="session")
def values_of():
    return lambda model: {figure.id: figure.value for figure in model.ledger}


@pytest.fixture(scope="session")
def starter(values_of):
    return values_of(calculate("starter"))


@pytest.fixture
def typed(copy_case, edit):
    """A copy of a case with text replaced, given as file, old and new. With no old text, a line is added."""

    def make(*edits, case="starter"):
        folder = copy_case(case)
        for name, old, new in zip(edits[::3], edits[1::3], edits[2::3], strict=True):
            path = folder / (name if "." in name else f"inputs/{name}.csv")
            if old:
                edit(path, old, new)
            else:
                path.write_text(f"{path.read_text(encoding='utf-8')}{new}\n", encoding="utf-8")
        return folder

    return make


@pytest.fixture
def refusal():
    """The message with which `calculate` refuses these arguments."""

    def message(*arguments, **keywords):
        with pytest.raises(InputError) as caught:
            calculate(*arguments, **keywords)
        return str(caught.value)

    return message


@pytest.fixture
def tiny(tmp_path):
    """The smallest case, with these lines of price components, these prices, and any more tables."""

    def make(components, prices, tables=""):
        (tmp_path / "tiny/inputs").mkdir(parents=True)
        files = {
            "case.yaml": "format: 1\nnetwork: Kea Lines\nyear_start: 2027-04-01\n"
            f"tables:\n  groups: {{columns: {{connections: ICP}}}}\n  pools:\n  prices:\n{tables}"
            "revenue: {lines: {costs: {pools: lines}}, target: costs}\n"
            "pools: {lines: {part: distribution, weights: {connections: 1}}}\n"
            f"price_components:\n{components}",
            "inputs/groups.csv": "code,connections\nHOME,900\nSHOP,100\n",
            "inputs/pools.csv": "pool,amount\nlines,400000\n",
            "inputs/prices.csv": f"code,{prices}\n",
        }
        for name, text in files.items():
            (tmp_path / "tiny" / name).write_text(text, encoding="utf-8")
        return tmp_path / "tiny"

    return make
