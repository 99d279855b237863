"""Strawberry types, queries and mutations, by subject."""
