"""The rules, with no I/O: whoever calls them passes the time in."""
