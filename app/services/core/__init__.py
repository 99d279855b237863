"""What every use case stands on: the session, its scope, transactions and paging."""
