"""Writes the tables of docs/settings.md from the dataclasses: `python -m tools.settings_page`."""

from __future__ import annotations

import json
from dataclasses import Field
from itertools import groupby
from pathlib import Path
from typing import Any

from game.formats.overrides import setting_slots
from game.settings import Settings

PAGE = Path(__file__).parent.parent / "docs" / "settings.md"
MARK = "<!-- The rest is written by `python -m tools.settings_page`. -->\n"


def current_page() -> str:
    lines = [PAGE.read_text(encoding="utf-8").partition(MARK)[0] + MARK.rstrip()]
    for section, slots in groupby(setting_slots(Settings()).items(), key=lambda named: named[0].rpartition(".")[0]):
        lines += ["", f"## [{section}]", "", "| Setting | Default | Range | Meaning |", "| --- | --- | --- | --- |"]
        for _, (_, field) in slots:
            default = json.dumps(field.default)
            lines.append(f"| `{field.name}` | `{default}` | {_range(field)} | {field.metadata['meaning']} |")
    return "\n".join(lines) + "\n"


def _range(field: Field[Any]) -> str:
    if "range" in field.metadata:
        return "{:g} to {:g}".format(*field.metadata["range"])
    if "choices" in field.metadata:
        return ", ".join(field.metadata["choices"])
    return {bool: "true, false", tuple: "keys", str: "text"}[type(field.default)]


if __name__ == "__main__":
    PAGE.write_text(current_page(), encoding="utf-8", newline="\n")
