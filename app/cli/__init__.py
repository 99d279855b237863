"""The grantbook command."""

import gc

# Starting up, and a large reply, each make thousands of objects and hardly a cycle.
gc.set_threshold(100_000, 10, 10)
