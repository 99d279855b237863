"""Parses, measures and runs GraphQL documents. Knows nothing of entitlements."""
