"""Use cases: authorize, lock, decide, write, emit."""
