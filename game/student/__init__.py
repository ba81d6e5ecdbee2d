"""A student's own quaternion functions: `check` reports, `marks` marks a class, `live` runs the game on them."""
