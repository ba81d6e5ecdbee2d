"""Presenting lessons and lectures in a window: the layout, the drawing and the keys."""
