"""What is recorded of each change, and where it is sent."""
