"""Speed and memory targets. Each `bench_*.py` defines `measure()`, which yields `Measurement`s."""
