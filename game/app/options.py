"""The command-line options, which are documented in docs/playing.md."""

from __future__ import annotations

import argparse
import math
import os
import re
from collections.abc import Callable
from pathlib import Path

from game.formats.assets import level_path, shipped_lectures
from game.formats.command import command_name

LARGEST_SIDE = 8192  # pixels
LONGEST_RUN = 86400  # seconds
HIGHEST_FPS = 10000
DEFAULT_FIXED_FPS = 60.0
WINDOW_OPTIONS = ("size", "fullscreen", "screen", "quality")


def parse_options(argv: list[str] | None) -> argparse.Namespace:
    """Return the options in `argv`. If they are invalid, print the reason and exit with status 2."""
    parser = _build_parser()
    options = parser.parse_args(argv)
    _check_combinations(parser, options)
    return options


def fixed_fps(options: argparse.Namespace) -> float | None:
    """Return the run's fixed frame rate, or None if its frames follow the real clock."""
    if options.fps:
        return float(options.fps)
    if options.headless or options.record:
        return DEFAULT_FIXED_FPS
    return None


def says_what_to_do(options: argparse.Namespace) -> bool:
    """Return whether any option was given, apart from those that only describe the window."""
    defaults = vars(_build_parser().parse_args([]))
    return any(getattr(options, name) != default for name, default in defaults.items() if name not in WINDOW_OPTIONS)


def flag_of(name: str) -> str:
    """Return an option as the user types it: "--save-replay" for "save_replay"."""
    return "--" + name.replace("_", "-")


def _build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="slerpcam",
        usage=f"{command_name()} [options]",
        description="The Temple of Hamilton: a third-person game whose camera slerps behind the explorer.",
        allow_abbrev=False,  # a new option could make an abbreviation in someone's script ambiguous
    )

    def file_option(name: str, meaning: str) -> None:
        parser.add_argument(name, type=Path, metavar="FILE", help=meaning)

    parser.add_argument(
        "--level", type=level_path, metavar="FILE", help="play in a glTF, FBX or OBJ scene, or crypt or temple"
    )
    file_option("--character", "play as a glTF, VRM, FBX or OBJ model, or a folder with one and its clips")
    parser.add_argument(
        "--clips", action="append", default=[], type=Path, metavar="FILE", help="more animations; may be repeated"
    )
    parser.add_argument("--textures", type=_folder, metavar="FOLDER", help="also look here for the models' textures")
    file_option("--cinematic", "play a glTF file's camera")
    parser.add_argument("--continue", action="store_true", dest="resume", help="resume the saved game in this level")
    parser.add_argument("--lesson", metavar="NAME", help="open a lesson, or with NAME:N its Nth step")
    lectures = ", ".join(shipped_lectures())
    file_option("--lecture", f"present a lecture file, or one of {lectures}; FILE:N starts at step N")
    parser.add_argument("--list-lessons", action="store_true", help="list the lessons")
    file_option("--check", "test a student's file, or with --grades or --marks a class's folder or zip")
    file_option("--marks", "with --check FOLDER: write a CSV row for each file")
    file_option("--grades", "with --check FOLDER or ZIP: write a CSV row for each student")
    file_option("--gradebook", "Moodle's grading worksheet or Canvas's export, of which --grades is a filled-in copy")
    parser.add_argument("--column", metavar="TITLE", help="which assignment to fill in, in Canvas's export")
    file_option("--feedback", "with --check FOLDER or ZIP: write a zip of reports, to upload to Moodle or Canvas")
    file_option("--starter", "write the exercises' starter, to fill in")
    parser.add_argument(
        "--exercise", type=str.lower, choices=("functions", "camera"), help="which starter to write, or work to expect"
    )
    file_option("--use", "play with a student's functions or camera, reloading the file on each save")
    file_option("--replay", "play recorded input, then exit")
    file_option("--save-replay", "record the input")
    parser.add_argument(
        "--seconds", type=_between(0, LONGEST_RUN), metavar="S", help="exit after S seconds of game time"
    )
    parser.add_argument(
        "--fps", type=_between(1, HIGHEST_FPS), metavar="N", help="exactly 1/N s a frame, at full speed"
    )
    parser.add_argument("--headless", action="store_true", help="no window; 60 fps unless --fps is given")
    file_option("--trace", "write a CSV row for each frame")
    file_option("--screenshot", "save the last frame as PNG")
    file_option("--record", "save every frame as GIF or MP4")
    file_option("--handout", "write the lesson or the lecture as one HTML file, and exit")
    parser.add_argument("--size", type=_size, default=(1280, 720), metavar="WxH", help="1280x720 by default")
    parser.add_argument("--fullscreen", action="store_true", help="fill the screen")
    parser.add_argument("--screen", type=_screen_number, metavar="N", help="open on monitor N; --doctor lists them")
    parser.add_argument("--quality", type=str.lower, choices=("low", "medium", "high", "auto"), help="auto by default")
    file_option("--settings", "read settings from a TOML file")
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="one setting, such as camera.half_life=0.3"
    )
    parser.add_argument("--doctor", action="store_true", help="check this machine, and say what to fix")
    return parser


