"""The character's moves, one in each file, and the body that they act on."""
