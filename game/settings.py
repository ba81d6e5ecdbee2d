"""Every setting and key, with its meaning, default and range."""

from __future__ import annotations

from dataclasses import dataclass, field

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
    return field(default=default, metadata={"range": (low, high), "meaning": meaning})


def choice(*choices: str, meaning: str) -> str:
    """One of some words. The first is the default."""
    return field(default=choices[0], metadata={"choices": choices, "meaning": meaning})


def switch(default: bool, meaning: str) -> bool:
    return field(default=default, metadata={"meaning": meaning})


def bound(*names: str, meaning: str) -> tuple[str, ...]:
    """Names from pyglet.window.key. The first is the one shown."""
    return field(default=names, metadata={"meaning": meaning})


def clip(move: str) -> str:
    return field(default="", metadata={"meaning": f"the clip for {move}"})


@dataclass
class CameraSettings:
    half_life: float = number(0.25, 0.0, 60.0, "seconds for the camera to swing half the way back; 0 is rigid")
    distance: float = number(4.0, 0.5, 30.0, "metres behind the explorer")
    height: float = number(1.85, 0.3, 5.0, "metres above the feet of the point that the camera looks at")
    tilt_degrees: float = number(12.0, -80.0, 80.0, "how far the camera looks down at rest")
    roll_degrees: float = number(0.0, -180.0, 180.0, "how far the camera is banked to the left")
    fov_y_degrees: float = number(60.0, 20.0, 110.0, "vertical field of view")
    recentre_delay: float = number(1.5, 0.0, 3600.0, "seconds after the mouse stops before the camera may swing back")
    spring: bool = switch(False, "two slerps in series, so that a swing starts gently")
    collision: bool = switch(True, "keep the camera out of walls")
    feelers: bool = switch(True, "use the rig's rules; off, the camera is a plain spring arm")
    ignore_poles: bool = switch(True, "let poles and narrow columns cross the view")
    steady_height: bool = switch(True, "don't bob with steps and jumps")
    dead_zone: float = number(0.1, 0.0, 1.0, "metres that the explorer may shift before the camera follows")
    look_ahead: float = number(0.1, 0.0, 0.5, "seconds of travel by which the camera leads the explorer")
    follow_pitch: bool = switch(True, "come closer and wider when looking up, and draw back when looking down")
    framing: bool = switch(True, "look down at drops, stairs, hangs and slides")
    shake: bool = switch(True, "jolt on a hard landing")
    zones: bool = switch(True, "use a level's fixed and tracking shots")
    reduced_motion: bool = switch(False, "no shake and no change in the field of view")
    dissolve: bool = switch(True, "fade leaves, poles and machines that are near the lens or hide the explorer")
    sidestep: bool = switch(True, "with a wall behind, go round to the side that has room")
    hips: bool = switch(True, "looking up, stay level with the explorer's hips and look past her")
    dodge: bool = switch(True, "bend the arm a little under roofs, over rises and past poles")
    whiskers: bool = switch(True, "see walls coming, and shorten the arm in time")
    deoccluder: bool = switch(True, "go round whatever is between the eye and its place")
    damping: bool = switch(True, "come in gently, and wait before going back out")
    composer: bool = switch(True, "turn the view just enough to keep the explorer in it")
    failsafe: bool = switch(True, "cut to a clear view when the explorer has been lost for 0.4 s")


@dataclass
class ControlSettings:
    scheme: str = choice("classic", "modern", meaning="classic: left and right turn; modern: move as the camera sees")
    steering: str = choice("view", "version_1", meaning="what modern controls steer by; version 1 replays set it")
    sensitivity: float = number(0.15, 0.01, 2.0, "degrees of look for each pixel of mouse travel")
    invert_x: bool = switch(False, "mouse or stick right looks left")
    invert_y: bool = switch(False, "mouse up looks down")


@dataclass
class InterfaceSettings:
    show_keys: bool = switch(True, "show the keys on screen")
    show_hud: bool = switch(True, "show the hints, the relics held and the marker for the way")
    show_panel: bool = switch(False, "show the live quaternion and matrix")
    text_size: float = number(1.0, 0.7, 1.6, "how large text is; 1 is normal")
    theme: str = choice("dark", "light", meaning="colours of the lessons and panels; light suits a dim projector")


