"""What an organization was granted, and how that changes over time."""
