"""Collecting what the renderer draws of a session: the scenery, the machines, the animated character and the lights."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from game.animation.animator import Animator, Posed
from game.animation.figure import Figure
from game.collision.scene import Scene
from game.maths.damping import half_life_fraction, smoothstep
from game.maths.transform import Transform
from game.picture.birds import Birds
from game.picture.carried_relics import carrying_of
from game.picture.contact_shadow import contact_shadow, contact_shadow_transform
from game.picture.dissolvable import dissolvable_in_machine, dissolvable_in_scenery
from game.picture.effects import Effects
from game.picture.handling import handling_of
from game.picture.light_probes import LightProbes
from game.picture.linked_rings import ring_lights
from game.picture.puzzle_lights import PuzzleLights
from game.play.session import Session
from game.render.batching import OPEN_SKY
from game.render.dissolve_zone import DissolveZone
from game.render.renderer import Renderer
from game.render.sight import Culler
from game.render.things import Lights, Matrices, MeshInstance
from game.rig.view import View
from game.shots.interludes import Dip
from game.vec3 import UP, Vec3
from game.world.atmosphere import atmosphere_of
from game.world.level import Level, Marker
from game.world.machines import Machine, Relic
from game.world.world import World

MAX_ANIMATION_STEP = 1.0  # seconds
LIGHT_HALF_LIFE = 0.2  # seconds, for the light on the character to follow the light of the room
FALLING_SPEED = 4.0  # metres per second at which the character keeps sinking while the picture fades after a fall
TURRET_HIDING_DISTANCE = 1.0  # metres. The turret is not drawn while the camera is inside it

INTERESTING_KINDS = ("lever", "tumbler", "turret", "relic")  # the character's head turns to look at these
INTEREST_DISTANCE = 7.0  # metres

FOLLOWING_CAMERAS = ("follow", "zone")  # with these, surfaces in front of the character dissolve
DISSOLVE_FADE_IN = 0.3  # seconds for that to take full effect after a change from another camera

# The character fades out as the camera approaches a vertical line through the body. All four are in metres.
BODY_BOTTOM = 0.5
BODY_TOP = 1.6
INVISIBLE_WITHIN = 0.3
OPAQUE_BEYOND = 0.75

OCCLUSION_TEST_HEIGHTS = (1.0, 1.55)  # metres above the feet: the hips and the head
RETEST_DISTANCE = 0.3  # metres that the character and the camera may move between occlusion tests
RETEST_SPEED = 4.0  # metres per second. Time counts as movement too, because machines move


class Stage:
    """One level and one character, uploaded to the renderer and ready to be drawn in any state of a session."""

    def __init__(self, renderer: Renderer, level: Level, figure: Figure) -> None:
        atmosphere = atmosphere_of(level)
        renderer.set_scenery(level.scenery, dissolvable_in_scenery(level), atmosphere)
        self.level = level
        self.figure = figure
        self.animator = Animator(figure)
        self._renderer = renderer
        self._machine_instances = _upload_machines(renderer, level)
        self._character_mesh = renderer.upload(figure.primitives)
        self._contact_shadow_mesh = renderer.upload([contact_shadow()])
        self._light_probes = LightProbes(level.scenery)
        self._effects = Effects(level)
        self._birds = Birds(atmosphere.birds, level.spawn.position) if atmosphere.birds else None
        self._puzzle_lights = PuzzleLights()
        self._walls = Scene(level.mesh)  # without the machines
        self._players_occlusion = _OcclusionTest(level)
        self._other_occlusion = _OcclusionTest(level)  # for the X-ray's second view

        # `animate` sets the rest.
        self._world: World | None = None
        self._cuts = 0  # the world's count of sudden jumps, such as a return to a checkpoint
        self._time = 0.0
        self._posed: Posed | None = None
        self._handled: dict[Marker, Transform] = {}  # the poses of the levers and relics that the character moves
        self._character_light: tuple[float, ...] = OPEN_SKY
        self._contact_shadow_transform: Transform | None = None
        self._dissolve_strength = 0.0
        self._interesting_machines: list[Machine] = []

    def animate(self, session: Session) -> None:
        """Bring the character's animation and lighting up to date. Call this once in each frame, before `draw`."""
        dt = min(abs(session.world_time - self._time), MAX_ANIMATION_STEP)  # time runs backwards in a rewind
        self._time = session.world_time
        if self._posed is not None and _is_fading_after_fall(session):
            self._posed = _lowered(self._posed, FALLING_SPEED * dt)
            self._contact_shadow_transform = None
            return

        room_light = self._light_probes.at(session.pose.position)
        wanted_strength = 1.0 if session.camera_name in FOLLOWING_CAMERAS else 0.0
        world = session.world
        if world is not self._world or world.cuts != self._cuts:  # nothing should blend across a jump
            self._world = world
            self._cuts = world.cuts
            self._character_light = room_light
            self._dissolve_strength = wanted_strength
            machines = world.machinery.machines
            self._interesting_machines = [each for each in machines if each.marker.kind in INTERESTING_KINDS]
            self.animator.reset()

        self._dissolve_strength = min(wanted_strength, self._dissolve_strength + dt / DISSOLVE_FADE_IN)
        t = half_life_fraction(dt, LIGHT_HALF_LIFE)
        channels = zip(self._character_light, room_light, strict=True)
        self._character_light = tuple(old + (new - old) * t for old, new in channels)
        self._posed = self._pose_character(session, dt)
        drawn_pose = session.pose._replace(position=self._posed.transform.translation)  # a gesture may take a step
        self._contact_shadow_transform = contact_shadow_transform(drawn_pose, session.scene)

    def draw(self, session: Session, matrices: Matrices) -> None:
        """Draw one view. Call this between the renderer's `begin` and `finish`."""
        view = matrices.view
        instances = self._machines(session, view)
        if self._contact_shadow_transform is not None:
            instances.append(MeshInstance(self._contact_shadow_mesh, self._contact_shadow_transform))
        if _is_fading_after_fall(session):
            instances.append(self._character())
        else:
            opacity = explorer_opacity(session.pose.position, view.position)
            is_cinematic = view is session.view and session.camera_name == "cinematic"
            occlusion = self._players_occlusion if view is session.view else self._other_occlusion
            is_hidden = not is_cinematic and occlusion.is_character_hidden(session, view.position)
            instances.append(self._character(opacity, has_silhouette=is_hidden))
        lights = partial(self._lights, session, view)
        self._renderer.draw(matrices, instances, lights, session.world_time, self._dissolve_zone(session, view))

    def warm_up(self, session: Session) -> None:
        """Compile every shader that this level may need, so that play never pauses for one. Call `animate` first."""
        with_silhouette = self._character(has_silhouette=True)
        faded = self._character(opacity=0.5, has_silhouette=True)
        shadow = MeshInstance(self._contact_shadow_mesh, faded.transform)
        self._renderer.warm_up(session.view, [*self._machine_instances.values(), shadow, with_silhouette, faded])

    def close(self) -> None:
        """Free everything that was uploaded."""
        self._character_mesh.delete()
        self._contact_shadow_mesh.delete()
        for instance in self._machine_instances.values():
            instance.mesh.delete()
        self._renderer.drop_scenery()

    def _pose_character(self, session: Session, dt: float) -> Posed:
        """Animate the character with any gesture that is due, and move the things that are in its hands."""
        handling = handling_of(session, self._walls)
        carrying = carrying_of(session)
        gesture = handling.touch if handling else carrying.hold
        posed = self.animator.update(session.pose, session.scene, dt, self._point_of_interest(session), gesture)
        self._handled = dict(handling.poses) if handling else {}
        for relic in carrying.relics:
            pose = relic.pose(self.animator.between_hands, posed.transform)
            if pose is not None:
                self._handled[relic.marker] = pose
        return posed

    def _character(self, opacity: float = 1.0, has_silhouette: bool = False) -> MeshInstance:
        posed = self._posed
        assert posed is not None, "call animate first"
        light = self._character_light
        return MeshInstance(self._character_mesh, posed.transform, posed.palette, light, opacity, has_silhouette)

    def _machines(self, session: Session, view: View) -> list[MeshInstance]:
        """A machine that has not moved keeps the same MeshInstance object, which lets the renderer skip work."""
        world = session.world
        hidden = [relic.marker for relic in world.quest.relics if relic.label in world.quest.achieved]
        if world.turret and math.dist(view.position, world.turret.marker.position) < TURRET_HIDING_DISTANCE:
            hidden.append(world.turret.marker)
        instances = []
        for machine, solid in zip(world.machinery.machines, session.scene.solids, strict=True):
            instance = self._machine_instances.get(machine.marker)
            if instance is None or (machine.marker in hidden and machine.marker not in self._handled):
                continue
            pose = self._handled.get(machine.marker, solid.pose)
            if instance.transform is not pose:
                instance = MeshInstance(instance.mesh, pose)
                self._machine_instances[machine.marker] = instance
            instances.append(instance)
        return instances

    def _lights(self, session: Session, view: View, culler: Culler) -> Lights:
        glows = self._effects.glows(session, culler)
        puzzle_lights = self._puzzle_lights.seen_from(view.position, session.world.machinery.puzzles)
        if len(puzzle_lights.glows):
            glows = np.concatenate([glows, puzzle_lights.glows])
        quads = puzzle_lights.quads
        if self._birds:
            quads = np.concatenate([self._birds.quads(session.world_time), quads])
        rings = ring_lights(session.world, session.world_time, view.position)
        if rings is not None:
            glows = np.concatenate([glows, rings.glows])
            quads = np.concatenate([quads, rings.quads])
        return Lights(glows, quads)

    def _point_of_interest(self, session: Session) -> Vec3 | None:
        """The position of the nearest machine that the character should look at, if any is near enough."""
        nearest = None
        nearest_distance = INTEREST_DISTANCE
        for machine in self._interesting_machines:
            distance = math.dist(machine.pose.translation, session.pose.position)
            if distance >= nearest_distance:
                continue
            is_collected = isinstance(machine, Relic) and machine.label in session.world.quest.achieved
            if not is_collected:
                nearest = machine.pose.translation
                nearest_distance = distance
        return nearest

    def _dissolve_zone(self, session: Session, view: View) -> DissolveZone | None:
        if not session.settings.camera.dissolve:
            return None
        cameras = session.cameras
        feet = session.pose.position
        is_players_view = view is session.view
        if is_players_view and session.camera_name in FOLLOWING_CAMERAS:
            return DissolveZone(feet, self._dissolve_strength)
        if (
            view is cameras.followers.normal_view or view is cameras.followers.substitute_view
        ):  # the X-ray shows these two
            return DissolveZone(feet, strength=1.0)
        if is_players_view and cameras.free:
            return DissolveZone()  # only around the camera
        return None


