"""OpenFeature's remote evaluation protocol: features as flags."""
