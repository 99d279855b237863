"""Definitions, facets and plans."""
