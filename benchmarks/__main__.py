"""`python -m benchmarks [NAME...]` prints a Markdown table, and exits with 1 if a target is missed."""

import importlib
import sys
from pathlib import Path


def main(names: list[str]) -> int:
    names = names or sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    missed = False
    print("| Benchmark | Measured | Target |\n|---|---|---|")
    for name in names:
        for row in importlib.import_module(f"benchmarks.bench_{name}").measure():
            missed |= row.missed
            value = f"{row.value:,.0f}" if row.value >= 100 else f"{row.value:.3g}"
            print(f"| {row.name} | {value} {row.unit} | {row.target}{' (missed)' if row.missed else ''} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
