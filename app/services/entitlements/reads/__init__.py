"""Reading entitlements: by key in `records`, by filter in `lists`, and their parts."""
