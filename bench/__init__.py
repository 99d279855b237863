"""Benchmarks. Each reports ratios from one run; docs/performance.md has the method."""
