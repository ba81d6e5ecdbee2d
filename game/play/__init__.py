"""The game with no window: a session, its controls, and rewinding."""
