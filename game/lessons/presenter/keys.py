"""The presenter's keys. They are in a module of their own because the game also reads the page keys."""

# Each command, with pyglet's names for its keys. A clicker sends Page Down and Page Up, or sometimes the arrows.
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
