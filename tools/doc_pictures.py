"""`python -m tools.doc_pictures` has the game make the pictures in docs/pictures/."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from tools.rig_pictures import save_rig_pictures

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"
NO_WORDS = ("--set", "interface.show_keys=off", "--set", "interface.show_hud=off")
WALKTHROUGH = ("--replay", str(ROOT / "assets" / "walkthrough.json"))
OPENING = [
    {"t": 0.2, "press": "forward"},
    {"t": 0.9, "press": "jump"},
    {"t": 1.75, "press": "about_face"},
    {"t": 3.2, "press": "turn_right"},
    {"t": 3.75, "release": "turn_right"},
    {"t": 4.3, "press": "turn_right"},
    {"t": 4.85, "release": "turn_right"},
    {"t": 4.9, "release": "forward"},
]
TURN = [{"t": 0, "press": "forward"}, {"t": 0.5, "release": "forward"}, {"t": 0.9, "turn": 100}, {"t": 3, "turn": -130}]


def play(*options: object) -> None:
    subprocess.run([sys.executable, "run_demo.py", "--headless", *map(str, options)], cwd=ROOT, check=True)


def replay(folder: Path, events: object, seconds: float) -> tuple[str, Path]:
    (folder / "replay.json").write_text(json.dumps({"seconds": seconds, "events": events}))
    return "--replay", folder / "replay.json"


def save_row(folder: Path, name: str, size: tuple[int, int], *runs: tuple[object, ...]) -> None:
    row = Image.new("RGB", (size[0] * len(runs), size[1]))
    for index, options in enumerate(runs):
        play(*options, "--size", "{}x{}".format(*size), "--screenshot", folder / "still.png")
        with Image.open(folder / "still.png") as still:
            row.paste(still, (index * size[0], 0))
    row.save(PICTURES / f"{name}.jpg", quality=85)


def main() -> None:
    subprocess.run([sys.executable, "-m", "tools.example_picture", PICTURES / "minimal.jpg"], cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "tools.crypt_picture", PICTURES / "crypt.jpg"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        play(
            *replay(folder, OPENING, 5.6),
            *NO_WORDS,
            "--size",
            "512x288",
            "--fps",
            10,
            "--record",
            PICTURES / "play.gif",
        )
        save_row(folder, "xray", (1280, 720), (*replay(folder, TURN, 3.05), "--set", "xray.view=outside"))
        save_row(folder, "lessons", (800, 450), ("--lesson", "interpolation:2"), ("--lesson", "gimbal-lock:6"))
        save_row(folder, "tight-places", (420, 280), *((*WALKTHROUGH, *NO_WORDS, "--seconds", t) for t in (49, 69, 88)))
        save_row(
            folder,
            "other-cameras",
            (420, 280),
            *((*WALKTHROUGH, *NO_WORDS[:2], "--seconds", t) for t in (22, 102, 139.8)),
        )
    save_rig_pictures(PICTURES / "rig")


if __name__ == "__main__":
    main()
