"""The temple and its walkthrough, read once."""

from functools import cache

from game.formats.assets import asset_path
from game.formats.replay import read_replay
from game.world.level import load_level


@cache
def temple():
    return load_level(asset_path("temple.glb"))


@cache
def walkthrough():
    return read_replay(asset_path("walkthrough.json"))
