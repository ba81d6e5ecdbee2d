"""The presenter's keys. The game reads a clicker too, and need not import the presenter for that."""

# By pyglet's names for keys. A clicker sends Page Down and Page Up, or sometimes the arrows.
COMMANDS = {
    "next": ("PAGEDOWN", "RIGHT", "NUM_PAGE_DOWN"),
    "back": ("PAGEUP", "LEFT", "NUM_PAGE_UP"),
    "up": ("UP",),
    "down": ("DOWN",),
    "open": ("ENTER", "NUM_ENTER"),
    "pause": ("SPACE",),
    "slow": ("Z",),
    "reset": ("R",),
    "code": ("C",),
    "theme": ("T",),
    "keys": ("H", "F1"),
    "fullscreen": ("F11",),
    "blank": ("B", "PERIOD", "NUM_DECIMAL"),
    "leave": ("ESCAPE",),
}
