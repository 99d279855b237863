"""Moving entitlements in and out as files."""
