"""A student's own quaternion functions: `check` marks them, and `live` runs the game on them."""
