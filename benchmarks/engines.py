"""Us and Panda3D in turn, on the same level, character, camera path and window. Needs: pip install -e .[bench]

python -m benchmarks.engines [LEVEL ...]
"""

from __future__ import annotations

import argparse
import json
import struct
import tempfile
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from statistics import median

from PIL import Image, ImageDraw

from benchmarks.lab import Lab, hardware, open_lab
from benchmarks.measuring import Record, percentile, table
from benchmarks.route import RUN_UP, TEMPLE, level_file, route_through, stretches
from game.formats.assets import asset_path
from game.render.shadows import WIDEST
from game.render.things import QUALITIES
from game.world.atmosphere import Atmosphere
from game.world.level import load_level

SIZE = (1280, 720)
US, FLOOR = "slerpcam", "empty frame"
OUR_SHADOWS = {"shadow_size": QUALITIES["low"].shadow_size, "shadow_metres": WIDEST}
# We keep the scenery's shadows from frame to frame and Panda3D draws them again, so its users often shrink the map.
NEAR_SHADOWS = {"shadow_size": 1024, "shadow_metres": WIDEST * 1024 / QUALITIES["low"].shadow_size}
AUTO_SHADER = {"shader": "auto", "hardware_skinning": True, **OUR_SHADOWS}
RIVALS = {
    "Panda3D, auto shader": AUTO_SHADER,
    # With no graphics card, its own C++ can be quicker than a shader.
    "Panda3D, auto shader, CPU skinning": {**AUTO_SHADER, "hardware_skinning": False},
    "Panda3D, simplepbr": {**AUTO_SHADER, "shader": "simplepbr"},
    "Panda3D, simplepbr, CPU skinning": {**AUTO_SHADER, "shader": "simplepbr", "hardware_skinning": False},
}
SET_UPS = {**RIVALS, "Panda3D, auto shader, near shadows only": {**AUTO_SHADER, **NEAR_SHADOWS}}
HEADER = (
    "",
    "median frame, ms",
    "99th percentile, ms",
    "first picture, s",
    "first whole frame, s",
    "peak memory, MB",
    "our median ÷ this",
)
METHOD = """\
{0}×{1}, no anti-aliasing, no vsync, glFinish after each frame, a fresh process for each run. We run the whole game; \
Panda3D follows our trace. Both have a {shadow_size}² shadow map over up to {shadow_metres:.0f} m, except in the row \
with near shadows only (1024², as sharp, over less ground). Starts are warm: Mesa's shader cache and Panda3D's model \
cache begin empty, and are filled by a start that is not counted. We have no model cache. \
Our first picture is the whole scene; our first whole frame adds the words over it, input and sound. \
Panda3D's is the second frame that it draws, as its first has no shadows."""


def copy_for_panda(path: Path, folder: Path) -> Path:
    """panda3d-gltf fails on attributes such as the temple's _LIGHT, and loses a mesh with no parent in common with its
    skeleton. So the copy doesn't name those attributes, and has one root. The binary part is untouched."""
    glb = path.read_bytes()
    if not glb.startswith(b"glTF"):
        return path
    end = 20 + int.from_bytes(glb[12:16], "little")
    document = json.loads(glb[20:end])
    for mesh in document["meshes"]:
        for primitive in mesh["primitives"]:
            primitive["attributes"] = {key: at for key, at in primitive["attributes"].items() if key[0] != "_"}
    scene = document["scenes"][document.get("scene", 0)]
    document["nodes"].append({"name": "root", "children": scene["nodes"]})
    scene["nodes"] = [len(document["nodes"]) - 1]
    text = json.dumps(document).encode()
    text += b" " * (-len(text) % 4)
    copy = Path(tempfile.mkdtemp(dir=folder), path.name)
    copy.write_bytes(
        glb[:8] + struct.pack("<II", 20 + len(text) + len(glb) - end, len(text)) + b"JSON" + text + glb[end:]
    )
    return copy


def describe(level_path: Path, folder: Path) -> Record:
    """The files for Panda3D, and what it can't tell from them."""
    level = load_level(level_path)
    return {
        "level": copy_for_panda(level_path, folder),
        "character": copy_for_panda(asset_path("explorer.glb"), folder),
        "to_sun": Atmosphere().to_sun,
        "machines": {
            each.name: (each.pose.translation, each.pose.rotation) for each in level.markers if each.primitives
        },
        "shadowless": [each.material.name for each in level.scenery if not each.material.extras.get("shadow", True)],
    }


