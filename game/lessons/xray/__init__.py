"""The X-ray view: the follow camera of the game being played, seen from outside, adjusted and broken on purpose."""
