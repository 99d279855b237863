"""Writes to the ledger, each within `frame`."""
