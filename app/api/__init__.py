"""Strawberry types, queries and mutations, one module per noun."""
