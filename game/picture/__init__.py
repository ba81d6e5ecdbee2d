"""From a session to a picture of it. game/render/ makes the OpenGL calls."""
