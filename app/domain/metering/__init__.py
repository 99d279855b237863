"""Quantities: limits, their counters and the ledger."""
