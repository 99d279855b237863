"""What a change would do to customers, found before it is made."""
