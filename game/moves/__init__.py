"""The explorer's moves, one a file, and the body that they drive."""
