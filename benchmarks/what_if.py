"""Time one move of a what-if control against importing pandas, in turn, for each bundled case.

A move is everything that the user waits for: the model, solving, compliance, both charts and both tables.
Run `python benchmarks/what_if.py`. It exits with 1 if a move takes more than twice as long as the import.
"""

import subprocess
import sys
import time
from statistics import median

from pricing_lib import list_cases, load_case
from pricing_lib.publish.what_if import WhatIf

ROUNDS = 7
MOST = 2.0
_IMPORT = "import time; start = time.process_time(); import pandas; print(time.process_time() - start)"


def import_seconds() -> float:
    return float(subprocess.run([sys.executable, "-c", _IMPORT], capture_output=True, check=True).stdout)


def move_seconds(bench: WhatIf, value: float) -> float:
    before = bench.comparison.target.after
    start = time.process_time()
    bench.controls["Transmission"].value = value
    seconds = time.process_time() - start
    assert bench.comparison.target.after > before, "the move was not recalculated"
    return seconds


def main() -> int:
    print("case,import_pandas_s,move_s,ratio")
    ratios = []
    for case in list_cases():
        if load_case(case).spec.is_prices_only:
            continue
        bench = WhatIf(case)
        pairs = [(import_seconds(), move_seconds(bench, 1.01 + step / 100)) for step in range(ROUNDS)]
        importing, moving = map(median, zip(*pairs, strict=True))
        ratios.append(moving / importing)
        print(f"{case},{importing:.2f},{moving:.2f},{ratios[-1]:.2f}", flush=True)
    return int(max(ratios) > MOST)


if __name__ == "__main__":
    sys.exit(main())
