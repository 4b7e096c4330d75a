"""Measures edls and its cores, and writes the tables of docs/benchmarks.md. `make bench` runs it."""