@dataclass
class XraySettings:
    view: str = choice("off", "outside", "top", "split", meaning="what the X-ray shows beside the player's view")
    fault: str = choice(*FAULT_NAMES, meaning="how the X-ray breaks the camera")
    frames_a_second: float = number(20.0, 1.0, 1000.0, "the frame rate that the fixed_t fault pretends to run at")


@dataclass
class GraphicsSettings:
    quality: str = choice("auto", "low", "medium", "high", meaning="auto takes the best that keeps 60 fps")


@dataclass
class SoundSettings:
    volume: float = number(0.8, 0.0, 1.0, "how loud")
    muted: bool = switch(False, "no sound")


@dataclass
class KeySettings:
    forward: tuple[str, ...] = bound("W", "UP", meaning="forward")
    back: tuple[str, ...] = bound("S", "DOWN", meaning="back; let go of a ledge")
    turn_left: tuple[str, ...] = bound("A", "LEFT", meaning="left")
    turn_right: tuple[str, ...] = bound("D", "RIGHT", meaning="right")
    jump: tuple[str, ...] = bound("SPACE", meaning="jump, vault, pull up")
    walk: tuple[str, ...] = bound("LSHIFT", "RSHIFT", meaning="walk, and never fall off")
    about_face: tuple[str, ...] = bound("Q", meaning="about-face")
    use: tuple[str, ...] = bound("E", meaning="use")
    recentre: tuple[str, ...] = bound("R", meaning="camera behind me")
    switch_controls: tuple[str, ...] = bound("C", meaning="classic or modern controls")
    swap_shoulder: tuple[str, ...] = bound("V", meaning="over the shoulder")
    look_mode: tuple[str, ...] = bound("Z", meaning="look around (hold)")
    lock_on: tuple[str, ...] = bound("T", meaning="lock on")
    panel: tuple[str, ...] = bound("TAB", meaning="quaternion panel")
    keys: tuple[str, ...] = bound("H", "F1", meaning="keys on screen")
    mute: tuple[str, ...] = bound("M", meaning="mute")
    fullscreen: tuple[str, ...] = bound("F11", meaning="full screen")
    pause: tuple[str, ...] = bound("ESCAPE", meaning="menu")
    xray: tuple[str, ...] = bound("X", meaning="X-ray view")
    free_camera: tuple[str, ...] = bound("F", meaning="free camera")
    rewind: tuple[str, ...] = bound("BACKSPACE", meaning="rewind")
    drop_key: tuple[str, ...] = bound("K", meaning="drop a camera key")
    photo: tuple[str, ...] = bound("P", meaning="photo")
    lessons: tuple[str, ...] = bound("L", meaning="lessons")
    fit_level: tuple[str, ...] = bound("F6", meaning="use a level's likely scale and up axis")


@dataclass
class ClipSettings:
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
    height: float = number(0.0, 0.0, 10.0, "metres tall that the model is drawn; 0 is automatic")
    facing_degrees: float = number(0.0, -360.0, 360.0, "a turn to the left, added to the facing that is detected")
    clips: ClipSettings = field(default_factory=ClipSettings)


@dataclass
class LevelSettings:
    scale: float = number(1.0, 0.0001, 10000.0, "metres in one unit of the level's file; 0.01 for centimetres")
    up: str = choice("y", "z", "-z", meaning="the axis that points up in the level's file")
    rules: str = choice("latest", "version_1", meaning="how the start and solids are found; old replays set it")


@dataclass
class Settings:
    camera: CameraSettings = field(default_factory=CameraSettings)
    controls: ControlSettings = field(default_factory=ControlSettings)
    interface: InterfaceSettings = field(default_factory=InterfaceSettings)
    graphics: GraphicsSettings = field(default_factory=GraphicsSettings)
    sound: SoundSettings = field(default_factory=SoundSettings)
    keys: KeySettings = field(default_factory=KeySettings)
    character: CharacterSettings = field(default_factory=CharacterSettings)
    level: LevelSettings = field(default_factory=LevelSettings)
    xray: XraySettings = field(default_factory=XraySettings)
