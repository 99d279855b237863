"""Reading entitlements: by key in `records`, by filter in `lists`."""
