"""Reading limits, balances and the ledger."""
