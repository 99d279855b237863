"""Spreadsheet files: each format gives sheets, and sheets.py reads them all alike."""
