"""The other cameras, one a file, and the director that blends between them."""
