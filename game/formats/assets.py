"""Finds the files that come with the game, such as its levels and sounds."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
LEVELS = ("temple", "crypt")


def asset_path(name: str) -> Path:
    """Return the path of a file in assets/. That folder is inside an installed package, and beside it in a clone."""
    folder = _PACKAGE / "assets"
    if not folder.is_dir():
        folder = _PACKAGE.parent / "assets"
    return folder / name


def shipped_lectures() -> dict[str, Path]:
    """Return the built-in lectures' files by name, in teaching order. "2-graphics.toml" has the name "graphics"."""
    lectures = {}
    for path in sorted(asset_path("lectures").glob("*.toml")):
        _, _, name = path.stem.partition("-")
        lectures[name] = path
    return lectures


def level_path(typed: str) -> Path:
    """Return the path of the level that the user typed: an existing file, or else the name of a built-in level."""
    name = typed.lower()
    if name in LEVELS and not Path(typed).is_file():
        return asset_path(f"{name}.glb")
    return Path(typed)


def own_level_name(path: Path | str) -> str | None:
    """Return the name of the built-in level at `path`, or None for any other file."""
    for name in LEVELS:
        if Path(path) == asset_path(f"{name}.glb"):
            return name
    return None
