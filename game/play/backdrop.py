"""The moving picture behind the title."""

from game.play.session import Session
from game.shots.cutaways import establishing_keys
from game.shots.path import Path


def play_backdrop(session: Session) -> None:
    """Play the level's fly-through from its start, or a slow drift if it has none. The character waits meanwhile."""
    cutscenes = session.cameras.cutscenes
    keys = cutscenes.flythrough or establishing_keys(session.scene, session.pose)
    cutscenes.play(Path(keys, session.world_time), session.world_time)
