"""Watching the game from outside, as a user's script would. The tests and remake_fixtures.py look in the same way."""

import csv
import json
import re
import sys
from pathlib import Path

from game.app.cli import main
from game.lessons.kit import Show

FIXTURES = Path(__file__).resolve().parent / "fixtures"
YARD = FIXTURES / "yard.glb"
QUICK_RUN = ("--headless", "--seconds", 0, "--lesson", "axis-angle:1")  # reads the settings, and loads no level


def pinned(name):
    return json.loads((FIXTURES / f"{name}.json").read_text(encoding="utf-8"))


def status(*options):
    try:
        return main([str(option) for option in options])
    except SystemExit as stop:
        return stop.code


def trace(folder, *options):
    assert status("--headless", "--trace", folder / "trace.csv", *options) == 0
    with open(folder / "trace.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def columns(row, *names):
    return [float(row[name]) for name in names]


def path_taken(folder, *options):
    """Time, x, y and z of the explorer's feet in each frame."""
    return [columns(row, "time", "x", "y", "z") for row in trace(folder, *options)]


def documented_settings(root):
    """Each setting's default and range, from the tables of docs/settings.md. Another test holds those to the code."""
    settings, section = {}, None
    for line in (root / "docs/settings.md").read_text(encoding="utf-8").splitlines():
        if heading := re.fullmatch(r"## \[(.+)\]", line):
            section = heading[1]
        elif section and (row := re.match(r"\| `(\w+)` \| `(.+?)` \| (.+?) \|", line)):
            setting = settings[f"{section}.{row[1]}"] = {"default": json.loads(row[2])}
            if ends := re.fullmatch(r"(\S+) to (\S+)", row[3]):
                setting["range"] = [float(ends[1]), float(ends[2])]
            elif row[3] not in ("true, false", "keys", "text"):
                setting["choices"] = row[3].split(", ")
    return settings


class _Found(BaseException):
    pass


def step_opened_by(request):
    """The name of the function that `--lesson NAME:N` draws with, and a "?" after it if the step is its question.

    Headings and captions may be reworded, so the function stands for the step's subject. None if there is no such step.
    """
    module = "game.lessons." + request.partition(":")[0].replace("-", "_")

    def watch(frame, event, _):
        if event == "call" and frame.f_globals.get("__name__") == module:
            for value in frame.f_locals.values():
                if isinstance(value, Show):
                    raise _Found(frame.f_code.co_name + ("" if value.revealed else "?"))

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        status("--headless", "--seconds", 0, "--lesson", request)
    except _Found as found:
        return str(found)
    finally:
        sys.setprofile(before)
    return None
