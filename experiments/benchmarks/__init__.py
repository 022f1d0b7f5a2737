"""The sections of `python -m experiments.benchmark`. Each has `run(quick)`, which yields the rows of one CSV."""
