"""Granting entitlements, and storing what changes in them."""
