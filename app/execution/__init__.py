"""Parses, limits and runs GraphQL documents. Knows nothing of entitlements."""
