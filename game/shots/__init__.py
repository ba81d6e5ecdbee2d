"""The game's cameras, one in each file, and the director that blends between them. Start with cameras.py."""
