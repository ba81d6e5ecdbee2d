"""Every setting and key, with its default, its range and its meaning.

Each dataclass is one section of settings.toml. The file reader, the menu and docs/settings.md all take what they need
from these declarations. After changing one, run `python -m tools.settings_page` to update that page.
"""

from __future__ import annotations

from dataclasses import dataclass, field

# The ways in which the X-ray can break the camera on purpose.
FAULT_NAMES = (
    "none",
    "no_smoothing",
    "euler_lerp",
    "no_sign_flip",
    "fixed_t",
    "transposed",
    "swapped_order",
    "no_levelling",
    "no_collision",
)


def number(default: float, low: float, high: float, meaning: str) -> float:
    """Declare a setting that is a number from `low` to `high`."""
    return field(default=default, metadata={"range": (low, high), "meaning": meaning})


def choice(*choices: str, meaning: str) -> str:
    """Declare a setting that is one of the words `choices`. The first is the default."""
    return field(default=choices[0], metadata={"choices": choices, "meaning": meaning})


def switch(default: bool, meaning: str) -> bool:
    """Declare a setting that is true or false."""
    return field(default=default, metadata={"meaning": meaning})


def key_binding(*names: str, meaning: str) -> tuple[str, ...]:
    """Declare an action and its default keys, named as in pyglet.window.key. The first is shown on screen."""
    return field(default=names, metadata={"meaning": meaning})


def clip(move: str) -> str:
    """Declare a setting that names the animation clip for a move. If it is empty, a clip is chosen automatically."""
    return field(default="", metadata={"meaning": f"the clip for {move}"})


@dataclass
class CameraSettings:
    """How the follow camera moves, and which of its stages are used."""

    half_life: float = number(0.25, 0.0, 60.0, "seconds for the camera to halve its remaining angle; 0 is rigid")
    distance: float = number(4.0, 0.5, 30.0, "metres behind the character")
    height: float = number(1.85, 0.3, 5.0, "metres above the feet of the point that the camera looks at")
    tilt_degrees: float = number(12.0, -80.0, 80.0, "how far the camera looks down at rest")
    roll_degrees: float = number(0.0, -180.0, 180.0, "how far the camera is banked to the left")
    fov_y_degrees: float = number(60.0, 20.0, 110.0, "vertical field of view")
    recentre_delay: float = number(1.5, 0.0, 3600.0, "seconds after the mouse stops before the camera may swing back")
    spring: bool = switch(False, "two slerps in series, so that a swing starts gently")
    collision: bool = switch(True, "keep the camera out of walls")
    feelers: bool = switch(True, "use all the rig's stages; off, the camera is a plain spring arm")
    ignore_poles: bool = switch(True, "let poles and narrow columns cross the view")
    steady_height: bool = switch(True, "keep the camera's height steady over steps and jumps")
    dead_zone: float = number(0.1, 0.0, 1.0, "metres that the character may shift before the camera follows")
    look_ahead: float = number(0.1, 0.0, 0.5, "seconds of travel by which the camera leads the character")
    follow_pitch: bool = switch(True, "come closer and wider when looking up, and draw back when looking down")
    framing: bool = switch(True, "look down at drops, stairs, hangs and slides")
    shake: bool = switch(True, "shake the camera on a hard landing")
    zones: bool = switch(True, "use a level's fixed and tracking shots")
    reduced_motion: bool = switch(False, "no shake and no change in the field of view")
    dissolve: bool = switch(True, "fade leaves, poles and machines that are too near or hide the character")
    sidestep: bool = switch(True, "with a wall behind, go round to the side that has room")
    hips: bool = switch(True, "when looking up, stay level with the character's hips and look past them")
    dodge: bool = switch(True, "bend the arm a little under roofs, over low things and away from walls")
    whiskers: bool = switch(True, "detect walls ahead of time, and shorten the arm early")
    deoccluder: bool = switch(True, "go round obstacles between the camera and its wanted position")
    damping: bool = switch(True, "shorten the arm gently, and wait before lengthening it")
    composer: bool = switch(True, "rotate the camera just enough to keep the character in view")
    failsafe: bool = switch(True, "cut to a clear view when the character has been hidden for 0.4 s")


@dataclass
class ControlSettings:
    """How the keys, the mouse and the gamepad steer."""

    scheme: str = choice("classic", "modern", meaning="classic: left and right turn; modern: move as the camera sees")
    steering: str = choice(
        "view", "version_1", "version_2", meaning="what modern controls steer by; old replays set it"
    )
    sensitivity: float = number(0.15, 0.01, 2.0, "degrees of look for each pixel of mouse travel")
    invert_x: bool = switch(False, "mouse or stick right looks left")
    invert_y: bool = switch(False, "mouse up looks down")


@dataclass
class InterfaceSettings:
    """What is drawn over the game, and how it looks."""

    show_keys: bool = switch(True, "show the keys on screen")
    show_hud: bool = switch(True, "show the hints, the relics held and the marker that shows the way")
    show_panel: bool = switch(False, "show the live quaternion and matrix")
    text_size: float = number(1.0, 0.7, 1.6, "how large text is; 1 is normal")
    theme: str = choice("dark", "light", meaning="colours of the lessons and panels; light suits a dim projector")


