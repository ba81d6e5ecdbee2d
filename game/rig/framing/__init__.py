"""Choosing what the camera looks at, and from how far. Start with framing.py."""
