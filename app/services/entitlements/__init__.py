"""What organizations were granted."""
