"""Turning a session into a picture: this package decides what to draw, and game/render/ makes the OpenGL calls."""
