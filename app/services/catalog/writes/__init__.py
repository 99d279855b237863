"""Edits to the catalog. Each waits for the grants in progress."""
