"""python -m tools.walkthrough rewrites assets/walkthrough.json. Run it after changing the temple or the moves."""

from game.formats.assets import asset_path
from game.formats.replay import write_replay
from game.world.level import load_level
from tools.walkthrough import record
from tools.walkthrough.bot import LostError

try:
    replay = record(load_level(asset_path("temple.glb")))
except LostError as error:
    raise SystemExit(f"The walkthrough failed: {error}") from None
write_replay(asset_path("walkthrough.json"), replay)
print(f"{asset_path('walkthrough.json')}: {len(replay.events)} events in {replay.seconds:.0f} s")
