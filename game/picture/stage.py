"""From a session to a picture of it: the scenery, the machines, the animated explorer and the flames."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from game.animation.animator import Animator, Posed
from game.animation.figure import Figure
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction, smoothstep
from game.maths.transform import Transform
from game.picture.contact_shadow import contact_shadow, place_under
from game.picture.dissolvable import dissolvable_in, dissolvable_in_machine
from game.picture.effects import Effects
from game.picture.light_probes import LightProbes
from game.picture.puzzle_lights import PuzzleLights
from game.play.session import Session
from game.render.clearing import Clearing
from game.render.renderer import Renderer
from game.render.sight import Sight
from game.render.things import Lights, Matrices, Thing
from game.rig.view import View
from game.shots.interludes import Dip
from game.vec3 import UP, Vec3
from game.world.atmosphere import atmosphere_of
from game.world.level import Level
from game.world.machines import Relic
from game.world.world import World

NOTICES_WITHIN = 7.0  # metres at which a relic or a lever turns the explorer's head
INTERESTING = ("lever", "tumbler", "turret", "relic")
WATCHING_CAMERAS = ("follow", "zone")
EASE_IN = 0.3  # seconds for the way to her to clear, when the view comes back from one that looked elsewhere
SINKING = 4.0  # metres a second
SIGHTED_HEIGHTS = (1.0, 1.55)  # metres above her feet: hips and head
LOOKS_EVERY, PACE = 0.3, 4.0  # metres that she or the eye may move between looks, and metres that a second counts as


class Stage:
    _posed: Posed

    def __init__(self, renderer: Renderer, level: Level, figure: Figure) -> None:
        self._renderer, self.level, self.figure = renderer, level, figure
        renderer.set_scenery(level.scenery, dissolvable_in(level.scenery, level.solid), atmosphere_of(level))
        self._parts = {
            marker: Thing(renderer.upload(marker.primitives, dissolvable_in_machine(marker)), marker.pose)
            for marker in level.markers
            if marker.primitives
        }
        self._figure = renderer.upload(figure.primitives)
        self._shadow = renderer.upload([contact_shadow()])
        self.animator = Animator(figure)
        self._probes, self._effects = LightProbes(level.scenery), Effects(level)
        self._puzzle_lights = PuzzleLights()
        self._seen: tuple[World, int] | None = None
        self._time = 0.0
        self._scene, self._looked, self._was_hidden = Scene(level.mesh), (math.inf,) * 7, False

    def animate(self, session: Session) -> None:
        """Once a frame, before any number of `draw`s."""
        dt, self._time = min(abs(session.world_time - self._time), 1.0), session.world_time
        if self._seen and isinstance(session.cameras.director.shot, Dip):  # she is seen to fall on, out of sight
            place = self._posed.transform
            place = Transform(place.translation - UP * (SINKING * dt), place.rotation, place.scale)
            self._posed, self._shadow_at = self._posed._replace(transform=place), None
            return
        light = self._probes.at(session.pose.position)
        watching = float(session.camera_name in WATCHING_CAMERAS)
        if self._seen != (session.world, session.world.cuts):
            self._seen, self._light = (session.world, session.world.cuts), light
            self._watching = watching
            self._sights = [each for each in session.world.machinery.machines if each.marker.kind in INTERESTING]
            self.animator.reset()
        self._watching = min(watching, self._watching + dt / EASE_IN)
        t = half_life_fraction(dt, 0.2)
        self._light = tuple(old + (new - old) * t for old, new in zip(self._light, light, strict=True))
        self._posed = self.animator.update(session.pose, session.scene, dt, self._point_of_interest(session))
        self._shadow_at = place_under(session.pose, session.scene)

    def rehearse(self, session: Session) -> None:
        explorer = Thing(self._figure, self._posed.transform, self._posed.palette, self._light, shows_through=True)
        parts = *self._parts.values(), Thing(self._shadow, self._posed.transform)
        self._renderer.rehearse(session.view, [*parts, explorer, explorer._replace(opacity=0.5)])

    def close(self) -> None:
        for mesh in (self._figure, self._shadow, *(part.mesh for part in self._parts.values())):
            mesh.delete()
        self._renderer.drop_scenery()

    def draw(self, session: Session, matrices: Matrices) -> None:
        view, things = matrices.view, self._machines(session, matrices.view)
        things += [Thing(self._shadow, self._shadow_at)] if self._shadow_at else []
        is_sinking = isinstance(session.cameras.director.shot, Dip)
        opacity = 1.0 if is_sinking else explorer_opacity(session.pose.position, view.position)
        shows_through = not is_sinking and self._is_hidden(session, view)
        posed = self._posed
        things.append(Thing(self._figure, posed.transform, posed.palette, self._light, opacity, shows_through))
        lights = partial(self._lights, session, view)
        self._renderer.draw(matrices, things, lights, session.world_time, self._clearing(session, view))

    def _lights(self, session: Session, view: View, sight: Sight) -> Lights:
        glows = self._effects.glows(session, sight)
        sparks, quads = self._puzzle_lights.seen_from(view.position, session.world.machinery.puzzles)
        return Lights(np.concatenate([glows, sparks]) if len(sparks) else glows, quads)

    def _machines(self, session: Session, view: View) -> list[Thing]:
        """One that has not moved is the very same Thing as before, which tells the renderer that it has no work."""
        world, things = session.world, []
        gone = [relic.marker for relic in world.quest.relics if relic.label in world.quest.achieved]
        if world.turret and math.dist(view.position, world.turret.marker.position) < 1.0:
            gone.append(world.turret.marker)
        for machine, solid in zip(world.machinery.machines, session.scene.solids, strict=True):
            if (thing := self._parts.get(machine.marker)) and machine.marker not in gone:
                if thing.transform is not solid.pose:
                    thing = self._parts[machine.marker] = Thing(thing.mesh, solid.pose)
                things.append(thing)
        return things

    def _point_of_interest(self, session: Session) -> Vec3 | None:
        nearest, least, achieved = None, NOTICES_WITHIN, session.world.quest.achieved
        for machine in self._sights:
            distance = math.dist(machine.pose.translation, session.pose.position)
            if distance < least and not (isinstance(machine, Relic) and machine.label in achieved):
                nearest, least = machine.pose.translation, distance
        return nearest

    def _clearing(self, session: Session, view: View) -> Clearing | None:
        cameras, feet = session.cameras, session.pose.position
        if not session.settings.camera.dissolve:
            return None
        if view is session.view and session.camera_name in WATCHING_CAMERAS:
            return Clearing(feet, self._watching)
        if view is cameras.follow_view or view is cameras.faulty_view:  # in the X-ray
            return Clearing(feet, 1.0)
        return Clearing() if view is session.view and cameras.free else None

    def _is_hidden(self, session: Session, view: View) -> bool:
        """A silhouette means drawing the explorer twice, so it is kept for when something is in the way."""
        feet = session.pose.position
        moment = (*view.position, *feet, session.world_time * PACE)
        if math.dist(moment, self._looked) > LOOKS_EVERY:
            self._looked, self._scene.solids = moment, session.scene.solids
            self._was_hidden = any(self._scene.sweep(view.position, feet + UP * height) for height in SIGHTED_HEIGHTS)
        return self._was_hidden


def explorer_opacity(feet: Vec3, eye: Vec3) -> float:
    """It fades before it fills the view."""
    nearest = feet + UP * max(0.5, min(1.6, eye.y - feet.y))
    return smoothstep(math.dist(nearest, eye), 0.3, 0.75)
