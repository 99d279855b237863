"""The catalog as a file: what one asks for, what is stored, and the difference."""
