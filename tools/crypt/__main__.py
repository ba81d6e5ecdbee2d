"""python -m tools.crypt ROOM FOLDER writes one room as ROOM.glb, and the bot's way through it as ROOM.json."""

import argparse
from pathlib import Path

from game.formats.gltf import write_glb
from game.formats.replay import Replay, write_replay
from game.world.level import load_level
from tools.crypt import ROOMS, build_room, play_room
from tools.walkthrough.bot import LostError

parser = argparse.ArgumentParser(prog="python -m tools.crypt", description="Build one room of the Crypt, to try it.")
parser.add_argument("room", choices=ROOMS)
parser.add_argument("folder", type=Path)
options = parser.parse_args()
options.folder.mkdir(parents=True, exist_ok=True)
path, model = options.folder / f"{options.room}.glb", build_room(ROOMS[options.room])
path.write_bytes(write_glb(model))
print(f"{path}: {sum(len(part.triangles) for node in model.nodes for part in node.mesh)} triangles")
try:
    session = play_room(ROOMS[options.room], load_level(path))
except LostError as error:
    raise SystemExit(f"The bot failed: {error}") from None
write_replay(path.with_suffix(".json"), Replay(session.time, session.history))
print(
    f"{path.with_suffix('.json')}: {session.time:.0f} s.",
    *(f"{each.kind} {each.time:.1f}," for each in session.world.quest.happenings),
)
