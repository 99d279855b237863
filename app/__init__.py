"""Grantbook: a self-hosted entitlement server."""
