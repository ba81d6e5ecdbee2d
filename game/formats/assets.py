"""Where the game's own files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
LEVELS = ("temple", "crypt")


def asset_path(name: str) -> Path:
    """A file of assets/, which is inside the package once installed and beside it in a checkout."""
    installed = _PACKAGE / "assets"
    return (installed if installed.is_dir() else _PACKAGE.parent / "assets") / name


def level_path(typed: str) -> Path:
    """One of the game's own levels by its name, unless a file is called that."""
    return asset_path(f"{typed.lower()}.glb") if typed.lower() in LEVELS and not Path(typed).is_file() else Path(typed)


def own_level_name(path: Path | str) -> str | None:
    return next((name for name in LEVELS if Path(path) == asset_path(f"{name}.glb")), None)