def _check_combinations(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    for name in ("level", "character", "clips", "cinematic", "replay", "save_replay", "trace", "use"):
        if options.lesson is not None and getattr(options, name):
            parser.error(f"{flag_of(name)} is for the game, and does nothing with --lesson")
    for name in ("lesson", "cinematic", "replay", "save_replay"):
        if options.lecture and getattr(options, name) is not None:
            parser.error(f"{flag_of(name)} cannot be used with --lecture")
    for name in ("lesson", "lecture", "save_replay"):
        if options.resume and getattr(options, name) is not None:
            parser.error(f"--continue cannot be used with {flag_of(name)}, which starts afresh")
    if options.handout:
        _check_handout(parser, options)
    if options.exercise and not (options.starter or options.check or options.use):
        parser.error("--exercise needs --starter FILE, --check FILE or --use FILE")
    _check_marking(parser, options)


def _check_marking(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    for name in ("marks", "grades", "feedback"):
        if getattr(options, name) and not options.check:
            parser.error(f"{flag_of(name)} needs --check FOLDER or --check ZIP")
    if options.gradebook and not options.grades:
        parser.error("--gradebook needs --grades FILE, to say where the filled-in copy goes")
    if options.column is not None and not options.gradebook:
        parser.error("--column needs --gradebook FILE")


def _check_handout(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    if options.lesson is None and options.lecture is None:
        parser.error("--handout needs --lesson NAME or --lecture FILE, to say what goes in it")
    for name in ("screenshot", "record", "trace", "replay", "save_replay", "cinematic", "use", "check"):
        if getattr(options, name):
            parser.error(f"{flag_of(name)} does nothing with --handout")


def _between(low: float, high: float) -> Callable[[str], float]:
    """Return a parser for numbers from `low` to `high` inclusive."""

    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan  # which fails the comparison below
        if not low <= value <= high:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {low} to {high}")
        return value

    return parse


def _folder(text: str) -> Path:
    if not os.path.isdir(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a folder")
    return Path(text)


def _screen_number(text: str) -> int:
    if not re.fullmatch(r"\s*0*[1-9]\d{0,8}\s*", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a monitor's number. The primary monitor is 1")
    return int(text)


def _size(text: str) -> tuple[int, int]:
    """Parse a width and a height in pixels, such as "1280x720"."""
    match = re.fullmatch(r"\s*(\d{1,9})\s*[xX×]\s*(\d{1,9})\s*", text)
    if not match or not all(1 <= int(side) <= LARGEST_SIDE for side in match.groups()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 1280x720, at most {LARGEST_SIDE} each way")
    return int(match[1]), int(match[2])
