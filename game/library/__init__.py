"""What `import slerpcam` offers: the camera, the character and levels, for use in another game.

These classes check their arguments, and convert between that game's units and ours. docs/reference.md lists them.
"""
