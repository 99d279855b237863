"""The grantbook command."""