class _OcclusionTest:
    """Decides when the character needs a silhouette. That draws the mesh twice, so it is used only when needed."""

    def __init__(self, level: Level) -> None:
        self._scene = Scene(level.mesh)
        self._last_state: tuple[float, ...] | None = None  # the camera, the feet and the time at the last test
        self._was_hidden = False

    def is_character_hidden(self, session: Session, camera: Vec3) -> bool:
        """Return whether something solid hides the hips or the head. The answer is reused while little has moved."""
        feet = session.pose.position
        state = (*camera, *feet, session.world_time * RETEST_SPEED)
        if self._last_state is None or math.dist(state, self._last_state) > RETEST_DISTANCE:
            self._last_state = state
            self._scene.solids = session.scene.solids
            self._was_hidden = any(self._scene.sweep(camera, feet + UP * height) for height in OCCLUSION_TEST_HEIGHTS)
        return self._was_hidden


def explorer_opacity(feet: Vec3, camera: Vec3) -> float:
    """Return the character's opacity, from 0 to 1. The character fades out before it can fill the view."""
    height = max(BODY_BOTTOM, min(BODY_TOP, camera.y - feet.y))
    distance = math.dist(feet + UP * height, camera)
    return smoothstep(distance, INVISIBLE_WITHIN, OPAQUE_BEYOND)


def _upload_machines(renderer: Renderer, level: Level) -> dict[Marker, MeshInstance]:
    instances = {}
    for marker in level.markers:
        if marker.primitives:
            mesh = renderer.upload(marker.primitives, dissolvable_in_machine(marker))
            instances[marker] = MeshInstance(mesh, marker.pose)
    return instances


def _is_fading_after_fall(session: Session) -> bool:
    return isinstance(session.cameras.director.shot, Dip)


def _lowered(posed: Posed, metres: float) -> Posed:
    old = posed.transform
    return posed._replace(transform=Transform(old.translation - UP * metres, old.rotation, old.scale))
