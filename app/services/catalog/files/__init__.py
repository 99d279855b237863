"""Exporting the catalog, and making it match a file."""
