"""Reads and writes the files of `grantbook import` and `export`. Knows nothing of the database."""
