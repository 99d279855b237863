"""What can be granted, and on which terms."""
