"""Times `linepricing build` against the stock way of running notebooks, and against the number of customers.

Run it as `python benchmarks/build.py` on an otherwise idle machine.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import nbformat
import pandas as pd

from pricing_lib.case.folder import find_case, list_cases
from pricing_lib.files import bundled
from pricing_lib.report.builder import SERIES

CASE = "eil-2023"
NOTEBOOKS = sorted(bundled("notebooks").glob(SERIES))


def run(*arguments: object) -> None:
    result = subprocess.run([sys.executable, "-m", *map(str, arguments)], capture_output=True, text=True)
    if result.returncode:
        raise SystemExit(result.stderr)


def build_the_stock_way(out: Path) -> None:
    """A papermill command and an nbconvert command for each notebook. It makes no PDF and no workbook."""
    for path in NOTEBOOKS:
        run("papermill", path, out / path.name, "-p", "case", CASE)
        run("nbconvert", "--to", "html", out / path.name)


def outputs(path: Path) -> list[object]:
    return [cell.get("outputs") for cell in nbformat.read(path, as_version=4).cells]


def with_customers(count: int, folder: Path) -> Path:
    """The made-up network, with its individual customers' load divided among `count` of them."""
    inputs = shutil.copytree(find_case("example"), folder / f"customers-{count}") / "inputs"
    few = pd.read_csv(inputs / "individuals.csv")
    many = few.iloc[[at % len(few) for at in range(count)]].assign(icp=[f"ICP{at:05}" for at in range(count)])
    loads = [column for column in few if column.endswith(("_mwh", "peak_kva", "coincident_kva"))]
    many[loads] = many[loads] * len(few) / count
    many.to_csv(inputs / "individuals.csv", index=False)
    parameters = pd.read_csv(inputs / "parameters.csv", index_col=0)
    parameters.loc[["network_kva_km", "network_transformer_ratio"], "value"] *= count / len(few)
    parameters.to_csv(inputs / "parameters.csv")
    return inputs.parent


def compare(sides: dict[str, Callable[[], None]], repeats: int) -> None:
    """Run the two sides in turn, so that both meet the same conditions."""
    seconds: dict[str, list[float]] = {name: [] for name in sides}
    for _ in range(repeats):
        for name, side in sides.items():
            start = time.perf_counter()
            side()
            seconds[name].append(time.perf_counter() - start)
    for name, times in seconds.items():
        print(f"{name}: {median(times):.1f} s (from {min(times):.1f} to {max(times):.1f})")
    first, second = map(median, seconds.values())
    print(f"ratio: {first / second:.1f}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch)

        def building(*cases: object) -> Callable[[], None]:
            return lambda: run("pricing_lib", "build", *cases, "--out", out / "reports")

        compare(
            {"the stock way": lambda: build_the_stock_way(out), "linepricing build": building(CASE)}, repeats
        )
        for path in NOTEBOOKS:
            if outputs(out / path.name) != outputs(out / "reports" / CASE / "notebooks" / path.name):
                raise SystemExit(f"{path.name}: the two ways give different outputs.")
        print("Both ways give the same outputs, charts included.\n")
        compare(
            {f"{count:,} customers": building(with_customers(count, out)) for count in (2000, 200)}, repeats
        )

        def one_by_one() -> None:
            for name in list_cases():
                building(name)()

        compare({"every case, one by one": one_by_one, "build --all": building("--all")}, 1)


if __name__ == "__main__":
    main()
