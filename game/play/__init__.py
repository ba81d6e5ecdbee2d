"""The game without a window: a session, its controls, rewinding and saving. Start with session.py."""
