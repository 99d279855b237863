"""The vendor's customers."""
