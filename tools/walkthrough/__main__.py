"""python -m tools.walkthrough [temple] [crypt] rewrites the walkthroughs, after a change to a level or the moves."""

import sys

from game.formats.assets import asset_path
from game.formats.replay import write_replay
from game.world.level import load_level
from tools import crypt
from tools.walkthrough import play_temple, record
from tools.walkthrough.bot import LostError

PLANS = {"temple": (play_temple, "walkthrough.json"), "crypt": (crypt.play, "crypt-walkthrough.json")}

for name in sys.argv[1:] or PLANS:
    if name not in PLANS:
        raise SystemExit(f"There is no level {name!r}. Choose from {', '.join(PLANS)}.")
    plan, file = PLANS[name]
    try:
        replay = record(load_level(asset_path(f"{name}.glb")), plan)
    except LostError as error:
        raise SystemExit(f"The walkthrough of the {name} failed: {error}") from None
    write_replay(asset_path(file), replay)
    print(f"{asset_path(file)}: {len(replay.events)} events in {replay.seconds:.0f} s")
