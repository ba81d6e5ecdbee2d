"""Which cinematic shot is playing, if any."""

from __future__ import annotations

from typing import NamedTuple

from game.collision.scene import Scene
from game.pose import Pose
from game.shots.cinematic import Cinematic
from game.shots.cutaways import cutaway, flythrough_keys
from game.shots.interludes import Dip, Finale, RingsFinale, rings_centre
from game.shots.path import Path
from game.shots.shot import Shot
from game.world.world import STEP, World


class _Entry(NamedTuple):
    shot: Path | Cinematic
    end: float  # the world's time, in seconds


class Cutscenes:
    """Starts a shot when something happens in the world, and ends it on time or when the player skips it."""

    def __init__(self, world: World) -> None:
        self._world = world
        self.flythrough = flythrough_keys(world.level)  # empty if the level has none
        self.dip: Dip | None = None  # the shot of the latest fall
        self.finale: Finale | None = None
        self._playlist: list[_Entry] = []  # the first is playing
        self._happenings_seen = 0

    @property
    def holds_the_character(self) -> bool:
        """True during one of the game's own cinematics, for which the character waits."""
        return bool(self._playlist) and isinstance(self._playlist[0].shot, Path)

    def shot_at(self, time: float) -> Shot | None:
        """The shot to show at this time of the world's, or None."""
        if self.dip is not None and time < self.dip.start + Dip.HELD:
            return self.dip
        if self._playlist:
            return self._playlist[0].shot
        return self.finale

    def play(self, shot: Path | Cinematic, start: float) -> None:
        """Play this shot in place of any others, from the world's time `start`."""
        self._playlist = [_Entry(shot, start + shot.seconds)]

    def skip(self) -> None:
        """End every cinematic now, except the ending. If the ending was waiting for them, it starts now."""
        self._playlist = []
        if self.finale is not None:
            self.finale.start = min(self.finale.start, self._world.time)

    def skip_for_a_key(self) -> None:
        """One of the character's keys has been pressed. That skips a cutaway or a fly-through, but not a file's."""
        if self.holds_the_character:
            self.skip()

    def skip_the_ending(self) -> None:
        """End the ending's shot. Replays do not record this, so it must not release a waiting character."""
        self.finale = None

    def step(self, pose: Pose) -> None:
        """Call it after each of the world's steps."""
        world = self._world
        for happening in world.quest.happenings[self._happenings_seen :]:
            start = self._playlist[-1].end if self._playlist else world.time
            scene = Scene(world.level.mesh, world.machinery.solids)
            shot = cutaway(happening, scene, pose, start)
            if shot is not None:
                self._playlist.append(_Entry(shot, start + shot.seconds))
            if happening.kind == "ending":
                self.finale = self._new_finale(scene, pose, start)
        self._happenings_seen = len(world.quest.happenings)

        if self._playlist and world.time > self._playlist[0].end + STEP:
            del self._playlist[0]
        if self.finale is not None and world.time > self.finale.start + self.finale.SECONDS:
            self.finale = None

    def _new_finale(self, scene: Scene, pose: Pose, start: float) -> Finale:
        if self._world.quest.has_only_puzzles:
            return RingsFinale(scene, pose, start, rings_centre(self._world.level, pose.position))
        return Finale(scene, pose, start)
