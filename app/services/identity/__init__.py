"""Who is calling: keys, tokens and identity providers."""
