"""Granting entitlements, and changing them within `frame`."""
