import ast
import dataclasses
import random
from importlib.util import find_spec
from pathlib import Path

import pytest

from game.formats.bindings import rebind
from game.formats.errors import InputError
from game.formats.key_names import KEY_NAMES, key_names
from game.formats.overrides import apply_assignment, apply_values
from game.settings import KeySettings, Settings


def test_every_key_of_pyglet_has_one_name_here():
    source = Path(find_spec("pyglet").origin).parent / "window" / "key.py"  # Importing it would need a display.
    symbols = {
        line.targets[0].id: line.value.value
        for line in ast.parse(source.read_text(encoding="utf-8")).body
        if isinstance(line, ast.Assign) and isinstance(line.value, ast.Constant)
    }
    symbols = {name: symbol for name, symbol in symbols.items() if not name.startswith(("MOTION_", "MOD_", "__"))}
    assert sorted(symbols[name] for name in KEY_NAMES) == sorted(set(symbols.values()))
    for name, symbol in symbols.items():
        assert [symbols[each] for each in key_names(name.lower())] == [symbol]


@pytest.mark.parametrize(
    ("typed", "names"),
    [
        ("Shift", "LSHIFT RSHIFT"),
        ("Right Ctrl", "RCTRL"),
        ("esc", "ESCAPE"),
        ("1", "_1"),
        (1, "_1"),
        ("left arrow", "LEFT"),
        ("ArrowUp", "UP"),
        ("Page-Down", "PAGEDOWN"),
        ("numpad 8", "NUM_8"),
        ("num -", "NUM_SUBTRACT"),
        ("-", "MINUS"),
        (",", "COMMA"),
        ("[", "BRACKETLEFT"),
        ("Space bar", "SPACE"),
        (["w", "W", "up"], "W UP"),
        ("i, up", "I UP"),
        ('["i", "up"]', "I UP"),
        ([], ""),
        ("None", ""),
    ],
)
def test_keys_as_people_type_them(typed, names):
    assert key_names(typed) == tuple(names.split())


@pytest.mark.parametrize(
    ("typed", "cause"), [("spcae", 'Did you mean "space"'), ("zzzz", "a letter"), (True, "such as"), ([["w"]], "list")]
)
def test_what_is_no_key_is_refused(typed, cause):
    with pytest.raises(InputError, match=cause):
        key_names(typed)


@pytest.mark.parametrize("chosen", [{"jump": "e"}, {"jump": "e", "use": "e"}, {"use": "e", "jump": "e"}])
def test_a_choice_beats_a_default_even_one_that_is_written_out(chosen):
    settings = Settings()
    warnings = apply_values(settings, {"keys": chosen}, "mine")
    assert (settings.keys.jump, settings.keys.use) == (("E",), ("SPACE",))
    assert warnings == ["mine: another action has E, so keys.use now has SPACE."]


def test_of_two_choices_the_later_wins():
    settings = Settings()
    apply_values(settings, {"keys": {"use": "j", "jump": "j"}}, "mine")
    assert settings.keys.jump == ("J",)
    apply_assignment(settings, "keys.mute=j")
    assert (settings.keys.mute, settings.keys.jump) == (("J",), ("M",))


def test_rebinding_returns_what_to_save():
    keys = KeySettings()
    assert rebind(keys, "jump", "UP") == {"keys.jump": ("UP",), "keys.forward": ("W",)}
    assert rebind(keys, "mute", "ESCAPE") == {"keys.mute": ("ESCAPE",), "keys.pause": ("M",)}


def test_no_run_of_rebinding_shares_a_key_or_loses_the_menu():
    generator, keys, refusals = random.Random(1), KeySettings(), 0
    for _ in range(500):
        action = generator.choice(["pause", "jump", "use", "forward"])
        names = tuple(generator.sample(["ESCAPE", "SPACE", "E", "W", "J"], generator.randrange(3)))
        before = dataclasses.replace(keys)
        try:
            rebind(keys, action, names)
        except InputError:
            refusals += 1
            assert keys == before
        else:
            assert getattr(keys, action) == names
        bound = [name for each in vars(keys).values() for name in each]
        assert keys.pause
        assert len(bound) == len(set(bound))
    assert 0 < refusals < 250
