"""The X-ray: the running game's follow camera, seen from outside, with controls to tune it and to break it."""
