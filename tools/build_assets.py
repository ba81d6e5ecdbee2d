"""Rebuild assets/ from the scripts that make it: python -m tools.build_assets [temple] [crypt] [explorer] [sounds]."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path

from game.formats.assets import asset_path
from game.formats.gltf import write_glb
from tools import crypt, explorer, sounds, temple

NAMES = ("temple", "crypt", "explorer", "sounds")


def files_of(name: str, bake: bool = True) -> dict[str, bytes]:
    """One asset's files, by their paths within assets/."""
    if name == "sounds":
        return {f"sounds/{file}": content for file, content in sounds.build().items()}
    levels = {"temple": temple.build, "crypt": crypt.build}
    return {f"{name}.glb": write_glb(levels[name](bake) if name in levels else explorer.build())}


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.build_assets", description="Rebuild the game's assets.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--no-bake", action="store_true", help="leave the levels' light out, which is quicker")
    parser.add_argument("--into", type=Path, default=asset_path(""), metavar="FOLDER", help="assets/ by default")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.names if name not in NAMES]:
        parser.error(f"there is no asset {unknown[0]!r}. Choose from {', '.join(NAMES)}.")
    for name in options.names or NAMES:
        for file, content in files_of(name, not options.no_bake).items():
            path = options.into / file
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            print(f"{path}: {len(content) / 1000:.0f} kB")


if __name__ == "__main__":
    main()
