"""Every write to an entitlement: a file for each kind of call."""
