"""Benchmarks. Each reports ratios from one run; docs/reference/performance.md has the method."""