def race(lab: Lab, level: Path, options: argparse.Namespace) -> dict[str, Record]:
    job = {**route_through(level, lab.folder, options.seconds), "size": SIZE, "run_up": RUN_UP}
    job["stretches"] = stretches(job["frames"], options.stretches, options.frames)
    pictures = {name: str(lab.folder / f"{column}-{{}}.png") for column, name in enumerate((US, *SET_UPS))}
    results = {US: lab.run("our_side", "play", {**job, "pictures": pictures[US]})}
    starts = {US: ("our_side", {**job, "replay": None})}
    trace, scene = results[US]["trace"], {**job, **describe(level, lab.folder)}
    for name, set_up in SET_UPS.items():
        starts[name] = ("panda_side", {**scene, **set_up, "trace": [trace[0][:1]]})
        lab.run("panda_side", "first_frame", starts[name][1])
        results[name] = lab.run("panda_side", "play", {**scene, **set_up, "trace": trace, "pictures": pictures[name]})
        if "(error)" in results[name]["log"]:
            raise SystemExit(f"{name} reported errors, so its work may not be like ours:\n{results[name]['log']}")
    lab.run("our_side", "first_frame", starts[US][1])
    for _ in range(options.starts):  # in turn, so that a busy spell falls on all alike
        for name in (US, *RIVALS):
            start = lab.run(starts[name][0], "first_frame", starts[name][1])
            results[name].setdefault("starts", []).append(start["drawn"] - start["launched"])
            results[name].setdefault("pictures", []).append(start.get("picture", start["drawn"]) - start["launched"])
    results[FLOOR] = lab.run("our_side", "empty_frames", {"size": SIZE, "frames": 300})
    save_sheet(pictures, len(trace), options.pictures / f"{level.stem}.png")
    return results


def save_sheet(pictures: dict[str, str], rows: int, path: Path) -> None:
    """The last frame of each stretch, with a column for each side."""
    width, height = SIZE[0] * 3 // 8, SIZE[1] * 3 // 8
    sheet = Image.new("RGB", (width * len(pictures), height * rows))
    for column, (name, pattern) in enumerate(pictures.items()):
        for row in range(rows):
            with Image.open(pattern.format(row)) as picture:
                sheet.paste(picture.convert("RGB").resize((width, height)), (column * width, row * height))
        ImageDraw.Draw(sheet).text((column * width + 6, 4), name, font_size=18, stroke_width=2, stroke_fill="black")
    sheet.save(path)


def report(results: dict[str, Record]) -> str:
    medians = {name: median(result["times"]) for name, result in results.items()}
    rows = [
        (
            name,
            f"{1000 * medians[name]:.1f}",
            f"{1000 * percentile(result['times'], 99):.1f}",
            *(f"{median(result[key]):.2f}" if key in result else "" for key in ("pictures", "starts")),
            f"{result['peak']:.0f}",
            f"{medians[US] / medians[name]:.2f}" if name in SET_UPS else "",
        )
        for name, result in results.items()
    ]
    rival = min(RIVALS, key=medians.__getitem__)
    verdict = f"Our frame takes {medians[US] / medians[rival]:.2f} of that of the fastest like set-up: {rival}."
    return f"{table(HEADER, rows)}\n{verdict}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", type=level_file, default=[TEMPLE])
    parser.add_argument("--stretches", type=int, default=12, help="spread evenly over the play")
    parser.add_argument("--frames", type=int, default=10, help="timed in each stretch")
    parser.add_argument("--starts", type=int, default=3, help="timed for each side")
    parser.add_argument("--seconds", type=float, help="use only so much of the play")
    parser.add_argument("--pictures", type=Path, default=Path(tempfile.gettempdir(), "engines"), metavar="FOLDER")
    options = parser.parse_args()
    try:
        versions = ", ".join(f"{name} {version(name)}" for name in ("panda3d", "panda3d-gltf", "panda3d-simplepbr"))
    except PackageNotFoundError as missing:
        raise SystemExit(f"{missing.name} is missing. Run: pip install -c constraints.txt -e .[bench]") from None
    options.pictures.mkdir(parents=True, exist_ok=True)
    with open_lab() as lab:
        for level in options.levels:
            results = race(lab, level, options)
            print(f"### {level.name}, {len(results[US]['times'])} frames\n\n{report(results)}")
            print(f"Pictures: {options.pictures / level.stem}.png\n", flush=True)
    print(f"{hardware()}. {results[US]['renderer']}. {versions}.\n\n{METHOD.format(*SIZE, **OUR_SHADOWS)}")


if __name__ == "__main__":
    main()
