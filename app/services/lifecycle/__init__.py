"""Changing an entitlement that exists, within `frame`."""
