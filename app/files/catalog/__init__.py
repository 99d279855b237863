"""The catalog as YAML: our own layout, and Pricing2Yaml."""
