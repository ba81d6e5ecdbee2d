"""Every setting, with its meaning, default and range."""

from __future__ import annotations

from dataclasses import dataclass, field


def number(default: float, low: float, high: float, meaning: str) -> float:
    return field(default=default, metadata={"range": (low, high), "meaning": meaning})


def choice(*choices: str, meaning: str) -> str:
    """One of some words. The first is the default."""
    return field(default=choices[0], metadata={"choices": choices, "meaning": meaning})


def switch(default: bool, meaning: str) -> bool:
    return field(default=default, metadata={"meaning": meaning})


@dataclass
class CameraSettings:
    half_life: float = number(0.25, 0.0, 60.0, "seconds for the camera to swing half the way back; 0 is rigid")
    distance: float = number(4.0, 0.5, 30.0, "metres behind the explorer")
    height: float = number(1.85, 0.3, 5.0, "metres above the feet of the point that the camera looks at")
    tilt_degrees: float = number(12.0, -80.0, 80.0, "how far the camera looks down at rest")
    fov_y_degrees: float = number(60.0, 20.0, 110.0, "vertical field of view")
    recentre_delay: float = number(1.5, 0.0, 3600.0, "seconds after the mouse stops before the camera swings back")
    collision: bool = switch(True, "keep the camera out of walls")


@dataclass
class ControlSettings:
    scheme: str = choice("classic", "modern", meaning="classic: left and right turn; modern: move as the camera sees")
    sensitivity: float = number(0.15, 0.01, 2.0, "degrees of look for each pixel of mouse travel")
    invert_y: bool = switch(False, "mouse up looks down")


@dataclass
class InterfaceSettings:
    show_keys: bool = switch(True, "show the keys on screen")
    show_hud: bool = switch(True, "show the hints, the relics held and the marker for the way")
    show_panel: bool = switch(False, "show the live quaternion and matrix")


@dataclass
class SoundSettings:
    volume: float = number(0.8, 0.0, 1.0, "how loud")
    muted: bool = switch(False, "no sound")


@dataclass
class Settings:
    camera: CameraSettings = field(default_factory=CameraSettings)
    controls: ControlSettings = field(default_factory=ControlSettings)
    interface: InterfaceSettings = field(default_factory=InterfaceSettings)
    sound: SoundSettings = field(default_factory=SoundSettings)
