"""Brings the records of a file in, under the rules of the API, all or none."""
