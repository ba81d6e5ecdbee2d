"""The keys and actions that input.py treats specially, whatever the player's key bindings are."""

from pyglet.window import key

from game.formats.key_names import KEY_NAMES
from game.lessons.presenter.keys import COMMANDS

NAME_OF_SYMBOL = {getattr(key, name): name for name in KEY_NAMES}  # pyglet's number for a key, and the settings' name
DIGIT_KEYS = {f"{prefix}_{digit}": digit for prefix in ("", "NUM") for digit in range(10)}
ENTER_KEYS = ("ENTER", "NUM_ENTER")
# These keys always operate the menu, whatever the player's key bindings are.
MENU_KEYS = {"UP": "forward", "DOWN": "back", "LEFT": "turn_left", "RIGHT": "turn_right", "ESCAPE": "pause"}
# The keys that a presentation clicker sends. Left and Right are excluded, because they turn the character.
CLICKER_KEYS = {
    getattr(key, name): command
    for command in ("next", "back", "blank")
    for name in COMMANDS[command]
    if name not in ("LEFT", "RIGHT")
}
MOVEMENT_ACTIONS = ("forward", "back", "turn_left", "turn_right")
KEPT_AT_THE_TITLE = ("lessons", "fullscreen", "mute")  # every other action starts play
