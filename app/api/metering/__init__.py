"""Limits, balances and the ledger."""