@dataclass
class XraySettings:
    """The X-ray, which shows the camera from outside and can break it on purpose."""

    view: str = choice("off", "outside", "top", "split", meaning="what the X-ray shows beside the player's view")
    fault: str = choice(*FAULT_NAMES, meaning="how the X-ray breaks the camera")
    frames_a_second: float = number(20.0, 1.0, 1000.0, "the frame rate that the fixed_t fault pretends to run at")


@dataclass
class GraphicsSettings:
    """The quality of the picture."""

    quality: str = choice("auto", "low", "medium", "high", meaning="auto chooses the best picture that is fast enough")


@dataclass
class SoundSettings:
    """The loudness of the game."""

    volume: float = number(0.8, 0.0, 1.0, "loudness of all sounds")
    muted: bool = switch(False, "no sound")


@dataclass
class KeySettings:
    """The keys for each action."""

    forward: tuple[str, ...] = key_binding("W", "UP", meaning="forward")
    back: tuple[str, ...] = key_binding("S", "DOWN", meaning="back; let go of a ledge")
    turn_left: tuple[str, ...] = key_binding("A", "LEFT", meaning="left")
    turn_right: tuple[str, ...] = key_binding("D", "RIGHT", meaning="right")
    jump: tuple[str, ...] = key_binding("SPACE", meaning="jump, vault, pull up")
    walk: tuple[str, ...] = key_binding("LSHIFT", "RSHIFT", meaning="walk, and never fall off")
    about_face: tuple[str, ...] = key_binding("Q", meaning="about-face")
    use: tuple[str, ...] = key_binding("E", meaning="use")
    recentre: tuple[str, ...] = key_binding("R", meaning="camera behind me")
    switch_controls: tuple[str, ...] = key_binding("C", meaning="classic or modern controls")
    swap_shoulder: tuple[str, ...] = key_binding("V", meaning="over the shoulder")
    look_mode: tuple[str, ...] = key_binding("Z", meaning="look around (hold)")
    lock_on: tuple[str, ...] = key_binding("T", meaning="lock on")
    panel: tuple[str, ...] = key_binding("TAB", meaning="quaternion panel")
    keys: tuple[str, ...] = key_binding("H", "F1", meaning="keys on screen")
    mute: tuple[str, ...] = key_binding("M", meaning="mute")
    fullscreen: tuple[str, ...] = key_binding("F11", meaning="full screen")
    pause: tuple[str, ...] = key_binding("ESCAPE", meaning="menu")
    xray: tuple[str, ...] = key_binding("X", meaning="X-ray view")
    free_camera: tuple[str, ...] = key_binding("F", meaning="free camera")
    rewind: tuple[str, ...] = key_binding("BACKSPACE", meaning="rewind")
    drop_key: tuple[str, ...] = key_binding("K", meaning="drop a camera key")
    photo: tuple[str, ...] = key_binding("P", meaning="photo")
    lessons: tuple[str, ...] = key_binding("L", meaning="lessons")
    fit_level: tuple[str, ...] = key_binding("F6", meaning="use a level's likely scale and up axis")


@dataclass
class ClipSettings:
    """The names of the animation clips to use from the character's model."""

    idle: str = clip("standing still")
    walk: str = clip("walking")
    run: str = clip("running")
    back: str = clip("stepping back")
    turn_left: str = clip("turning left")
    turn_right: str = clip("turning right")
    jump: str = clip("a standing jump")
    run_jump: str = clip("a running jump")
    jump_left: str = clip("a jump to the left")
    jump_right: str = clip("a jump to the right")
    back_jump: str = clip("a jump backwards")
    fall: str = clip("falling")
    land: str = clip("landing")
    roll: str = clip("rolling")
    hang: str = clip("hanging from a ledge")
    shimmy_left: str = clip("going left along a ledge")
    shimmy_right: str = clip("going right along a ledge")
    pull_up: str = clip("pulling up from a ledge")
    vault: str = clip("vaulting")
    slide: str = clip("sliding")


@dataclass
class CharacterSettings:
    """How the character's model is sized, oriented and animated."""

    height: float = number(0.0, 0.0, 10.0, "the model's height in metres; 0 is automatic")
    facing_degrees: float = number(0.0, -360.0, 360.0, "a rotation to the left, added to the detected facing")
    clips: ClipSettings = field(default_factory=ClipSettings)


@dataclass
class LevelSettings:
    """How a level's file is interpreted."""

    scale: float = number(1.0, 0.0001, 10000.0, "metres in one unit of the level's file; 0.01 for centimetres")
    up: str = choice("y", "z", "-z", meaning="the axis that points up in the level's file")
    rules: str = choice(
        "latest", "version_1", "version_2", meaning="how the start and solids are found; old replays set it"
    )


@dataclass
class Settings:
    """All the settings, by section."""

    camera: CameraSettings = field(default_factory=CameraSettings)
    controls: ControlSettings = field(default_factory=ControlSettings)
    interface: InterfaceSettings = field(default_factory=InterfaceSettings)
    graphics: GraphicsSettings = field(default_factory=GraphicsSettings)
    sound: SoundSettings = field(default_factory=SoundSettings)
    keys: KeySettings = field(default_factory=KeySettings)
    character: CharacterSettings = field(default_factory=CharacterSettings)
    level: LevelSettings = field(default_factory=LevelSettings)
    xray: XraySettings = field(default_factory=XraySettings)
