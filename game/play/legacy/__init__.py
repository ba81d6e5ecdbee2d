"""Frozen steering, so that old replays keep their paths. A normal game uses none of it, and you need not read it."""
