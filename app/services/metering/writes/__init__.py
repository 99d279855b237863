"""Writes to the ledger, each made through `submitting`."""
