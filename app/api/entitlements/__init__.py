"""Entitlements: their two views, granting and the lifecycle."""
