"""Benchmarks against general solvers. Run `python -m benchmarks --help`."""
