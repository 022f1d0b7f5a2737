"""The sections of the benchmark. Each has `run(quick)`, which yields the rows of one CSV."""
