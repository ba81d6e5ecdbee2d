"""One side of benchmarks.simulation: python simulation_side.py LEVEL REPLAY SCHEME, in the folder of the game to time.

For each line of input it plays one second, and prints the processor time that this took. It uses only what the
latest release also has, so that one file can time both.
"""

import math
import sys
import time
from pathlib import Path

FPS = 60


def main() -> None:
    sys.path[0] = str(Path.cwd())
    from game.formats.replay import read_replay
    from game.play.session import Session
    from game.settings import Settings
    from game.world.level import load_level
    from game.world.spawn import Place

    level_path, replay_path, scheme = sys.argv[1:]
    settings = Settings()
    settings.controls.scheme = scheme
    replay = read_replay(Path(replay_path))
    place = None
    if replay.start_position is not None:  # the two games may choose different starts in a level with no spawn marker
        place = Place(replay.start_position, math.radians(replay.start_yaw_degrees or 0.0))
    session = Session(load_level(Path(level_path)), settings, place, replay.events)
    for second, _ in enumerate(sys.stdin):
        start = time.process_time()
        for frame in range(second * FPS, (second + 1) * FPS):
            session.advance_to(frame / FPS)
        print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main()
